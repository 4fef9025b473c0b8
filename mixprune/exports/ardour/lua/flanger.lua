-- uses: motion
local LONGEST_MS = 85 -- the delay and the depth, both at their most
local SIDES = { "Left (deg)", "Right (deg)" }
local rings, size, head = nil, nil, 0

function setup ()
  size = math.ceil (LONGEST_MS * rate / 1000) + 2
  rings, memory = several (OUTPUTS, buffer, size), 12
end

function update () end

function process (audio, n, first)
  local amount, feedback = knob["Amount (%)"] / 100, knob["Feedback (%)"] / 100
  local pace, centre, depth = knob["Rate (Hz)"] / rate, knob["Delay (ms)"], knob["Depth (ms)"]
  for c = 1, OUTPUTS do
    local x, ring, phase = audio[c]:array (), rings[c]:array (), knob[SIDES[c]] / 360
    for i = 1, n do
      local swing = oscillator (pace * (position + first + i - 1) + phase)
      local back = math.max (centre + depth * swing, 0) * rate / 1000
      local whole, now, dry = math.floor (back), head + i, x[i]
      local share = back - whole
      ring[now % size + 1] = dry
      local wet = (1 - share) * ring[(now - whole) % size + 1] + share * ring[(now - whole - 1) % size + 1]
      if whole == 0 then wet = wet / (1 - feedback * (1 - share)) end -- it hears this very sample
      ring[now % size + 1], x[i] = dry + feedback * wet, dry + amount * wet
    end
  end
  head = (head + n) % size
end
