-- The biquad for (n0 + n1 s + n2 s^2) / (d0 + d1 s + d2 s^2), by the bilinear transform.
function section (hz, n0, n1, n2, d0, d1, d2)
  local k = math.tan (math.pi * math.min (hz / rate, 0.49))
  if d2 == 0 then
    local a = d0 * k + d1
    return { (d0 * k - d1) / a, 0, (n0 * k + n1) / a, (n0 * k - n1) / a, 0 }
  end
  n0, n1, d0, d1 = n0 * k * k, n1 * k, d0 * k * k, d1 * k
  local a = d0 + d1 + d2
  return {
    2 * (d0 - d2) / a, (d0 - d1 + d2) / a, (n0 + n1 + n2) / a, 2 * (n0 - n2) / a, (n0 - n1 + n2) / a,
  }
end

-- Appends a Butterworth filter to a list of sections: the "low", the "high" or the "all" pass.
function butterworth (sections, hz, order, pass, sign)
  local low, high = pass ~= "high" and 1 or 0, pass ~= "low" and 1 or 0
  for k = 1, order // 2 do
    local damping, gain = 2 * math.sin (math.pi * (k - 0.5) / order), k == 1 and sign or 1
    table.insert (sections,
      section (hz, gain * low, -gain * low * high * damping, gain * high, 1, damping, 1))
  end
  if order % 2 == 1 then
    local gain = order == 1 and sign or 1
    table.insert (sections, section (hz, gain * low, gain * (high - 2 * low * high), 0, 1, 1, 0))
  end
  return sections
end

-- The low cut and the high cut of a delay or a chorus.
function cuts ()
  return butterworth (butterworth ({}, knob["Low cut"], 1, "high"), knob["High cut"], 1, "low")
end

-- Ardour's own biquads, one after another, for one channel.
function cascade ()
  local biquads, count, filter = {}, 0, {}

  function filter.set (sections)
    for k, own in ipairs (sections) do
      if k > count then biquads[k] = ARDOUR.DSP.Biquad (rate) end
      biquads[k]:set_coefficients (table.unpack (own))
    end
    count = #sections
  end

  function filter.run (samples, n)
    for k = 1, count do biquads[k]:run (samples, n) end
  end

  return filter
end

local LONGEST_RINGING_SECONDS = 20

-- Adds up the sections' response to a click in `taps`, `size` at a time, until it has died away.
function wrap (sections, taps, size)
  local filter, owner = cascade (), {}
  local ringing = buffer (size, owner)
  filter.set (sections)
  fill (taps, 0, size)
  for round = 0, LONGEST_RINGING_SECONDS * rate // size do
    fill (ringing, 0, size)
    ringing:array ()[1] = round == 0 and 1 or 0
    filter.run (ringing, size)
    add (taps, ringing, size, 1)
    if peak (ringing, size, 0) < SILENCE then return end
  end
end
