-- uses: lines
local SINC = 24 -- taps on each side of the windowed sinc that delays by a fraction of a sample
local lines, taps, lead

function setup ()
  lead = math.ceil (-KNOBS[1].min * rate / 1000) + SINC
  local longest = lead + KNOBS[1].max * rate / 1000 + SINC + 1
  lines, latency, memory = several (OUTPUTS, delay_line, longest), lead, longest / rate
end

function update ()
  local samples, sign = knob["Delay (ms)"] * rate / 1000, knob["Invert"] > 0.5 and -1 or 1
  local whole = math.floor (samples + 0.5)
  taps = {}
  for k = -SINC, SINC do
    local lag = k - (samples - whole)
    local sinc = lag == 0 and 1 or math.sin (math.pi * lag) / (math.pi * lag)
    local tap = sign * sinc * math.cos (math.pi * lag / (2 * SINC + 1)) ^ 2
    if math.abs (tap) > 1e-7 then table.insert (taps, { lead + whole + k, tap }) end
  end
end

function process (audio, n)
  for c, line in ipairs (lines) do line.write (audio[c], n) end
  for c = 1, OUTPUTS do
    local line, out = lines[knob["Swap sides"] > 0.5 and OUTPUTS + 1 - c or c], audio[c]
    fill (out, 0, n)
    for _, tap in ipairs (taps) do add (out, line.from (n + tap[1]), n, tap[2]) end
  end
end
