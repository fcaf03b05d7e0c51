// How far away a point in eye space counts as, for fog and for the choice of a shadow cascade. Views
// that meet, such as the faces of a cube, agree on its distance but not on its depth.
float eye_distance(vec3 point)
{
#ifdef CHIARO_SURROUND
    return length(point);
#else
    return -point.z;
#endif
}
