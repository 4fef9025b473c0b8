-- uses: levels
local POWER, GAIN = 1, 2 -- what is smoothed; the first choice is the level
local FORGOTTEN = 12.5   -- time constants after which an envelope's past is 108 dB down
local LOOKS = 4          -- how often an RMS level is read in its time constant, at the least
local KNOTS = 8          -- and how often the gain is worked out in that of its fastest move
local STEEP = 1.02       -- a gain that changes by more between two knots gets more of them
local ONSET = 3          -- a mean square that rises by this factor within a block
local ONSET_STEP = 2     -- is read so often
local LONGEST_STEP = 32
local log, e = math.log, math.exp (1)

-- The largest power of two that is at most so many samples.
local function step_within (samples)
  return 1 << math.floor (log (math.max (1, math.min (samples, LONGEST_STEP)), 2))
end

-- Turns levels into gains. `set` takes a table in dB and ms: threshold, slope, knee (half its
-- width), attack, release, and optionally side, floor, smoothing, rms, hold, lookahead, epsilon.
-- What moves slowly is worked out every few samples, and the gain runs straight in between.
function follower ()
  local gain = { samples = buffer (), latency = 0 }
  local out, levels, envelope, last, calm = gain.samples:array (), {}, 0.0, 1.0, 0
  local side, smoothing, threshold, slope, knee, floor, epsilon, attack, release, idle
  local hold, window, averaged, look, knot, shut, least
  local square = 0.0
  local mean, sum = ARDOUR.DSP.Biquad (rate), ARDOUR.DSP.Biquad (rate)
  sum:set_coefficients (-1, 0, 1, 0, 0)

  function gain.set (o)
    local power, ms = o.smoothing == POWER and 2 or 1, rate / 1000
    if smoothing ~= (o.smoothing or 0) then envelope = 0.0 end
    side, smoothing, epsilon = o.side or 1.0, o.smoothing or 0, o.epsilon or 1e-8 ^ power
    threshold, slope = power * o.threshold / DB, o.slope / power
    knee, floor = power * (o.knee + 1e-3) / DB, (o.floor or -200) / DB
    idle = e ^ (threshold - side * knee) - epsilon -- the level at which the gain leaves 1
    shut, least = side < 0 and e ^ (threshold - knee - floor / slope) - epsilon or -1, e ^ floor
    attack, release = o.attack * ms / (2 * math.pi), o.release * ms / (2 * math.pi)
    local rms, past, future = (o.rms or 0) * ms, (o.hold or 0) * ms, (o.lookahead or 0) * ms
    local kept = math.exp (-1 / math.max (rms, 0.02))
    mean:set_coefficients (-kept, 0, 1 - kept, 0, 0)
    averaged, gain.squared = rms > 0, rms > 0 or smoothing == POWER
    if window ~= past .. " " .. future then
      window, hold = past .. " " .. future, past + future > 0 and peak_hold (past, future)
      gain.latency = hold and hold.latency or 0
    end
    look = hold and 1 or step_within (rms / LOOKS)
    knot = step_within ((rms + math.min (attack, release)) / KNOTS / math.max (-slope, 1))
    look = math.min (look, knot)
    gain.memory = (2 * FORGOTTEN * (math.max (attack, release) + rms) + past) / rate
  end

  -- The logarithm of the gain for a steady level.
  local function curve (level)
    local beyond = side * (log (level + epsilon) - threshold)
    if beyond <= -knee then return 0.0 end
    if beyond < knee then beyond = (beyond + knee) * (beyond + knee) / (4 * knee) end
    beyond = slope * beyond
    return beyond > floor and beyond or floor
  end

  -- Lists the level in the middle of each step.
  local function detect (level, count, step)
    local x, levels, early = level:array (), levels, step // 2
    if averaged and smoothing ~= POWER then
      for k = 1, count do levels[k] = x[k * step - early] ^ 0.5 end
    else
      for k = 1, count do levels[k] = x[k * step - early] end
    end
  end

  -- Replaces them by the envelope at the end of each step: of the level, or of the gain's log.
  local function smooth (count, step)
    local state, levels, idle, sign = envelope, levels, idle, -side
    local up, down = 1 - e ^ (-step / attack), 1 - e ^ (-step / release)
    if smoothing == GAIN then
      for k = 1, count do
        local x = levels[k]
        levels[k] = sign * (x - idle) < 0.0 and sign * curve (x) or 0.0
      end
    end
    for k = 1, count do
      local gap = levels[k] - state
      if gap > 0.0 then state = state + up * gap else state = state + down * gap end
      levels[k] = state
    end
    envelope = state
  end

  local function factor (state)
    if smoothing == GAIN then return e ^ (-side * state) end
    if side * (state - idle) <= 0.0 then return 1.0 end
    return state < shut and least or e ^ curve (state)
  end

  local function draw_each (n)
    local levels, out, first = levels, out, last
    fill (gain.samples, first, n)
    for k = 1, n do
      local now = factor (levels[k])
      if now ~= first then out[k] = now end
    end
    last = factor (levels[n])
  end

  -- A line through the gains of every `each`th envelope, and of all where it is steep. It is the
  -- sum of the sum of its bends.
  local function draw_lines (n, step, each)
    local levels, out, k, count, before, pace, bent = levels, out, 0, n // step, last, 0.0, false
    fill (gain.samples, 0, n)
    while k < count do
      local span = k % each == 0 and each or 1
      local now = factor (levels[k + span])
      if span > 1 and (now > before * STEEP or before > now * STEEP) then
        span, now = 1, factor (levels[k + 1])
      end
      local rise = (now - before) / (span * step)
      if rise ~= pace then out[k * step + 1], bent = rise - pace, true end
      k, before, pace = k + span, now, rise
    end
    if bent then
      sum:reset ()
      sum:run (gain.samples, n)
      out[1] = out[1] + last
      sum:reset ()
      sum:run (gain.samples, n)
    else
      fill (gain.samples, last, n)
    end
    last = before
  end

  -- Takes a buffer of levels, which are squares if `gain.squared`. Leaves the gains in
  -- `gain.samples`, and returns the last one's reduction in dB.
  function gain.run (level, n)
    local fits = n & -n
    local step, gap = math.min (look, fits), math.min (knot, fits)
    if averaged then
      mean:run (level, n)
      if peak (level, n, 0) > ONSET * square then step = math.min (step, ONSET_STEP) end
      square = level:array ()[n]
    end
    local loudest = peak (level, n, 0) ^ (averaged and smoothing ~= POWER and 0.5 or 1)
    if smoothing ~= GAIN then loudest = 2 * math.max (loudest, envelope) end
    calm = loudest < (side > 0 and idle or shut) and calm + n or 0
    -- Where the curve is flat, or well short of its bend, a glance at the level is enough.
    local glance = calm > n + (hold and hold.width or 0)
    if glance then
      step = math.min (step_within (math.min (side > 0 and release or attack, release) / KNOTS), fits)
      step, gap = math.max (step, math.min (look, fits)), math.max (step, gap)
    end
    detect (level, n // step, step)
    if hold and not glance then hold.run (levels, n) end
    smooth (n // step, step)
    if gap == 1 then draw_each (n) else draw_lines (n, step, gap // step) end
    return -DB * log (last + 1e-10)
  end

  return gain
end

-- What most dynamics take from their knobs. TIMES holds, for each time knob, the follower's time
-- for 1 ms on the knob: the knob shows when the gain has made 63% of its move.
function dialled (own, band)
  band = band or ""
  own.threshold, own.smoothing = knob[band .. "Threshold"], knob["Smoothing"]
  own.rms, own.hold = knob["RMS window (ms)"], knob["Hold (ms)"]
  own.attack = knob[band .. "Attack (ms)"] * TIMES[band .. "Attack (ms)"]
  own.release = knob[band .. "Release (ms)"] * TIMES[band .. "Release (ms)"]
  return own
end

-- The one or two channels that are listened to.
function heard (audio)
  if KEYS > 0 then return audio[OUTPUTS + 1], audio[OUTPUTS + 2] end
  return audio[1], audio[2]
end
