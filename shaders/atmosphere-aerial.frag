#version 450 core
// The light that the air adds in front of a surface, and in alpha the share of the surface that it hides.
// Slices at growing distances lie side by side, each laid out like the sky's table.
#include "atmosphere-march.glsl"
#include "atmosphere-observer.glsl"

layout(binding = 2) uniform sampler2D observer_tex;

flat in vec2 table_size;
out vec4 color;

const int STEPS = 8;

void main()
{
    Observer eye = read_observer(observer_tex);
    float columns = table_size.x / AERIAL_SLICES, slice = floor(gl_FragCoord.x / columns);
    float across = (gl_FragCoord.x - 0.5 - slice * columns) / (columns - 1.0);
    float middle = 0.5 * table_size.y, row = gl_FragCoord.y - middle;
    vec2 cosines = view_cosines(eye, across, (abs(row) - 0.5) / (middle - 1.0), row < 0.0);

    vec2 range = aerial_range(eye.shell, cosines.x, row < 0.0);
    float depth = slice / (AERIAL_SLICES - 1.0);
    Ray ray = advance(Ray(eye.shell.w, cosines.x, eye.sun_mu, cosines.y), range.x);
    Gathered sum = march(ray, range.y * depth * depth, STEPS);
    color = vec4(sum.light, 1.0 - dot(sum.transmittance, vec3(1.0 / 3.0)));
}
