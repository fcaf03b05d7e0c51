#version 450 core
// What old OpenGL did with the vertices of a pass that has no program: it lit both sides by the sun.
// The engine defines LIGHTING, COLOR_MODE, SHADING and, for each texture unit N, COORDINATESN.

uniform mat4 osg_ModelViewMatrix;
uniform mat4 osg_ModelViewProjectionMatrix;
uniform mat3 osg_NormalMatrix;
uniform mat4 chiaro_TextureMatrix;
uniform vec4 chiaro_MaterialAmbient;
uniform vec4 chiaro_MaterialDiffuse;
uniform vec4 chiaro_MaterialSpecular;
uniform vec4 chiaro_MaterialEmission;
uniform float chiaro_MaterialShininess;
uniform vec3 chiaro_SunDirection;
uniform vec4 chiaro_SunAmbient;
uniform vec4 chiaro_SunDiffuse;
uniform vec4 chiaro_SunSpecular;

in vec4 osg_Vertex;
in vec3 osg_Normal;
in vec4 osg_Color;
in vec4 osg_MultiTexCoord0;

SHADING out vec4 front_color;
SHADING out vec4 back_color;
out vec3 eye_point;
#if LIGHTING && RELIT
SHADING out vec3 unsunned_color;
SHADING out vec3 diffuse_color;
SHADING out vec3 eye_normal;
#endif
out vec2 uv0, uv1, uv2, uv3;

// The bits of COLOR_MODE say which of the material's colours follow the vertex colour.
vec4 tracked(int bit, vec4 own)
{
    return (COLOR_MODE & bit) != 0 ? osg_Color : own;
}

vec4 unsunned()
{
    return tracked(8, chiaro_MaterialEmission)
           + tracked(1, chiaro_MaterialAmbient) * chiaro_SunAmbient;
}

vec4 lit(vec3 normal)
{
    float facing = dot(normal, chiaro_SunDirection);
    float alignment = dot(normal, normalize(chiaro_SunDirection + vec3(0.0, 0.0, 1.0)));
    float highlight = facing > 0.0 ? pow(max(alignment, 1e-6), chiaro_MaterialShininess) : 0.0;
    vec4 diffuse = tracked(2, chiaro_MaterialDiffuse);
    vec4 sum = unsunned() + max(facing, 0.0) * diffuse * chiaro_SunDiffuse
               + highlight * tracked(4, chiaro_MaterialSpecular) * chiaro_SunSpecular;
    return clamp(vec4(sum.rgb, diffuse.a), 0.0, 1.0);
}

// By <texgen> mode: none, sphere-map, reflection-map, normal-map, object-linear, eye-linear.
vec2 coordinates(int mode, vec3 point, vec3 normal)
{
    vec3 mirrored = reflect(normalize(point), normal);
    switch (mode) {
    case 1: return 0.5 * mirrored.xy / length(mirrored + vec3(0.0, 0.0, 1.0)) + 0.5;
    case 2: return mirrored.xy;
    case 3: return normal.xy;
    case 4: return osg_Vertex.xy;
    case 5: return point.xy;
    default: return (chiaro_TextureMatrix * osg_MultiTexCoord0).xy;
    }
}

void main()
{
    gl_Position = osg_ModelViewProjectionMatrix * osg_Vertex;
    vec3 point = (osg_ModelViewMatrix * osg_Vertex).xyz;
    vec3 normal = normalize(osg_NormalMatrix * osg_Normal + vec3(0.0, 0.0, 1e-9));
    eye_point = point;
    front_color = LIGHTING != 0 ? lit(normal) : osg_Color;
    back_color = LIGHTING != 0 ? lit(-normal) : osg_Color;
#if LIGHTING && RELIT
    unsunned_color = min(unsunned().rgb, 1.0);
    diffuse_color = tracked(2, chiaro_MaterialDiffuse).rgb;
    eye_normal = normal;
#endif
#ifdef COORDINATES0
    uv0 = coordinates(COORDINATES0, point, normal);
#endif
#ifdef COORDINATES1
    uv1 = coordinates(COORDINATES1, point, normal);
#endif
#ifdef COORDINATES2
    uv2 = coordinates(COORDINATES2, point, normal);
#endif
#ifdef COORDINATES3
    uv3 = coordinates(COORDINATES3, point, normal);
#endif
}
