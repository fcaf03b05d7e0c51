#version 450 core
// Drops or flakes, from <particles> in a box that follows the camera. The box tiles all space and
// slides with the weather, and each drop is drawn in its copy nearest to the eye.

uniform mat4 osg_ModelViewMatrix;
uniform mat4 osg_ProjectionMatrix;
uniform vec3 fg_CameraPositionCart;
uniform vec4 fg_SunAmbientColor, fg_SunDiffuseColor, fg_FogColor;
uniform vec2 chiaro_TargetSize;
uniform float osg_SimulationTime;

uniform float amount;     // the share of the drops that fall
uniform float box_size;   // in metres
uniform float fall_speed; // in metres a second
uniform float sway;       // in metres
uniform float exposure;   // in seconds: how long a streak is
uniform float wind_from_deg, wind_knots;

in vec4 osg_Vertex;
in vec3 osg_Normal; // the radius, in x
in vec4 osg_Color;
in vec4 osg_MultiTexCoord0;

out vec2 corner;
flat out vec4 tint;

const float METRES_PER_SECOND_IN_A_KNOT = 0.514444;

void main()
{
    vec3 chance = fract(osg_Vertex.yzx * vec3(91.7, 73.3, 57.1));
    float heading = radians(wind_from_deg);
    vec2 wind = -wind_knots * METRES_PER_SECOND_IN_A_KNOT * vec2(sin(heading), cos(heading));
    vec3 velocity = vec3(wind, -fall_speed * mix(0.8, 1.2, chance.x));
    float phase = 6.2831853 * chance.y + osg_SimulationTime * (0.6 + chance.x);
    vec3 place = osg_Vertex.xyz + velocity * osg_SimulationTime
                 + sway * vec3(cos(phase), sin(0.7 * phase), 0.0);
    vec3 in_box = fract((place - fg_CameraPositionCart) / box_size + 0.5) - 0.5;
    vec3 centre = mat3(osg_ModelViewMatrix) * (in_box * box_size);

    // What is thinner than a pixel is drawn a pixel wide, and that much fainter.
    float pixel = 2.0 * abs(centre.z) / (osg_ProjectionMatrix[1][1] * chiaro_TargetSize.y);
    float radius = max(osg_Normal.x, pixel);
    vec3 back = -normalize(centre);
    vec3 travel = mat3(osg_ModelViewMatrix) * velocity * exposure;
    vec3 streak = travel - dot(travel, back) * back;
    vec3 right = normalize(cross(streak, back) + vec3(1e-9, 0.0, 0.0));
    corner = osg_MultiTexCoord0.xy;
    vec3 spread = corner.x * radius * right
                  + corner.y * (radius + 0.5 * length(streak)) * cross(back, right);
    gl_Position = osg_ProjectionMatrix * vec4(centre + spread * float(chance.z < amount), 1.0);

    float fade = (1.0 - smoothstep(0.4, 0.5, length(in_box))) * smoothstep(0.2, 0.6, -centre.z);
    // Water scatters light from every side, the bright horizon too.
    vec3 light = min(1.5 * fg_SunAmbientColor.rgb + fg_FogColor.rgb + 0.3 * fg_SunDiffuseColor.rgb, 1.0);
    tint = osg_Color * vec4(light, fade * osg_Normal.x / radius);
}
