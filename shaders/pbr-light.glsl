// All the light on a physical surface. effects/pbr-lighting.eff supplies the defines and textures.

#include "pbr-brdf.glsl"
#include "pbr-color.glsl"
#include "pbr-lamps.glsl"
#include "pbr-local-probes.glsl"
#include "sunlight.glsl"
#if !UNIFORM_LIGHT && !MAPPED_LIGHT
#include "pbr-air.glsl"
#endif

uniform mat4 fg_ViewMatrixInverse;
uniform sampler2D probe_tex;
uniform sampler2D reflectance_tex;
uniform sampler2D meter_tex;

// What a coat with that head-on reflectance returns after one bounce, and after any number.
void coat_reflectance(vec3 head_on, vec2 table, out vec3 single, out vec3 multiple)
{
    float missed = 1.0 - table.x - table.y;
    vec3 mean = head_on + (1.0 - head_on) / 21.0;
    single = head_on * table.x + table.y;
    multiple = missed * single * mean / (1.0 - mean * missed);
}

// The split sum, with the light of further bounces put back so that white loses none.
vec3 environment_light(PhysicalSurface surface, vec3 to_eye, float exposure)
{
    vec2 share = vec2(sqrt(facing_eye(surface, to_eye)), surface.roughness);
    vec2 table = textureLod(reflectance_tex, table_coords(share, vec2(32.0)), 0.0).rg;
    vec3 coat, coat_bounces, metal, metal_bounces;
    coat_reflectance(vec3(DIELECTRIC_REFLECTANCE), table, coat, coat_bounces);
    coat_reflectance(surface.base_color, table, metal, metal_bounces);
    vec3 matte = coat_bounces + surface.base_color * (1.0 - coat - coat_bounces);

    mat3 to_world = mat3(fg_ViewMatrixInverse);
    vec3 mirrored = reflect(-to_eye, surface.normal);
    vec3 glossy = glossy_light(probe_tex, to_world * mirrored, surface.roughness);
    vec3 diffuse = diffuse_light(probe_tex, to_world * surface.normal);
#if LOCAL_PROBES
    LocalProbe probe = find_probe(surface.position, surface.normal);
    vec3 corrected = normalize(parallax_corrected(probe, surface.position, mirrored));
    // A wide lobe does not meet the box at one point.
    corrected = mix(corrected, mirrored, 0.99 * square(surface.roughness));
    vec4 local = local_glossy_light(probe, to_world * corrected, surface.roughness);
    glossy = local.rgb / exposure + (1.0 - local.a) * glossy;
    local = local_diffuse_light(probe, to_world * surface.normal);
    diffuse = local.rgb / exposure + (1.0 - local.a) * diffuse;
#endif
    return mix(coat, metal, surface.metallic) * glossy
           + mix(matte, metal_bounces, surface.metallic) * diffuse;
}

// The radiance toward the eye, times the exposure. `coords` run from 0 to 1 over the picture.
vec3 shade(PhysicalSurface surface, vec2 coords)
{
    vec4 meter = texelFetch(meter_tex, ivec2(0), 0);
    // What has no unit is given as displayed: this is the radiance of its white.
    float white = AUTO_EXPOSURE != 0 ? 1.0 / meter.a : 1.0;
    vec3 to_eye = -normalize(surface.position);

    vec3 light = surface.occlusion * environment_light(surface, to_eye, meter.a);
    light += surface.emissive * max(white / max(brightest(surface.emissive), 1.0), 1.0);
    light += lamp_light(surface, to_eye, coords, white);
#if !UNIFORM_LIGHT && !MAPPED_LIGHT
#if SUN
    light += brdf(surface, to_eye, chiaro_SunDirection, 1.0) * meter.rgb
             * (saturate(dot(surface.normal, chiaro_SunDirection))
                * sun_visibility(surface.position, surface.normal));
#endif
    vec3 transmittance, scattered;
    aerial_perspective(surface.position, mat3(fg_ViewMatrixInverse) * -to_eye, transmittance,
                       scattered);
    light = light * transmittance + scattered;
#endif
    return min(light * meter.a, 60000.0);
}
