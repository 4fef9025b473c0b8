-- uses: filters spectra
local LINEAR, ALIGNED, PARALLEL = 0, 1, 3

-- Band `k` as Linkwitz-Riley filters: a Butterworth filter twice.
local function band_sections (corners, k, order, wiring)
  local sections = {}
  for j, hz in ipairs (corners) do
    if j == k then
      butterworth (butterworth (sections, hz, order, "low"), hz, order, "low")
    elseif j == k - 1 or (j < k and wiring ~= PARALLEL) then
      butterworth (butterworth (sections, hz, order, "high"), hz, order, "high", (-1) ^ order)
    elseif j > k and wiring == ALIGNED then
      butterworth (sections, hz, order, "all")
    end
  end
  return sections
end

-- The same magnitude with no phase, as 2 SIZE taps of which SIZE come early.
local function band_taps (corners, k, order, taps)
  local signal = from_spectrum (2 * SIZE, function (bin)
    local w, gain = math.tan (math.pi * math.min (bin / (2 * SIZE), 0.4999)), 1
    for j = 1, math.min (k, #corners) do
      local low = 1 / (1 + (w / math.tan (math.pi * math.min (corners[j] / rate, 0.49))) ^ (2 * order))
      gain = gain * (j == k and low or 1 - low)
    end
    return gain, 0
  end)
  local out = taps:array ()
  for i = 1, 2 * SIZE do out[i] = signal[(i - 1 + SIZE) % (2 * SIZE) + 1] end
end

-- Splits the channels into `count` bands. `bands[k]` is the list of band k's channels. A steep
-- band has a dozen sections, and one convolver costs less than those.
function crossover (count)
  local split, filters, taps, design, lead = { bands = {} }, {}, buffer (2 * SIZE), nil, 0
  for k = 1, count do
    split.bands[k], filters[k] = several (OUTPUTS, buffer), several (OUTPUTS, convolver)
  end

  function split.set (corners)
    local order, wiring = math.max (math.floor (knob["Slope"] / 12 + 0.5), 1), knob["Crossover"]
    local wanted = table.concat (corners, " ") .. " " .. order .. " " .. wiring
    if wanted == design then return end
    design, lead, patience = wanted, wiring == LINEAR and SIZE or 0, 0.1
    for k = 1, count do
      if wiring == LINEAR then
        band_taps (corners, k, order, taps)
      else
        wrap (band_sections (corners, k, order, wiring), taps, 2 * SIZE)
      end
      for _, filter in ipairs (filters[k]) do filter.set (taps, 2 * SIZE) end
    end
  end

  function split.run (audio, n)
    for k, band in ipairs (split.bands) do
      for c, samples in ipairs (band) do
        copy (samples, audio[c], n)
        filters[k][c].run (samples, n)
      end
    end
    latency = lead + filters[1][1].latency ()
  end

  return split
end
