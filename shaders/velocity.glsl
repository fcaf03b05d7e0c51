// The buffer `velocity` holds how many pixels each point has moved since the last frame, and then one
// over its depth.

uniform mat4 chiaro_Reprojection;
uniform vec2 chiaro_TargetSize;

// `before` is where this pixel's point was, in today's eye space. With w = 0 it is a direction.
vec4 velocity_encode(vec4 before, float nearness)
{
    vec4 clip = chiaro_Reprojection * before;
    vec2 place = clamp(0.5 + 0.5 * clip.xy / max(clip.w, 1e-20), -1.0, 2.0);
    return vec4(gl_FragCoord.xy - place * chiaro_TargetSize, nearness, 1.0);
}
