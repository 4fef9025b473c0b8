-- uses: dynamics crossovers
local split, gain, listeners, lines, level

function setup ()
  level = buffer ()
  split, gain, listeners = crossover (2), follower (), several (OUTPUTS, cascade)
  lines = several (OUTPUTS, delay_line, SIZE + LONGEST_CYCLE)
end

function update ()
  gain.set (dialled { slope = 1 / knob["Ratio"] - 1, knee = knob["Knee"] / 2 })
  split.set { knob["Frequency"] }
  for _, filter in ipairs (listeners) do
    filter.set (butterworth ({}, knob["Listen above"], 4, "high"))
  end
  memory = math.max (1, gain.memory)
end

function process (audio, n)
  split.run (audio, n)
  for c = 1, OUTPUTS do
    lines[c].delay (audio[c], n, latency)
    listeners[c].run (audio[c], n)
  end
  rectify (level, n, audio[1], audio[2], knob["Link by"], gain.squared)
  meter (gain.run (level, n))
  for c = 1, OUTPUTS do
    copy (audio[c], split.bands[2][c], n)
    multiply (audio[c], gain.samples, n)
    add (audio[c], split.bands[1][c], n, 1)
  end
end
