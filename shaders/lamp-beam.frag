#version 450 core
// The light of one lamp that the fog scatters toward the eye, summed over SAMPLES points.

#define PASSED in
#include "fog.glsl"
#include "gbuffer-functions.frag"
#include "light-volume.glsl"

// How strongly droplets favour the way that the light was going: from 0, not at all, to below 1.
const float FORWARDNESS = 0.5;

uniform sampler2D depth_tex;
uniform vec2 chiaro_TargetSize;
uniform float Beam;

out vec4 color;

// Schlick's phase function, with a mean of 1.
float phase(float cosine)
{
    float divisor = 1.0 - FORWARDNESS * cosine;
    return (1.0 - FORWARDNESS * FORWARDNESS) / (divisor * divisor);
}

// From 0 to 1, and unlike that of the pixels around, which turns bands into a fine grain.
float dither()
{
    return fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403)));
}

// What arrives at a point in the air, before the lamp's colour.
vec3 arriving(vec3 offset, vec3 ray)
{
    float apart = max(length(offset), 1e-6);
    float aim = dot(offset, own.direction) / apart;
    bool is_lit = aim >= own.cos_cutoff && apart >= own.near;
    float spot = is_lit ? pow(max(aim, 1e-6), own.exponent) : 0.0;
    float falloff = dot(own.attenuation, vec3(1.0, apart, apart * apart));
    FacePoint seen = face_point(own_extras, offset * own_extras.axes);
    return lamp_mask(own_extras, seen) * lamp_shadow(own_extras, seen, 1)
           * (spot * phase(-dot(offset, ray) / apart) / max(falloff, 1e-6));
}

void main()
{
    const int count = clamp(int(SAMPLES), 2, 256);
    vec3 ray = normalize(back_face);
    vec2 span = reach_along(ray);
    span.y = min(span.y, length(position(ray, gl_FragCoord.xy / chiaro_TargetSize, depth_tex)));
    if (span.y <= span.x)
        discard;

    // Equal steps in the angle seen from the lamp put the points where its light is. The lamp is
    // taken to be farther off the more slowly its light falls.
    float closest = dot(ray, own.position);
    vec3 miss = closest * ray - own.position;
    float core = own.attenuation.x / max(own.attenuation.z + own.attenuation.y / own.far, 1e-9);
    float lever = sqrt(dot(miss, miss) + clamp(core, 1e-4, own.far * own.far));
    vec2 angles = atan((span - closest) / lever);
    float turn = (angles.y - angles.x) / float(count);
    float tan_turn = tan(turn);
    float slope = tan(angles.x + dither() * turn);

    vec3 sum = vec3(0.0);
    float mean_slope = 0.0;
    for (int i = 0; i < count; i++) {
        sum += arriving(miss + lever * slope * ray, ray) * (1.0 + slope * slope);
        mean_slope += slope / float(count);
        slope = (slope + tan_turn) / (1.0 - slope * tan_turn);
    }
    float unfogged = 1.0 - fog_amount((closest + lever * mean_slope) * ray);
    color = vec4(sum * own.diffuse * (Beam * fg_FogDensity * unfogged * lever * turn), 0.0);
}
