#version 450 core
// Turns stored depth into standard depth, in red. Green keeps what that loses: reversed depth, made
// so small that a shader which takes it for the next digit is none the worse.

uniform sampler2D stored_depth;
uniform vec4 chiaro_DepthScale;

out vec2 depth;

const float NEAREST_TO_SKY = 1.0 - exp2(-24.0);

void main()
{
    float stored = texelFetch(stored_depth, ivec2(gl_FragCoord.xy), 0).r;
#if CHIARO_DEPTH_MODE == 2
    float metres = (exp2(stored / chiaro_DepthScale.w) - 1.0) / chiaro_DepthScale.z;
    float reversed = stored < 1.0 ? chiaro_DepthScale.y / metres - chiaro_DepthScale.x : 0.0;
#else
    float reversed = stored;
#endif
    depth = reversed > 0.0 ? vec2(min(1.0 - reversed, NEAREST_TO_SKY), reversed * exp2(-30.0))
                           : vec2(1.0, 0.0);
}
