-- Circles the camera about a point, and keeps it aimed there.

---@class OrbitParameters
---@field x? number The point, in metres east
---@field y? number The point, in metres north
---@field period? number Seconds for one turn, anticlockwise from above
local parameters = chiaro.parameters

local centre_x = parameters.x or 0
local centre_y = parameters.y or 0
local period = parameters.period or 30

---@type number?, number?
local radius, first_angle

---@param time number
function update(time)
    if not radius then
        local east = chiaro.get("/camera/x-m") - centre_x
        local north = chiaro.get("/camera/y-m") - centre_y
        radius = math.sqrt(east * east + north * north)
        first_angle = math.atan(north, east)
    end
    local angle = first_angle + 2 * math.pi * time / period
    chiaro.set("/camera/x-m", centre_x + radius * math.cos(angle))
    chiaro.set("/camera/y-m", centre_y + radius * math.sin(angle))
    chiaro.set("/camera/heading-deg", (270 - math.deg(angle)) % 360)
end
