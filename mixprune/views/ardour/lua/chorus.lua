-- uses: filters
local STEP = 16        -- samples over which a delay moves in a straight line
local LONGEST_MS = 145 -- the delay, a voice's offset and the depth, all at their most
local SIDES = { " Left (deg)", " Right (deg)" }
local filters, rings, mask, wet
local head, sum, position, coming, transport = 0, {}, 0, 0, nil

function setup ()
  mask = (1 << math.ceil (math.log (LONGEST_MS * rate / 1000 + 2 + BLOCK, 2))) - 1
  filters, rings, wet, memory = several (INPUTS, cascade), {}, buffer (), 1
  for c = 1, INPUTS do
    rings[c] = {}
    for i = 0, mask do rings[c][i] = 0.0 end
  end
end

function update ()
  for _, filter in ipairs (filters) do filter.set (cuts ()) end
end

-- The oscillator keeps to the timeline, so it sounds the same wherever play starts. A strip runs
-- ahead of the playhead by its latency, less that of the plug-ins before this one.
function follow_transport (count)
  local now, route = Session:transport_sample (), self:route ()
  if now ~= transport and not route:isnil () then
    coming = now + route:playback_latency (true) - EARLIER
  end
  position, coming, transport = coming, coming + count, now
end

local function add_voice (ring, n, start, centre, degrees)
  local sum, mask, ms, triangle = sum, mask, rate / 1000, knob["Wave"] > 0.5
  local pace, depth = knob["Rate (Hz)"] / rate, knob["Depth (ms)"]
  local function delay (sample)
    local turns = pace * sample + degrees / 360
    local swing = triangle and 4 * math.abs ((turns - 0.25) % 1 - 0.5) - 1
      or math.sin (2 * math.pi * turns)
    return math.max (centre + depth * swing, 0) * ms
  end
  local before = delay (start)
  for first = 0, n - 1, STEP do
    local after = delay (start + first + STEP)
    local place, speed = head + first - before, 1 - (after - before) / STEP
    for i = first + 1, math.min (first + STEP, n) do
      local whole = place // 1.0
      local slot = whole & mask
      local early = ring[slot]
      sum[i] = sum[i] + early + (place - whole) * (ring[(slot + 1) & mask] - early)
      place = place + speed
    end
    before = after
  end
end

function process (audio, n, first)
  local samples = wet:array ()
  for c = 1, OUTPUTS do
    local ring = rings[math.min (c, INPUTS)]
    if c <= INPUTS then
      copy (wet, audio[c], n)
      filters[c].run (wet, n)
      for i = 1, n do ring[(head + i - 1) & mask] = samples[i] end
    end
    for i = 1, n do sum[i] = 0.0 end
    for voice = 1, VOICES do
      local centre = knob["Delay (ms)"] + knob[voice .. " Offset (ms)"]
      add_voice (ring, n, position + first, centre, knob[voice .. SIDES[c]])
    end
    for i = 1, n do samples[i] = sum[i] end
    add (audio[c], wet, n, amplitude (knob["Level"]))
  end
  head = (head + n) & mask
end
