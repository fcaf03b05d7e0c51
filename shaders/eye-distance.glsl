#ifdef CHIARO_SURROUND
uniform float chiaro_EyeSetback; // how far behind an ortho camera its eye is
#else
const float chiaro_EyeSetback = 0.0;
#endif

// How far away a point in eye space counts as, for fog and for the choice of a shadow cascade. Views
// that meet, such as the faces of a cube, agree on its distance but not on its depth.
float eye_distance(vec3 point)
{
#ifdef CHIARO_SURROUND
    return length(point) - chiaro_EyeSetback;
#else
    return -point.z;
#endif
}
