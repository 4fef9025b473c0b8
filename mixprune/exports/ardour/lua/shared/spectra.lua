-- uses: convolvers

-- The discrete Fourier transform, in place, of a power of two. `sign` is 1 for the inverse, which
-- is left unscaled.
function fourier (re, im, size, sign)
  local j = 0
  for i = 0, size - 2 do
    if i < j then re[i + 1], im[i + 1], re[j + 1], im[j + 1] = re[j + 1], im[j + 1], re[i + 1], im[i + 1] end
    local bit = size >> 1
    while j & bit > 0 do j, bit = j ~ bit, bit >> 1 end
    j = j | bit
  end
  local half = 1
  while half < size do
    for k = 1, half do
      local angle = sign * math.pi * (k - 1) / half
      local cos, sin = math.cos (angle), math.sin (angle)
      for a = k, size, 2 * half do
        local b = a + half
        local x, y = cos * re[b] - sin * im[b], cos * im[b] + sin * re[b]
        re[a], im[a], re[b], im[b] = re[a] + x, im[a] + y, re[a] - x, im[a] - y
      end
    end
    half = 2 * half
  end
end

local re, im = {}, {}

-- The signal, as a list, whose spectrum has the magnitude and the angle that `at` gives for a bin.
-- The list is used again by the next call.
function from_spectrum (size, at)
  for i = #re + 1, size do re[i], im[i] = 0, 0 end
  for bin = 0, size // 2 do
    local magnitude, angle = at (bin)
    local x, y = magnitude * math.cos (angle) / size, magnitude * math.sin (angle) / size
    local mirror = (size - bin) % size
    re[mirror + 1], im[mirror + 1] = x, -y
    re[bin + 1], im[bin + 1] = x, y
  end
  fourier (re, im, size, 1)
  return re, im
end

-- A curve through the knobs after the first, which scales it. POINTS are their frequencies.
function drawn (bin)
  local hz, k = bin * rate / SIZE + 1e-3, 1
  while k < #POINTS - 1 and POINTS[k + 1] < hz do k = k + 1 end
  local share = math.log (hz / POINTS[k]) / math.log (POINTS[k + 1] / POINTS[k])
  share = math.max (0, math.min (share, 1))
  return knob[1] / 100 * (knob[k + 1] + share * (knob[k + 2] - knob[k + 1]))
end
