-- A delay line of at least `longest` samples. It holds its ring twice, so no read has to wrap.
function delay_line (longest)
  local size = math.ceil (longest) + BLOCK + SPILL
  local ring, head, line = buffer (2 * size), 0, {}

  function line.write (samples, n)
    local before = math.min (n, size - head)
    copy (ring:offset (head), samples, n)
    copy (ring:offset (head + size), samples, before)
    if before < n then copy (ring, samples:offset (before), n - before) end
    head = (head + n) % size
  end

  -- The samples from `back` before the next one to be written.
  function line.from (back)
    return ring:offset ((head - back) % size)
  end

  function line.delay (samples, n, by)
    line.write (samples, n)
    copy (samples, line.from (n + by), n)
  end

  return line
end
