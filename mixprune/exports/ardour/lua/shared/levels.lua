local MEAN, MAX, MID = 0, 1, 2  -- how two channels are linked; the fourth way is by power
local LONGEST_TABLE = 8192      -- a longer window does not belong on Lua's heap
local FAINTEST = 3e-4           -- of a block's peak: `absolute` makes what is smaller too small
local sign, cube, other

-- A loop over samples in Lua is slow, and Ardour's fast functions only add and multiply. So the
-- sign comes from the Newton-Schulz iteration: each cubic draws [low, 1] together, times `top`.
local function absolute (samples, n)
  local loudest, low, top = peak (samples, n, 0), FAINTEST, 1
  if loudest < SILENCE then return fill (samples, 0, n) end
  fill (sign, 0, n)
  add (sign, samples, n, 1 / loudest)
  while low < 1 - 1e-5 do
    local k = 1 + low + low * low
    local most = 2 * (k / 3) ^ 1.5
    copy (cube, sign, n)
    multiply (cube, sign, n)
    multiply (cube, sign, n)
    add (sign, cube, n, -1 / (k * top * top))
    low, top = (low + low * low) / most, top * most / k
  end
  multiply (samples, sign, n)
  scale (samples, n, 1 / top)
end

-- Fills `level` with the size of one channel, or of two that are linked; or with its square.
function rectify (level, n, left, right, by, squared)
  if not sign then sign, cube, other = buffer (), buffer (), buffer () end
  copy (level, left, n)
  if not right or by == MID then
    if right then
      add (level, right, n, 1)
      scale (level, n, 0.5)
    end
    if squared then multiply (level, level, n) else absolute (level, n) end
    return
  end
  copy (other, right, n)
  if by == MAX then -- the larger size is the mean of those of the sum and the difference
    add (level, right, n, 1)
    add (other, left, n, -1)
  end
  local linear = by == MEAN or by == MAX
  for _, samples in ipairs { level, other } do
    if linear then absolute (samples, n) else multiply (samples, samples, n) end
  end
  add (level, other, n, 1)
  scale (level, n, 0.5)
  if linear and squared then
    multiply (level, level, n)
  elseif not (linear or squared) then
    local x = level:array ()
    for i = 1, n do x[i] = x[i] ^ 0.5 end
  end
end

-- Holds the largest level from `past` samples ago to `future` samples ahead; both may have a
-- fraction. The ring has the newest levels, and beyond them the maxima of the last round's ends.
function peak_hold (past, future)
  local back, ahead = math.floor (past), math.floor (future)
  local width, early, late = back + ahead + 1, past - back, future - ahead
  local hold, waits = { latency = future > 0 and ahead + 1 or 0, width = width }, future > 0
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
