-- uses: lines motion
local LONGEST_SECONDS = 60
local lines, send, sent, repeats

function setup ()
  lines, send, sent = several (OUTPUTS, delay_line, LONGEST_SECONDS * rate), buffer (), buffer ()
end

function update ()
  local audible = math.log (1e-6) / math.log (math.max (knob["Feedback (%)"] / 100, 0.01))
  repeats = math.min (math.ceil (audible), math.floor (1000 * LONGEST_SECONDS / knob["Time (ms)"]))
  memory = (repeats + 1) * knob["Time (ms)"] / 1000
end

local function open_send (n, start)
  local x = send:array ()
  fill (send, 0, n)
  for _, throw in ipairs (THROWS) do
    local opens, shuts = throw[1] * rate - start, throw[2] * rate - start
    local edge = EDGE_SECONDS * rate
    for i = math.max (math.floor (opens - edge), 0), math.min (math.ceil (shuts + edge), n - 1) do
      x[i + 1] = math.max (x[i + 1], math.min (math.min (i - opens, shuts - i) / edge + 0.5, 1))
    end
  end
end

function process (audio, n, first)
  open_send (n, position + first)
  for c, line in ipairs (lines) do
    copy (sent, audio[c], n)
    multiply (sent, send, n)
    line.write (sent, n)
    for k = 1, repeats do
      local level = amplitude (knob["Level"]) * (knob["Feedback (%)"] / 100) ^ (k - 1)
      add (audio[c], line.from (n + math.floor (k * knob["Time (ms)"] * rate / 1000 + 0.5)), n, level)
    end
  end
end
