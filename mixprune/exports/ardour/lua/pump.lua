-- uses: motion
function setup () end
function update () end

function process (audio, n, first)
  local depth = knob["Depth (%)"] / 100
  for c = 1, OUTPUTS do
    local x = audio[c]:array ()
    for i = 1, n do x[i] = x[i] * (1 - depth * (1 - motion (first + i - 1, c)) / 2) end
  end
end
