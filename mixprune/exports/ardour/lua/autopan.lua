-- uses: motion
function setup () end
function update () end

function process (audio, n, first)
  local left, right, law = audio[1]:array (), audio[2]:array (), knob["Law"]
  local centre, depth = knob["Centre (%)"] / 100, knob["Depth (%)"] / 100
  for i = 1, n do
    local pan = math.min (math.max (centre + depth * motion (first + i - 1, 1), -1), 1)
    local a, b = 1 - pan, 1 + pan
    if law < 0.5 then
      a, b = math.sqrt (2) * math.cos (b * math.pi / 4), math.sqrt (2) * math.sin (b * math.pi / 4)
    elseif law > 1.5 then
      a, b = math.min (a, 1), math.min (b, 1)
    end
    left[i], right[i] = a * left[i], b * right[i]
  end
end
