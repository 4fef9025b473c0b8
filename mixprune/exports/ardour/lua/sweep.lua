-- uses: motion
-- State-variable filters, whose state stays sound while their frequency moves.
local states

function setup ()
  states, memory = several (OUTPUTS, several, 2, function () return { 0, 0 } end), 1
end

function update () end

local function run (x, first, last, state, g, damping)
  local a, b, shape = state[1], state[2], knob["Shape"]
  local share = 1 / (1 + g * (g + damping))
  for i = first, last do
    local high = (x[i] - (g + damping) * a - b) * share
    local band = g * high + a
    local low = g * band + b
    a, b = band + g * high, low + g * band
    x[i] = shape < 0.5 and low or shape < 1.5 and high or damping * band
  end
  state[1], state[2] = a, b
end

function process (audio, n, first)
  local dampings = knob["Slope"] > 0.5 and { 0.5412 / knob["Q"], 1.8478 } or { 1 / knob["Q"] }
  for c = 1, OUTPUTS do
    local x = audio[c]:array ()
    for i = 1, n, STEP do
      local g = tangent (first + i - 1, c, 0)
      for k, damping in ipairs (dampings) do
        run (x, i, math.min (i + STEP - 1, n), states[c][k], g, damping)
      end
    end
  end
end
