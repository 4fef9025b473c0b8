-- uses: motion
local states, fed, shares = nil, { 0, 0 }, {}

function setup ()
  states, memory = several (OUTPUTS, several, 12, function () return 0 end), 1
end

function update () end

function process (audio, n, first)
  local stages, spread = math.floor (knob["Stages"] + 0.5), knob["Spread (octaves)"]
  local amount, feedback = knob["Amount (%)"] / 100, knob["Feedback (%)"] / 100
  for c = 1, OUTPUTS do
    local x, state, wet = audio[c]:array (), states[c], fed[c]
    for start = 1, n, STEP do
      for k = 1, stages do
        local g = tangent (first + start - 1, c, spread * ((k - 1) / (stages - 1) - 0.5))
        shares[k] = g / (1 + g)
      end
      for i = start, math.min (start + STEP - 1, n) do
        local dry = x[i]
        wet = dry + feedback * wet
        for k = 1, stages do -- an all-pass is twice the low-pass, less the input
          local step = shares[k] * (wet - state[k])
          local low = step + state[k]
          state[k], wet = low + step, 2 * low - wet
        end
        x[i] = dry + amount * wet
      end
    end
    fed[c] = wet
  end
end
