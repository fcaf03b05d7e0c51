#version 450 core
// Stretches a quad over the circle where the rays from the eye, or from a light, graze a sphere.

uniform mat4 osg_ModelViewMatrix;
uniform mat4 osg_ProjectionMatrix;
uniform vec4 chiaro_MaterialDiffuse;

in vec4 osg_Vertex;         // the centre
in vec3 osg_Normal;         // the radius, in x
in vec4 osg_Color;
in vec4 osg_MultiTexCoord0; // the corner, from (-1, -1) to (1, 1)

flat out vec4 sphere; // its centre in eye space, and its radius
flat out vec4 tint;
out vec3 offset;      // of the quad from the centre, in radii
#if CASTER
flat out float pattern; // differs between spheres, so that their dithered shadows add up
#endif

// Nearer than this many radii, the quad covers the whole view.
const float CLOSE = 1.05;

void main()
{
    mat4 projection = osg_ProjectionMatrix;
    vec2 corner = osg_MultiTexCoord0.xy;
    vec3 centre = (osg_ModelViewMatrix * osg_Vertex).xyz;
    float radius = osg_Normal.x * length(osg_ModelViewMatrix[0].xyz);
    float gap = length(centre);
    sphere = vec4(centre, radius);
    tint = osg_Color * chiaro_MaterialDiffuse;

    bool is_parallel = projection[3][3] != 0.0;
    vec3 back = is_parallel ? vec3(0.0, 0.0, 1.0) : -centre / gap;
    float sine = is_parallel ? 0.0 : min(radius / gap, 1.0);
    vec3 right = normalize(abs(back.y) < 0.9 ? vec3(back.z, 0.0, -back.x) : vec3(back.y, -back.x, 0.0));
    offset = sine * back + sqrt(1.0 - sine * sine) * (corner.x * right + corner.y * cross(back, right));
    gl_Position = projection * vec4(centre + radius * offset, 1.0);

#if CASTER
    pattern = fract(dot(fract(0.618 * osg_Vertex.xyz / osg_Normal.x), vec3(17.3, 59.7, 113.1)));
#else
    // The fragments have depths of their own, so the far plane must not cut the quad.
    gl_Position.z = 0.0;
    if (gap < CLOSE * radius) {
        vec2 slope = (corner + projection[2].xy) / vec2(projection[0][0], projection[1][1]);
        offset = vec3(slope, -1.0) - centre / radius;
        gl_Position = vec4(corner, 0.0, 1.0);
    }
#endif
}
