local MEAN, MAX, MID = 0, 1, 2  -- how two channels are linked; the fourth way is by power
local POWER, GAIN = 1, 2        -- what is smoothed; the first choice is the level
local FORGOTTEN = 12.5          -- time constants after which an envelope's past is 108 dB down
local LONGEST_TABLE = 8192      -- a longer window does not belong on Lua's heap
local log, e = math.log, math.exp (1)

-- Fills the list `level` with the size of one channel, or of two that are linked.
function rectify (level, n, left, right, by)
  local a, b = left:array (), right and right:array ()
  if not b then
    for i = 1, n do
      local x = a[i]
      if x < 0.0 then level[i] = -x else level[i] = x end
    end
  elseif by == MEAN or by == MAX then
    local mean = by == MEAN
    for i = 1, n do
      local x, y = a[i], b[i]
      if x < 0.0 then x = -x end
      if y < 0.0 then y = -y end
      if mean then level[i] = (x + y) * 0.5 elseif x > y then level[i] = x else level[i] = y end
    end
  elseif by == MID then
    for i = 1, n do
      local x = a[i] + b[i]
      if x < 0.0 then level[i] = x * -0.5 else level[i] = x * 0.5 end
    end
  else
    for i = 1, n do
      local x, y = a[i], b[i]
      level[i] = ((x * x + y * y) * 0.5) ^ 0.5
    end
  end
end

-- Holds the largest level from `past` samples ago to `future` samples ahead; both may have a
-- fraction. The ring has the newest levels, and beyond them the maxima of the last round's ends.
local function peak_hold (past, future)
  local back, ahead = math.floor (past), math.floor (future)
  local width, early, late = back + ahead + 1, past - back, future - ahead
  local hold, waits = { latency = future > 0 and ahead + 1 or 0 }, future > 0
  local ring = width > LONGEST_TABLE and buffer (width + 1, hold):array () or {}
  for i = 1, width + 1 do ring[i] = 0.0 end
  local slot, rising, last = 1, 0.0, 0.0

  function hold.run (level, n)
    local at, top, before = slot, rising, last
    for i = 1, n do
      local newest = level[i]
      local entering = waits and before or newest
      if entering > top then top = entering end
      local held, edge = ring[at + 1], ring[at]
      if top > held then held = top end
      if edge > held then held = held + early * (edge - held) end
      if newest > held then held = held + late * (newest - held) end
      level[i], ring[at], at, before = held, entering, at + 1, newest
      if at > width then
        for j = width - 1, 1, -1 do
          local after = ring[j + 1]
          if after > ring[j] then ring[j] = after end
        end
        at, top = 1, 0.0
      end
    end
    slot, rising, last = at, top, before
  end

  return hold
end

-- Turns levels into gains. `set` takes a table in dB and ms: threshold, slope, knee (half its
-- width), attack, release, and optionally side, floor, smoothing, rms, hold, lookahead, epsilon.
function follower ()
  local gain = { samples = buffer (), latency = 0 }
  local out, envelope, mean = gain.samples:array (), 0.0, 0.0
  local side, smoothing, threshold, slope, knee, floor, epsilon, attack, release, averaged
  local hold, window

  function gain.set (o)
    local power, ms = o.smoothing == POWER and 2 or 1, rate / 1000
    if smoothing ~= (o.smoothing or 0) then envelope = 0.0 end
    side, smoothing, epsilon = o.side or 1.0, o.smoothing or 0, o.epsilon or 1e-8 ^ power
    threshold, slope = power * o.threshold / DB, o.slope / power
    knee, floor = power * (o.knee + 1e-3) / DB, (o.floor or -200) / DB
    attack = 1 - math.exp (-2 * math.pi / (o.attack * ms))
    release = 1 - math.exp (-2 * math.pi / (o.release * ms))
    local rms, past, future = o.rms or 0, (o.hold or 0) * ms, (o.lookahead or 0) * ms
    averaged = rms > 0 and 1 - math.exp (-1 / math.max (rms * ms, 0.02))
    if window ~= past .. " " .. future then
      window, hold = past .. " " .. future, past + future > 0 and peak_hold (past, future)
      gain.latency = hold and hold.latency or 0
    end
    local slowest = math.max (o.attack, o.release) / (2 * math.pi)
    gain.memory = (2 * FORGOTTEN * (slowest + rms) + (o.hold or 0)) / 1000
  end

  local function detect (level, n)
    if averaged then
      local state, share, root = mean, averaged, smoothing ~= POWER
      for i = 1, n do
        local x = level[i]
        state = state + share * (x * x - state)
        if root then level[i] = state ^ 0.5 else level[i] = state end
      end
      mean = state
    elseif smoothing == POWER then
      for i = 1, n do level[i] = level[i] * level[i] end
    end
    if hold then hold.run (level, n) end
  end

  -- The logarithm of the gain for a steady level.
  local function curve (level)
    local beyond = side * (log (level + epsilon) - threshold)
    if beyond <= -knee then return 0.0 end
    if beyond < knee then beyond = (beyond + knee) * (beyond + knee) / (4 * knee) end
    beyond = slope * beyond
    return beyond > floor and beyond or floor
  end

  local function smooth_level (level, n)
    local state, up, down, tiny, out = envelope, attack, release, epsilon, out
    -- Most levels lie where the gain is 1, or on the curve's straight part, which is one power.
    local idle, straight = e ^ (threshold - side * knee) - tiny, e ^ (threshold + knee) - tiny
    local unit, exponent = e ^ -threshold, slope
    if side > 0 then
      for i = 1, n do
        local gap = level[i] - state
        if gap > 0.0 then state = state + up * gap else state = state + down * gap end
        if state > straight then
          out[i] = ((state + tiny) * unit) ^ exponent
        elseif state > idle then
          out[i] = e ^ curve (state)
        end
      end
    else
      for i = 1, n do
        local gap = level[i] - state
        if gap > 0.0 then state = state + up * gap else state = state + down * gap end
        if state < idle then out[i] = e ^ curve (state) end
      end
    end
    envelope = state
  end

  local function smooth_gain (level, n)
    local state, up, down, sign, out = envelope, attack, release, -side, out
    local idle = sign * (e ^ (threshold - side * knee) - epsilon)
    for i = 1, n do
      local x, gap = level[i], -state
      if sign * x < idle then gap = gap + sign * curve (x) end
      if gap > 0.0 then state = state + up * gap else state = state + down * gap end
      out[i] = e ^ (sign * state)
    end
    envelope = state
  end

  -- Leaves the gains in `gain.samples`, and returns the last one's reduction in dB.
  function gain.run (level, n)
    detect (level, n)
    fill (gain.samples, 1, n)
    if smoothing == GAIN then smooth_gain (level, n) else smooth_level (level, n) end
    return -DB * log (out[n] + 1e-10)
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
