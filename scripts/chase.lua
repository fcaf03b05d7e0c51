-- Runs a pulse along a row of lights, like a runway's approach lights.

---@class ChaseParameters
---@field light? string|string[] Which lights, in order; by default, all
---@field period? number Seconds for the pulse to pass them all
---@field tail? number How many lights the pulse covers as it fades; by default, a third of them
---@field rest? number The intensity of the others
local parameters = chiaro.parameters

local lights = chiaro.lights(parameters.light)
local period = parameters.period or 2
local tail = parameters.tail or math.max(#lights / 3, 1)
local rest = parameters.rest or 0

---@param time number
function update(time)
    local head = #lights * time / period
    for i, light in ipairs(lights) do
        local behind = (head - (i - 1)) % #lights
        light.intensity = rest + (1 - rest) * math.max(1 - behind / tail, 0)
    end
end
