-- uses: dynamics
local gain, level

function setup ()
  level = buffer ()
  gain = follower ()
end

function update ()
  gain.set (dialled { side = -1.0, slope = 1 - knob["Ratio"], knee = 2, floor = knob["Range"] })
  memory = gain.memory
end

function process (audio, n)
  local left, right = heard (audio)
  rectify (level, n, left, right, knob["Link by"], gain.squared)
  meter (gain.run (level, n))
  for c = 1, OUTPUTS do multiply (audio[c], gain.samples, n) end
end
