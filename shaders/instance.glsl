// A vertex shader that passes its position and directions through chiaro_placed() lets the engine
// draw many copies of a mesh in one call. It then defines INSTANCED.

#ifdef INSTANCED
layout(location = 13) in mat3x4 chiaro_Instance;
#endif

vec4 chiaro_placed(vec4 vector)
{
#ifdef INSTANCED
    return vec4(vector * chiaro_Instance, vector.w);
#else
    return vector;
#endif
}
