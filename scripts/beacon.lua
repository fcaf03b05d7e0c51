-- Sweeps spot lights round the vertical, like a rotating beacon. A point light has no beam to
-- turn, so it pulses as a beacon does when seen from afar.

---@class BeaconParameters
---@field light? string|string[] Which lights; by default, all
---@field period? number Seconds for one turn, clockwise from above; negative turns the other way
---@field pitch? number Degrees of the beam above the horizontal; by default, each light's own
---@field phase? number Seconds by which the turn is late
local parameters = chiaro.parameters

local period = parameters.period or 4
local phase = parameters.phase or 0

-- A beam that points straight down would turn on the spot.
local STEEPEST_PITCH = math.rad(60)

---@class Beam
---@field light chiaro.Light
---@field heading number Radians, at the start of a turn
---@field pitch number Radians

---@type Beam[]
local beams = {}
for i, light in ipairs(chiaro.lights(parameters.light)) do
    local x, y, z = table.unpack(light.direction)
    local own_pitch = math.atan(z, math.sqrt(x * x + y * y))
    local pitch = math.max(-STEEPEST_PITCH, math.min(own_pitch, STEEPEST_PITCH))
    beams[i] = {
        light = light,
        heading = math.atan(x, y),
        pitch = parameters.pitch and math.rad(parameters.pitch) or pitch,
    }
end

---@param time number
function update(time)
    local turn = 2 * math.pi * (time - phase) / period
    for _, beam in ipairs(beams) do
        if beam.light.type == "spot" then
            local direction = beam.light.direction
            direction[1] = math.sin(beam.heading + turn) * math.cos(beam.pitch)
            direction[2] = math.cos(beam.heading + turn) * math.cos(beam.pitch)
            direction[3] = math.sin(beam.pitch)
        else
            beam.light.intensity = math.max(math.cos(turn), 0) ^ 4
        end
    end
end
