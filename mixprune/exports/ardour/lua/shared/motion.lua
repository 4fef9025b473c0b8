-- Whatever moves keeps to the timeline, so it sounds the same wherever play starts. `position` is
-- the sample there at which this cycle begins. A strip runs ahead of the playhead by its latency,
-- less that of the plug-ins before this one.
position = 0
local coming, transport = 0, nil

function follow_transport (count)
  local now, route = Session:transport_sample (), self:route ()
  if now ~= transport and not route:isnil () then
    coming = now + route:playback_latency (true) - EARLIER
  end
  position, coming, transport = coming, coming + count, now
end

-- A sine, a triangle, or the values of SHAPE, as the menu "Wave" says.
function oscillator (turns)
  local wave = knob["Wave"]
  if wave < 0.5 then return math.sin (2 * math.pi * turns) end
  if wave < 1.5 or not SHAPE then return 4 * math.abs ((turns - 0.25) % 1 - 0.5) - 1 end
  local place = turns % 1 * #SHAPE
  local k = math.floor (place)
  local here, after = SHAPE[k % #SHAPE + 1], SHAPE[(k + 1) % #SHAPE + 1]
  return here + (place - k) * (after - here)
end

local function drawn (line, seconds)
  local low, high = 1, #TIMES
  if seconds <= TIMES[low] then return line[low] end
  if seconds >= TIMES[high] then return line[high] end
  while high - low > 1 do
    local middle = (low + high) // 2
    if TIMES[middle] <= seconds then low = middle else high = middle end
  end
  return line[low] + (seconds - TIMES[low]) / (TIMES[high] - TIMES[low]) * (line[high] - line[low])
end

-- From -1 to 1, so many samples into this cycle: along the LINES of each side, or by the LFO.
function motion (sample, side)
  local seconds = (position + sample) / rate
  if LINES then return drawn (LINES[math.min (side, #LINES)], seconds) end
  local degrees = knob["Phase (deg)"] + (side - 1) * (knob["Right ahead (deg)"] or 0)
  return oscillator (knob["Rate (Hz)"] * seconds + degrees / 360)
end

STEP = 16 -- samples for which a moving filter keeps its frequency

-- The tangent that the bilinear transform makes of the filter's frequency, so many octaves up.
function tangent (sample, side, octaves)
  local up = knob["Depth (octaves)"] * motion (sample + STEP / 2, side) + octaves
  return math.tan (math.pi * math.min (knob["Frequency"] * 2 ^ up / rate, 0.49))
end
