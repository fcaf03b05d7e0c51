// For a fragment shader that moves its fragment along the view, at any distance and in any depth mode.
// Include it before gbuffer-encode.frag, so that a forward stage lights the point that you mean.

uniform vec3 fg_Planes; // (-far, -far * near, far - near)

float chiaro_FragDistance; // the engine makes reversed and logarithmic depth from this
#define FRAGMENT_DISTANCE chiaro_FragDistance

// Puts the fragment that many metres before the eye's plane. Returns the depth for encode_gbuffer().
float write_depth(float metres)
{
    chiaro_FragDistance = metres;
    gl_FragDepth = (fg_Planes.y / metres - fg_Planes.x) / fg_Planes.z;
    return gl_FragDepth;
}
