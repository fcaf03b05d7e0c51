#version 450 core
// Hot air that streams along a spot's cone, and makes what lies behind it waver.

#define PASSED in
#include "gbuffer-functions.frag"
#include "light-volume.glsl"

uniform sampler2D depth_tex;
uniform sampler2D lighting_tex;
uniform sampler3D noise_tex;
uniform mat4 osg_ProjectionMatrix;
uniform mat4 osg_ViewMatrixInverse;
uniform vec2 chiaro_TargetSize;
uniform float osg_SimulationTime;
uniform float Brightness;
uniform float bend;  // radians, through a metre of the hottest air
uniform float eddy;  // metres across
uniform float speed; // metres a second

out vec4 color;

float distance_seen(vec3 ray, vec2 coords)
{
    return length(position(ray, coords, depth_tex));
}

// Two numbers of about -1 to 1. The noise's first channel has four cells across it.
vec2 eddies(vec3 point)
{
    vec3 coords = point / (4.0 * eddy);
    return 8.0 * vec2(textureLod(noise_tex, coords, 0.0).r,
                      textureLod(noise_tex, coords.yzx + 0.37, 0.0).r) - 2.0;
}

void main()
{
    vec2 coords = gl_FragCoord.xy / chiaro_TargetSize;
    vec3 ray = normalize(back_face);
    vec2 span = reach_along(ray);
    float backdrop = distance_seen(ray, coords);
    span.y = min(span.y, backdrop);
    if (span.y <= span.x)
        discard;

    // The air cools toward the side of the cone and toward its end.
    float middle = 0.5 * (span.x + span.y);
    vec3 offset = middle * ray - own.position;
    float apart = max(length(offset), 1e-6);
    float inward = (dot(offset, own.direction) / apart - own.cos_cutoff) / (1.0 - own.cos_cutoff);
    float heat = Brightness * clamp(inward, 0.0, 1.0) * (1.0 - apart / own.far);

    vec3 carried = offset - own.direction * speed * osg_SimulationTime;
    vec2 angle = bend * heat * sqrt(span.y - span.x) * eddies(mat3(osg_ViewMatrixInverse) * carried);
    angle *= 1.0 - middle / backdrop; // what is just behind the haze hardly moves
    vec2 zoom = vec2(osg_ProjectionMatrix[0][0], osg_ProjectionMatrix[1][1]);
    vec2 bent = coords + 0.5 * zoom * angle;

    // What stands before the haze must not be smeared into it.
    if (distance_seen(ray, bent) < span.x)
        discard;
    color = textureLod(lighting_tex, bent, 0.0);
}
