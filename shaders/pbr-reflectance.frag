#version 450 core
// Tabulates how much of an even light one bounce reflects: red times the head-on reflectance, plus
// green. Across runs the root of N.V, and upward the roughness.

#include "pbr-brdf.glsl"

const int SAMPLES = 1024;

uniform vec2 chiaro_TargetSize;

out vec4 color;

void main()
{
    vec2 share = floor(gl_FragCoord.xy) / (chiaro_TargetSize - 1.0);
    vec3 to_eye = from_polar(max(square(share.x), 1e-3), 0.0);
    float alpha = max(square(share.y), SMALLEST_ALPHA);

    vec2 sum = vec2(0.0);
    for (int i = 0; i < SAMPLES; i++) {
        vec3 halfway = ggx_sample(spread_point(i, SAMPLES), alpha);
        float n_dot_l = saturate(reflect(-to_eye, halfway).z);
        float v_dot_h = saturate(dot(to_eye, halfway));
        float grazing = schlick_weight(v_dot_h);
        sum += vec2(1.0 - grazing, grazing) * 4.0 * smith_visibility(n_dot_l, to_eye.z, alpha)
               * n_dot_l * v_dot_h / halfway.z;
    }
    color = vec4(sum / float(SAMPLES), 0.0, 1.0);
}
