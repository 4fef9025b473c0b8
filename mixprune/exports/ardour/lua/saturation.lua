local BLOCKER_SECONDS = 0.016 -- a high-pass at 10 Hz takes out the offset that asymmetry leaves
local GROWTH = math.exp (2)   -- tanh x = 1 - 2 / (GROWTH ^ x + 1)
local blockers, wet, other

-- Between a tanh and a hard clipper, with a slope of 1 for small signals.
local function shape (samples, n, drive, hardness)
  local x, soft, growth = samples:array (), 1 - hardness, GROWTH
  scale (samples, n, drive)
  if hardness == 0 then
    for i = 1, n do x[i] = 1.0 - 2.0 / (growth ^ x[i] + 1.0) end
  else
    for i = 1, n do
      local y = x[i]
      local clipped = y > 1.0 and 1.0 or y < -1.0 and -1.0 or y
      x[i] = soft * (1.0 - 2.0 / (growth ^ y + 1.0)) + hardness * clipped
    end
  end
  scale (samples, n, 1 / drive)
end

-- Each half of the wave has a drive of its own. Half their difference is the even part.
local function shape_halves (samples, even, n, up, down, hardness)
  local x, z, soft, growth = samples:array (), even:array (), 1 - hardness, GROWTH
  for i = 1, n do
    local y = x[i]
    local size = y < 0.0 and -y or y
    local a, b = up * size, down * size
    a = (soft * (1.0 - 2.0 / (growth ^ a + 1.0)) + hardness * (a < 1.0 and a or 1.0)) / up
    b = (soft * (1.0 - 2.0 / (growth ^ b + 1.0)) + hardness * (b < 1.0 and b or 1.0)) / down
    x[i], z[i] = y < 0.0 and -b or a, a - b
  end
end

function setup ()
  local kept = math.exp (-1 / (BLOCKER_SECONDS * rate))
  blockers, wet, other = several (OUTPUTS, ARDOUR.DSP.Biquad, rate), buffer (), buffer ()
  for _, blocker in ipairs (blockers) do blocker:set_coefficients (-kept, 0, 1 - kept, 0, 0) end
  memory = 20 * BLOCKER_SECONDS
end

function update () end

function process (audio, n)
  local drive, tilt = amplitude (knob["Drive"]), math.exp (knob["Asymmetry"])
  local hardness, mix = knob["Hardness (%)"] / 100, knob["Mix (%)"] / 100
  local makeup = amplitude (knob["Makeup"])
  for c = 1, OUTPUTS do
    copy (wet, audio[c], n)
    if tilt == 1 then
      shape (wet, n, drive, hardness)
    else
      shape_halves (wet, other, n, drive * tilt, drive / tilt, hardness)
      blockers[c]:run (other, n)
      add (wet, other, n, -0.5)
    end
    scale (audio[c], n, makeup * (1 - mix))
    add (audio[c], wet, n, makeup * mix)
  end
end
