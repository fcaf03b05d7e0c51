// What a pilot sees through goggles, and under load. `radius` is in half widths from the centre.

uniform float osg_SimulationTime;
uniform float load;       // in g
uniform vec4 load_limits; // where blackout starts and is complete, then redout

// From -0.5 to 0.5, and new thirty times a second.
float grain()
{
    uvec2 pixel = uvec2(gl_FragCoord.xy);
    uint bits = pixel.x + 16411u * pixel.y + 0x9e3779b9u * uint(int(30.0 * osg_SimulationTime));
    bits = (bits ^ bits >> 16) * 0x7feb352du;
    bits = (bits ^ bits >> 15) * 0x846ca68bu;
    return float(bits >> 16) / 65535.0 - 0.5;
}

vec3 night_vision(vec3 color, float radius)
{
    const vec3 SENSITIVITY = vec3(0.5, 0.35, 0.15); // a tube sees red best
    const float GAIN = 6.0;
    float level = 1.0 - exp(-GAIN * dot(color, SENSITIVITY));
    level = max(level + 0.12 * grain() * (1.0 - level), 0.0);
    float pale = level * level * level;
    vec3 phosphor = vec3(0.1 * level + 0.55 * pale, level, 0.15 * level + 0.4 * pale);
    return phosphor * (1.0 - smoothstep(0.7, 1.0, radius));
}

float progress(float onset, float complete)
{
    float span = complete - onset;
    return clamp((load - onset) * span / max(span * span, 1e-12), 0.0, 1.0);
}

// Blackout drains the colour and closes in from the edges. Redout floods the view with red.
vec3 fainting(vec3 color, float radius)
{
    float blackout = progress(load_limits.x, load_limits.y);
    float redout = progress(load_limits.z, load_limits.w);
    float closing = 1.0 + min(radius, 1.0);
    float grey = dot(color, vec3(0.3, 0.59, 0.11));
    color = mix(color, vec3(grey), blackout) * (1.0 - smoothstep(0.0, 1.0, blackout * closing));
    return mix(color, vec3(0.35 + 0.8 * grey * (1.0 - redout), 0.0, 0.0),
               smoothstep(0.0, 1.0, redout * closing));
}
