local side

function setup ()
  side = buffer ()
end

function update () end

function process (audio, n)
  if OUTPUTS == 1 then return end
  local more = (amplitude (knob["Sides"]) - 1) / 2
  copy (side, audio[1], n)
  add (side, audio[2], n, -1)
  add (audio[1], side, n, more)
  add (audio[2], side, n, -more)
end
