-- uses: filters convolvers
-- With SIZE the response is wrapped round so many taps, as in the match, and played by a convolver.
local ORDERS = { 1, 2, 3, 4, 6, 8 } -- of the high-passes, and then of the low-passes
local BELL, LOW_SHELF, HIGH_SHELF = 0, 1, 2
local filters, taps

local function band (sections, shape, hz, db, q)
  local a = amplitude (db / 2)
  local root = math.sqrt (a)
  if shape == BELL then
    table.insert (sections, section (hz, 1, a / q, 1, 1, 1 / (a * q), 1))
  elseif shape == LOW_SHELF then
    table.insert (sections, section (hz, a * a, a * root / q, a, 1, root / q, a))
  elseif shape == HIGH_SHELF then
    table.insert (sections, section (hz, a, a * root / q, a * a, a, root / q, 1))
  else
    local order, low = ORDERS[(shape - 3) % #ORDERS + 1], (shape - 3) // #ORDERS
    if order == 2 then
      table.insert (sections, section (hz, low, 0, 1 - low, 1, 1 / q, 1))
    else
      butterworth (sections, hz, order, low == 1 and "low" or "high")
    end
  end
end

function setup ()
  filters, memory = several (OUTPUTS, SIZE and convolver or cascade), 2
  if SIZE then taps, patience = buffer (SIZE), 0.05 end
end

function update ()
  local sections = {}
  for k = 1, #KNOBS, 4 do
    band (sections, math.floor (knob[k] + 0.5), knob[k + 1], knob[k + 2], knob[k + 3])
  end
  if SIZE then wrap (sections, taps, SIZE) end
  for _, filter in ipairs (filters) do filter.set (SIZE and taps or sections, SIZE) end
  latency = SIZE and filters[1].latency () or 0
end

function process (audio, n)
  for c, filter in ipairs (filters) do filter.run (audio[c], n) end
end
