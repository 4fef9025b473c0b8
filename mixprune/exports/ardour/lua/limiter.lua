-- uses: dynamics lines
local LONGEST_MS = 20
local gain, lines, level

function setup ()
  level = buffer ()
  gain, lines = follower (), several (OUTPUTS, delay_line, LONGEST_MS * rate / 1000 + 1)
end

function update ()
  gain.set (dialled { slope = -1, knee = 0.5, lookahead = knob["Look-ahead (ms)"] })
  latency, memory = gain.latency, gain.memory
end

function process (audio, n)
  rectify (level, n, audio[1], audio[2], knob["Link by"], gain.squared)
  meter (gain.run (level, n))
  for c = 1, OUTPUTS do
    lines[c].delay (audio[c], n, latency)
    multiply (audio[c], gain.samples, n)
  end
end
