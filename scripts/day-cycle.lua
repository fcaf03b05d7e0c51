-- Carries the sun through day and night.

---@class DayCycleParameters
---@field period? number Seconds for a whole day
---@field hour? number The solar time at time 0
---@field latitude? number Degrees north
---@field declination? number The sun's, in degrees: 23.4 in June, 0 at an equinox
---@field light? string|string[] Lights that come on at dusk; by default, all
local parameters = chiaro.parameters

local lights = chiaro.lights(parameters.light)
local period = parameters.period or 60
local first_hour = parameters.hour or 9
local latitude = math.rad(parameters.latitude or 45)
local declination = math.rad(parameters.declination or 10)

-- The lights fade in as the sun sinks from this many degrees to the horizon.
local DUSK = 5

---@param time number
function update(time)
    local from_noon = 2 * math.pi * ((first_hour - 12) / 24 + time / period)
    local to_pole = math.sin(declination)
    local to_meridian = math.cos(declination) * math.cos(from_noon)
    local east = -math.cos(declination) * math.sin(from_noon)
    local north = to_pole * math.cos(latitude) - to_meridian * math.sin(latitude)
    local up = to_pole * math.sin(latitude) + to_meridian * math.cos(latitude)

    local elevation = math.deg(math.atan(up, math.sqrt(east * east + north * north)))
    chiaro.set("/rendering/sun/azimuth-deg", math.deg(math.atan(east, north)) % 360)
    chiaro.set("/rendering/sun/elevation-deg", elevation)
    for _, light in ipairs(lights) do
        light.intensity = math.max(0, math.min(1 - elevation / DUSK, 1))
    end
end
