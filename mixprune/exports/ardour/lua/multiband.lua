-- uses: dynamics crossovers
local split, gains, level

function setup ()
  level = buffer ()
  split, gains = crossover (BANDS), several (BANDS, follower)
end

function update ()
  local corners = {}
  memory = 1
  for k, gain in ipairs (gains) do
    corners[k] = knob[k .. " Up to"]
    gain.set (dialled ({ slope = 1 / knob[k .. " Ratio"] - 1, knee = knob["Knee"] / 2 }, k .. " "))
    memory = math.max (memory, gain.memory)
  end
  split.set (corners)
end

function process (audio, n)
  local most = 0
  split.run (audio, n)
  for c = 1, OUTPUTS do fill (audio[c], 0, n) end
  for k, band in ipairs (split.bands) do
    rectify (level, n, band[1], band[2], knob["Link by"], gains[k].squared)
    most = math.max (most, gains[k].run (level, n))
    for c, samples in ipairs (band) do
      multiply (samples, gains[k].samples, n)
      add (audio[c], samples, n, amplitude (knob[k .. " Makeup"]))
    end
  end
  meter (most)
end
