-- uses: spectra
local filters, taps

function setup ()
  filters, taps, memory, patience = several (OUTPUTS, convolver), buffer (SIZE), 1, 0.1
end

-- The minimum phase of a magnitude comes from the first half of its cepstrum.
function update ()
  local re, im = from_spectrum (SIZE, function (bin) return drawn (bin) / DB, 0 end)
  for i = 1, SIZE do re[i], im[i] = i <= SIZE // 2 and re[i] or 0, 0 end
  fourier (re, im, SIZE, -1)
  local angles = table.move (im, 1, SIZE // 2 + 1, 1, {})
  local signal = from_spectrum (SIZE, function (bin)
    return amplitude (drawn (bin)), 2 * angles[bin + 1]
  end)
  taps:set_table (signal, SIZE)
  for _, filter in ipairs (filters) do filter.set (taps, SIZE) end
  latency = filters[1].latency ()
end

function process (audio, n)
  for c, filter in ipairs (filters) do filter.run (audio[c], n) end
  latency = filters[1].latency ()
end
