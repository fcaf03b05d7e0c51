// One pixel that is NaN or infinite must spoil no other. Filtering would spread it, even with a
// weight of 0, so whatever reads a float picture first takes single texels and tests them.

// Some drivers store infinity, or an overflow, as the largest half float.
const float LARGEST_LIGHT = 65000.0;

bool is_finite(vec3 light)
{
    return all(lessThan(abs(light), vec3(LARGEST_LIGHT)));
}

// NaN and what is negative become 0, and infinity 1.
vec3 made_finite(vec3 light)
{
    vec3 bounded = mix(vec3(1.0), light, lessThan(light, vec3(LARGEST_LIGHT)));
    return mix(vec3(0.0), bounded, greaterThan(light, vec3(0.0)));
}

vec4 clamped_texel(sampler2D source, ivec2 place)
{
    return texelFetch(source, clamp(place, ivec2(0), textureSize(source, 0) - 1), 0);
}
