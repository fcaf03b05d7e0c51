#version 450 core

// A file in projections/ defines these two. The first is how far from the centre of the plane a
// direction lands that is `angle` above the axis. The second is the direction in eye space that lands
// on `point`, of any length, or zero if none does.
float plane_radius(float angle);
vec3 direction_at(vec2 point);

uniform mat4 fg_ViewMatrixInverse;
uniform vec2 chiaro_TargetSize;
uniform float half_angle, aspect, inner_share;

in vec2 uv;
out vec4 color;

#if SIX_TEXTURES
uniform sampler2D chiaro_East, chiaro_West, chiaro_North, chiaro_South, chiaro_Up, chiaro_Down;

vec4 on_face(sampler2D face, vec2 across, float depth)
{
    return textureLod(face, 0.5 + across * (0.5 * inner_share / depth), 0.0);
}

vec4 seen_toward(vec3 way)
{
    vec3 size = abs(way);
    if (size.x >= max(size.y, size.z))
        return way.x > 0.0 ? on_face(chiaro_East, vec2(-way.y, way.z), size.x)
                           : on_face(chiaro_West, way.yz, size.x);
    if (size.y >= size.z)
        return way.y > 0.0 ? on_face(chiaro_North, way.xz, size.y)
                           : on_face(chiaro_South, vec2(-way.x, way.z), size.y);
    return way.z > 0.0 ? on_face(chiaro_Up, vec2(way.x, -way.y), size.z)
                       : on_face(chiaro_Down, way.xy, size.z);
}
#else
uniform samplerCube chiaro_Cube;

// Its -y is up, which stands the four side faces upright.
vec4 seen_toward(vec3 way)
{
    return textureLod(chiaro_Cube, vec3(way.x, -way.z, way.y), 0.0);
}
#endif

// `place` runs from 0 to 1 over the picture. The field of view spans the shorter side.
vec3 direction_of(vec2 place)
{
    vec2 point = (2.0 * place - 1.0) * max(vec2(aspect, 1.0 / aspect), 1.0);
#if DOME_MASK
    if (dot(point, point) > 1.0)
        return vec3(0.0);
#endif
    return direction_at(point * plane_radius(half_angle));
}

void main()
{
#if PROBES
    color = vec4(direction_of((gl_FragCoord.xy - 0.5) / (chiaro_TargetSize - 1.0)), 1.0);
#else
    vec3 direction = direction_of(uv);
    color = dot(direction, direction) > 0.0 ? seen_toward(mat3(fg_ViewMatrixInverse) * direction)
                                            : vec4(0.0, 0.0, 0.0, 1.0);
#endif
}
