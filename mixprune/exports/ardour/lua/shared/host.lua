-- What Ardour asks of every script. A kind defines:
--   setup ()             once, when the channels are known
--   update ()            after a knob has moved; `knob` holds them by name and by number
--   process (audio, n)   in place, on a list of buffers: the channels, and then those of the key
-- and may set `latency`, `memory` and `patience`.

BLOCK = 1024   -- the most samples that `process` is given
SILENCE = 1e-9 -- 180 dB down
DB = 20 / math.log (10)
knob = {}
latency = 0    -- samples by which the output is late; Ardour makes up for them
memory = 0     -- seconds of silence after which the output is silent too, and the work is skipped
patience = 0   -- the least seconds between two updates, where an update is costly

-- On a processor with AVX-512, Ardour 7.3's `copy`, `add` and `scale` may go on for up to SPILL
-- samples too many, unless both buffers are used from their start. So every buffer has that much
-- to spare, and one that is filled in pieces is filled from left to right, each piece by a `copy`.
SPILL = 8

local owned, quiet, waited = {}, 0, math.huge
local audio, ports, stated

function amplitude (db)
  return math.exp (db / DB)
end

-- Zeroed samples outside Lua's own small heap. They live as long as the script, or as `owner`.
function buffer (size, owner)
  local block = ARDOUR.DSP.DspShm ((size or BLOCK) + SPILL)
  block:clear ()
  table.insert (owner or owned, block)
  return block:to_float (0)
end

-- A buffer from so many samples on. Each offset is an object for Lua to collect, so 0 makes none.
function from (samples, first)
  return first == 0 and samples or samples:offset (first)
end

function several (count, make, ...)
  local list = {}
  for k = 1, count do list[k] = make (...) end
  return list
end

-- Shows a value on the plug-in's meter, which follows its knobs.
function meter (value)
  ports[#KNOBS] = value
end

local function read_knobs ()
  local moved = false
  for k = 1, #KNOBS do
    local port, value = KNOBS[k], ports[k]
    if value ~= knob[k] and port.type == "input" then
      knob[k], knob[port.name], moved = value, value, true
    end
  end
  if moved then update () end
  return moved
end

-- Ardour asks a script for its latency only once it runs, which is too late for a render from the
-- command line. So the session states the latency, and the script keeps that statement true.
-- It finds itself on its strip by the hash of its text, since in Ardour 9 every plug-in's id is 0.
local function state_latency ()
  local route = self:route ()
  if route:isnil () then return end
  for k = 0, math.maxinteger do
    local insert = route:nth_plugin (k)
    if insert:isnil () then return end
    if insert:to_insert ():plugin (0):unique_id () == self:unique_id () then
      insert:to_latent ():set_user_latency (latency)
      stated = latency
      return
    end
  end
end

-- Ardour connects the master to the sound card just before it lines up the routes, and notes the
-- card's latency on another thread. If that falls in the middle, sends and keys come 16 samples
-- late. The editor soon lines them up again, but `ardour7-export` never does. So with the stand-in
-- for a card that it uses, the connection is made here, while the session is still being read.
local function connect_early ()
  local engine = Session:engine ()
  if not engine:current_backend_name ():find ("Dummy") then return end
  for c = 1, 2 do
    local port = engine:get_port_by_name ("Master/audio_out " .. c)
    if not (port:isnil () or port:connected ()) then port:connect ("system:playback_" .. c) end
  end
end

function dsp_params () return KNOBS end
function dsp_latency () return latency end

function dsp_init (sample_rate)
  rate = sample_rate
  connect_early ()
end

function dsp_ioconfig ()
  return { { audio_in = INPUTS + KEYS, audio_out = OUTPUTS } }
end

function dsp_configure ()
  if audio then return end
  copy, scale = ARDOUR.DSP.copy_vector, ARDOUR.DSP.apply_gain_to_buffer
  add, multiply = ARDOUR.DSP.mix_buffers_with_gain, ARDOUR.DSP.mmult
  fill, peak = ARDOUR.DSP.memset, ARDOUR.DSP.compute_peak
  audio, ports = several (OUTPUTS + KEYS, buffer), CtrlPorts:array ()
  setup ()
  read_knobs ()
end

function dsp_run (ins, outs, count)
  waited = waited + count / rate
  if waited >= patience and read_knobs () then waited = 0 end
  if follow_transport then follow_transport (count) end
  for first = 0, count - 1, BLOCK do
    local n, loudest = math.min (BLOCK, count - first), 0
    for c, own in ipairs (audio) do
      local source = c > OUTPUTS and c - OUTPUTS + INPUTS or math.min (c, INPUTS)
      copy (own, from (ins[source], first), n)
      loudest = peak (own, n, loudest)
    end
    if loudest > SILENCE then quiet = 0 end
    if quiet <= memory * rate + latency then process (audio, n, first) end
    if loudest <= SILENCE then quiet = quiet + n end
    for c = 1, OUTPUTS do -- Ardour's own buffers have nothing to spare, and these two never spill
      fill (from (outs[c], first), 1, n)
      multiply (from (outs[c], first), audio[c], n)
    end
  end
  if latency ~= stated then state_latency () end
end
