// Reads a pixel of the G-buffer. effects/gbuffer-reader.eff supplies the samplers, unfiltered.

#include "gbuffer-functions.frag"
#include "surface.glsl"

uniform sampler2D depth_tex;
uniform sampler2D normal_tex;
uniform sampler2D color_tex;
uniform sampler2D spec_emis_tex;

vec4 nearest_texel(sampler2D source, vec2 coords)
{
    return textureLod(source, coords, 0.0); // on llvmpipe, twice as fast as texelFetch()
}

Surface read_surface(vec2 coords, vec3 view_ray)
{
    vec4 color = nearest_texel(color_tex, coords);
    vec4 spec_emis = nearest_texel(spec_emis_tex, coords);
    return Surface(position(view_ray, nearest_texel(depth_tex, coords).rgb),
                   normal_decode(nearest_texel(normal_tex, coords).xy),
                   color.rgb, 255.0 * color.a, spec_emis.r, 128.0 * spec_emis.g, spec_emis.b);
}
