-- uses: filters lines motion
local LONGEST_MS = 145 -- the delay, a voice's offset and the depth, all at their most
local STRAY = 1e-3     -- samples by which a delay that moves in straight lines may leave the sine
local SIDES = { " Left (deg)", " Right (deg)" }
local filters, lines, wet, slope, ramp, step

function setup ()
  filters, lines = several (INPUTS, cascade), several (INPUTS, delay_line, LONGEST_MS * rate / 1000 + 2)
  wet, slope, ramp, memory = buffer (), buffer (), buffer (), 1
  local x = ramp:array ()
  for i = 1, BLOCK do x[i] = i - 1 end
end

function update ()
  for _, filter in ipairs (filters) do filter.set (cuts ()) end
  local bend = knob["Depth (ms)"] * rate / 1000 * (2 * math.pi * knob["Rate (Hz)"] / rate) ^ 2
  step = math.ceil (math.min (math.sqrt (8 * STRAY / bend), knob["Wave"] > 0.5 and 64 or 256))
end

-- Fills samples `first` to `stop` of `wet`, read `back` samples ago and by `speed` more each
-- sample. While that stays between the same two whole samples, it is a cross-fade of two taps.
local function glide (line, n, first, stop, back, speed)
  while first < stop do
    local whole = math.max (math.floor (back), 0)
    local share = back - whole
    local room = (speed > 0 and 1 - share or share) / math.max (math.abs (speed), 1e-12)
    local count = math.min (math.max (math.floor (room), 0) + 1, stop - first)
    local own, near = from (wet, first), line.from (n - first + whole)
    copy (slope, line.from (n - first + whole + 1), count)
    add (slope, near, count, -1)
    copy (own, near, count)
    add (own, slope, count, share)
    multiply (slope, ramp, count)
    add (own, slope, count, speed)
    first, back = first + count, back + count * speed
  end
end

local function add_voice (out, line, n, start, centre, degrees)
  local pace, depth = knob["Rate (Hz)"] / rate, knob["Depth (ms)"]
  local function delay (sample)
    local turns = pace * (start + sample) + degrees / 360
    return math.max (centre + depth * oscillator (turns), 0) * rate / 1000
  end
  local before = delay (0)
  for first = 0, n - 1, step do
    local after = delay (first + step)
    glide (line, n, first, math.min (first + step, n), before, (after - before) / step)
    before = after
  end
  add (out, wet, n, amplitude (knob["Level"]))
end

function process (audio, n, first)
  for c, line in ipairs (lines) do
    copy (wet, audio[c], n)
    filters[c].run (wet, n)
    line.write (wet, n)
  end
  for c = 1, OUTPUTS do
    for voice = 1, VOICES do
      local centre, degrees = knob["Delay (ms)"] + knob[voice .. " Offset (ms)"], knob[voice .. SIDES[c]]
      add_voice (audio[c], lines[math.min (c, INPUTS)], n, position + first, centre, degrees)
    end
  end
end
