-- uses: spectra
local filters, taps

function setup ()
  filters, taps, memory, patience = several (OUTPUTS, convolver), buffer (SIZE), 1, 0.1
end

function update ()
  local signal = from_spectrum (SIZE, function (bin) return 1, math.rad (drawn (bin)) end)
  local out = taps:array ()
  for i = 0, SIZE - 1 do
    out[i + 1] = signal[(i + SIZE // 2) % SIZE + 1] * math.sqrt (math.sin (math.pi * i / SIZE))
  end
  for _, filter in ipairs (filters) do filter.set (taps, SIZE) end
  latency = SIZE // 2 + filters[1].latency ()
end

function process (audio, n)
  for c, filter in ipairs (filters) do filter.run (audio[c], n) end
  latency = SIZE // 2 + filters[1].latency ()
end
