-- uses: dynamics
local gains, joint, own, wet

function setup ()
  gains, joint, own, wet = several (2, follower), buffer (), buffer (), buffer ()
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
  rectify (joint, n, left, right, knob["Link by"], gains[1].squared and not apart)
  if apart then
    for c, samples in ipairs { left, right } do
      rectify (own, n, samples)
      scale (own, n, 1 - link)
      add (own, joint, n, link)
      if gains[c].squared then multiply (own, own, n) end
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
