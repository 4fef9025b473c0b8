-- uses: lines
local LONGEST_MS, SINC = 60, 24 -- a delay between two samples is a sinc of so many on either side
local NAMES = { { "Left to left (%)", "Right to left (%)" }, { "Left to right (%)", "Right to right (%)" } }
local lines, mixed

function setup ()
  lines, mixed = several (2, delay_line, LONGEST_MS * rate / 1000 + 2 * SINC + 1), buffer ()
  latency, memory = SINC, 0.1
end

function update () end

function process (audio, n)
  for c, line in ipairs (lines) do
    fill (mixed, 0, n)
    for k = 1, 2 do add (mixed, audio[k], n, knob[NAMES[c][k]] / 100) end
    line.write (mixed, n)
  end
  for c, line in ipairs (lines) do
    local samples = math.max ((2 * c - 3) * knob["Right late (ms)"], 0) * rate / 1000
    local whole = math.floor (samples + 0.5)
    fill (audio[c], 0, n)
    for k = -SINC, SINC do
      local lag = k + whole - samples
      local tap = lag == 0 and 1 or math.sin (math.pi * lag) / (math.pi * lag)
      tap = tap * math.cos (math.pi * lag / (2 * SINC + 1)) ^ 2
      if math.abs (tap) > SILENCE then add (audio[c], line.from (n + whole + SINC + k), n, tap) end
    end
  end
end
