-- uses: lines
LONGEST_CYCLE = 8192 -- Ardour's largest buffer, which is also its convolver's latency
local REPLAYED = 16384 -- so much of the past is played through a new response, to spare a gap

-- Ardour copies a response into an array of its own that has no room for a SPILL. The copy is
-- exact if the two are out of line, so the response is stored one sample late.
local function load_response (engine, taps, count)
  local owner = {}
  local late = buffer (count + 1, owner)
  copy (late:offset (1), taps, count)
  engine:add_impdata (0, 0, ARDOUR.AudioRom.new_rom (late, count + 1), 1, 0, 1, 0, 0)
end

-- Ardour's own convolver for one channel, with a response that can be replaced while it plays.
-- With a buffer under CYCLE it hears its input late, so that its latency is the same with all.
function convolver ()
  local past, scratch = delay_line (REPLAYED + LONGEST_CYCLE + CYCLE), buffer ()
  local engine, wait, filter = nil, 0, {}

  function filter.set (taps, count)
    local used = engine ~= nil
    engine = ARDOUR.DSP.Convolution (Session, 1, 1)
    load_response (engine, taps, count)
    engine:restart ()
    wait = math.max (CYCLE - engine:latency (), 0)
    if not (used and engine:ready ()) then return end
    local blocks = (math.min (count, REPLAYED) + filter.latency ()) // BLOCK
    for back = blocks * BLOCK, BLOCK, -BLOCK do
      copy (scratch, past.from (back + wait), BLOCK)
      engine:run_mono_buffered (scratch, BLOCK)
    end
    collectgarbage ()
  end

  function filter.latency ()
    return engine:ready () and engine:latency () + wait or 0
  end

  function filter.run (samples, n)
    if wait > 0 then past.delay (samples, n, wait) else past.write (samples, n) end
    if engine:ready () then engine:run_mono_buffered (samples, n) end
  end

  return filter
end

-- The channels of a file in the session's folder, and their length.
function read_response (name)
  local channels, count = {}, 0
  for source in ARDOUR.Readable.load (Session, Session:path () .. "/" .. name):iter () do
    count = source:readable_length ()
    table.insert (channels, buffer (count))
    source:read (channels[#channels], 0, count, 0)
  end
  return channels, count
end
