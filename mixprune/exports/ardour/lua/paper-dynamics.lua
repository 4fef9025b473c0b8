-- uses: dynamics
local MID, POWER = 2, 1
local gain, wet, level

function setup ()
  level = buffer ()
  gain, wet = follower (), buffer ()
end

function update ()
  local time = 2 * math.pi * knob["Time (ms)"]
  gain.set {
    side = SIDE, slope = SIDE * (knob["Slope (dB/dB)"] - 1), threshold = knob["Threshold"],
    knee = knob["Knee"] / 2, attack = time, release = time, smoothing = POWER, epsilon = 1e-5 / 4,
  }
  memory = gain.memory
end

function process (audio, n)
  local mix = knob["Mix (%)"] / 100
  rectify (level, n, audio[1], audio[2], MID, gain.squared)
  meter (gain.run (level, n))
  for c = 1, OUTPUTS do
    copy (wet, audio[c], n)
    multiply (wet, gain.samples, n)
    scale (audio[c], n, 1 - mix)
    add (audio[c], wet, n, mix)
  end
end
