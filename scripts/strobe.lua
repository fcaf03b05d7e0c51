-- Flashes lights in bursts, like an aircraft's anti-collision strobe.

---@class StrobeParameters
---@field light? string|string[] Which lights; by default, all
---@field period? number Seconds from one burst to the next
---@field flashes? integer Flashes in a burst
---@field duration? number Seconds that a flash lasts; the gap after it is as long
---@field phase? number Seconds by which the bursts are late
local parameters = chiaro.parameters

local lights = chiaro.lights(parameters.light)
local period = parameters.period or 1.2
local flashes = parameters.flashes or 2
local duration = parameters.duration or 0.07
local phase = parameters.phase or 0

---@param time number
function update(time)
    local slot = ((time - phase) % period) // duration
    local is_lit = slot < 2 * flashes and slot % 2 == 0
    for _, light in ipairs(lights) do
        light.intensity = is_lit and 1 or 0
    end
end
