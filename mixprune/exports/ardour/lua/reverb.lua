-- uses: convolvers
-- RESPONSE was captured with a pre-delay of PREDELAY_MS and a decay of DECAY_S. Other values shift
-- it and tilt it, at the same energy.
local STEP = 32 -- samples that share one gain of the tilt
local captured, length, filters, lines, mid, wet, shape
local makeup = 1

local function energy (samples, count)
  local total, sum = 0, ARDOUR.DSP.Biquad (rate)
  sum:set_coefficients (-1, 0, 1, 0, 0)
  for first = 0, count - 1, BLOCK do
    local n = math.min (BLOCK, count - first)
    copy (wet, samples:offset (first), n)
    multiply (wet, wet, n)
    sum:reset ()
    sum:run (wet, n)
    total = total + wet:array ()[n]
  end
  return total
end

-- Beyond 40 dB of its own decay a response is mostly error, and is not raised further.
local function tilt (samples, decay)
  local most = decay > DECAY_S and DECAY_S * 2 / 3 or math.huge
  for first = 0, length - 1, STEP do
    local seconds = math.min (math.max ((first + STEP / 2) / rate - PREDELAY_MS / 1000, 0), most)
    local gain = amplitude (60 * seconds * (1 / DECAY_S - 1 / decay))
    scale (samples:offset (first), math.min (STEP, length - first), gain)
  end
end

function setup ()
  captured, length = read_response (RESPONSE)
  filters, lines = several (2, convolver), several (2, delay_line, LONGEST_CYCLE)
  mid, wet, patience = buffer (), buffer (), 0.25
end

function update ()
  local shift = math.floor ((knob["Pre-delay (ms)"] - PREDELAY_MS) * rate / 1000 + 0.5)
  local decay, before, after = knob["Decay (s)"], 0, 0
  shift = math.max (shift, 1 - length)
  if shape == shift .. " " .. decay then return end
  shape, memory = shift .. " " .. decay, (length + shift) / rate
  for c, filter in ipairs (filters) do
    local owner = {}
    local taps = buffer (length + math.max (shift, 0), owner)
    local response = taps:offset (math.max (shift, 0))
    copy (response, captured[c], length)
    before = before + energy (response, length)
    tilt (response, decay)
    after = after + energy (response, length)
    filter.set (taps:offset (math.max (-shift, 0)), length + shift)
  end
  makeup, latency = math.sqrt (before / math.max (after, 1e-40)), filters[1].latency ()
end

function process (audio, n)
  latency = filters[1].latency ()
  copy (mid, audio[1], n)
  add (mid, audio[2], n, 1)
  for c, filter in ipairs (filters) do
    copy (wet, mid, n)
    filter.run (wet, n)
    lines[c].delay (audio[c], n, latency)
    scale (audio[c], n, DRY)
    add (audio[c], wet, n, makeup * amplitude (knob["Level"]) / 2)
  end
end
