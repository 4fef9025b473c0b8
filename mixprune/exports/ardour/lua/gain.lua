function setup () end
function update () end

function process (audio, n)
  local angle = ((knob["Pan (%)"] or 0) / 100 + 1) * math.pi / 4
  local sides = { math.cos (angle), math.sin (angle) }
  for c = 1, OUTPUTS do scale (audio[c], n, math.sqrt (2) * sides[c] * amplitude (knob["Gain"])) end
end
