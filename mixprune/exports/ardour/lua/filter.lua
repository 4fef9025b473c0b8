-- uses: convolvers
-- Any fixed filter. LEAD of the taps of RESPONSE lie before time zero.
local filters, lines, wet

function setup ()
  local channels, length = read_response (RESPONSE)
  filters, lines = several (OUTPUTS, convolver), several (OUTPUTS, delay_line, LEAD + LONGEST_CYCLE)
  for c, filter in ipairs (filters) do filter.set (channels[c] or channels[1], length) end
  wet, memory, latency = buffer (), length / rate, LEAD + filters[1].latency ()
end

function update () end

function process (audio, n)
  local mix = knob["Mix (%)"] / 100
  latency = LEAD + filters[1].latency ()
  for c, filter in ipairs (filters) do
    copy (wet, audio[c], n)
    filter.run (wet, n)
    lines[c].delay (audio[c], n, latency)
    scale (audio[c], n, 1 - mix)
    add (audio[c], wet, n, mix)
  end
end
