-- uses: dynamics
local gains, joint, own, wet = nil, {}, {}, nil

function setup ()
  gains, wet = several (2, follower), buffer ()
end

function update ()
  for _, gain in ipairs (gains) do
    gain.set (dialled { slope = 1 / knob["Ratio"] - 1, knee = knob["Knee"] / 2 })
  end
  memory = gains[1].memory
end

function process (audio, n)
  local left, right = heard (audio)
  local link, mix = knob["Stereo link (%)"] / 100, knob["Mix (%)"] / 100
  local apart, makeup = right and link < 1 and OUTPUTS == 2, amplitude (knob["Makeup"])
  rectify (joint, n, left, right, knob["Link by"])
  if apart then
    for c, samples in ipairs { left, right } do
      rectify (own, n, samples)
      for i = 1, n do own[i] = own[i] + link * (joint[i] - own[i]) end
      meter (gains[c].run (own, n))
    end
  else
    meter (gains[1].run (joint, n))
  end
  for c = 1, OUTPUTS do
    copy (wet, audio[c], n)
    multiply (wet, gains[apart and c or 1].samples, n)
    scale (audio[c], n, makeup * (1 - mix))
    add (audio[c], wet, n, makeup * mix)
  end
end
