-- uses: lines
local LONGEST_SECONDS = 4
local line, mono

function setup ()
  line, mono, memory = delay_line (LONGEST_SECONDS * rate + 1), buffer (), LONGEST_SECONDS
end

function update () end

function process (audio, n)
  fill (mono, 0, n)
  for c = 1, 2 do add (mono, audio[c], n, 0.5) end
  line.write (mono, n)
  for k = 1, #KNOBS, 3 do -- a tap's time, and its gain on each side
    local late = line.from (n + math.floor (knob[k] * rate / 1000 + 0.5))
    for c = 1, 2 do add (audio[c], late, n, knob[k + c] / 100) end
  end
end
