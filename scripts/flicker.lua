-- Makes lights waver like flames, each in its own way.

---@class FlickerParameters
---@field light? string|string[] Which lights; by default, all
---@field depth? number The deepest dip, from 0 (steady) to 1 (dark)
---@field rate? number Dips a second, roughly
---@field seed? integer Another seed gives another pattern
local parameters = chiaro.parameters

local lights = chiaro.lights(parameters.light)
local depth = parameters.depth or 0.5
local rate = parameters.rate or 7
local seed = parameters.seed or 0

---A number from 0 to 1 that depends on its arguments alone. With math.random, a frame would depend
---on how many came before it.
---@param step integer
---@param stream integer
---@return number
local function hash(step, stream)
    local bits = step * 0x9e3779b97f4a7c15 + stream * 0xd1b54a32d192ed03
    bits = (bits ~ (bits >> 31)) * 0xbf58476d1ce4e5b9
    return (bits >> 40) / (1 << 24)
end

---Glides from one hash to the next.
---@param position number
---@param stream integer
---@return number
local function noise(position, stream)
    local step = math.floor(position)
    local along = position - step
    local blend = along * along * (3 - 2 * along)
    return hash(step, stream) * (1 - blend) + hash(step + 1, stream) * blend
end

---@param time number
function update(time)
    for i, light in ipairs(lights) do
        local stream = (seed << 32) + 2 * i
        local dip = 0.7 * noise(time * rate, stream) + 0.3 * noise(2.7 * time * rate, stream + 1)
        light.intensity = 1 - depth * dip
    end
end
