-- uses: filters lines
-- An echo keeps its dry sound and has one time. The delay of a return has a time for each side,
-- and filters in its loop.
local LONGEST_SECONDS = 4
local lines, filters, gaps, echo, fed = nil, nil, {}, nil, nil

function setup ()
  lines, filters = several (OUTPUTS, delay_line, LONGEST_SECONDS * rate), several (OUTPUTS, cascade)
  echo, fed = buffer (), buffer ()
end

function update ()
  for c, name in ipairs { "Left (ms)", "Right (ms)" } do
    gaps[c] = math.max (math.floor ((knob[name] or knob["Time (ms)"]) * rate / 1000 + 0.5), 1)
    if filters[c] and knob["Low cut"] then filters[c].set (cuts ()) end
  end
  local repeats = math.log (SILENCE) / math.log (math.max (knob["Feedback (%)"] / 100, 0.01))
  memory = LONGEST_SECONDS + (repeats + 1) * math.max (gaps[1], gaps[2]) / rate
end

function process (audio, n)
  for c, line in ipairs (lines) do
    for first = 0, n - 1, gaps[c] do
      local piece, count = from (echo, first), math.min (gaps[c], n - first)
      copy (piece, line.from (gaps[c]), count)
      copy (fed, from (audio[c], first), count)
      add (fed, piece, count, knob["Feedback (%)"] / 100)
      filters[c].run (fed, count)
      line.write (fed, count)
    end
    scale (audio[c], n, DRY)
    add (audio[c], echo, n, amplitude (knob["Level"]))
  end
end
