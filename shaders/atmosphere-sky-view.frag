#version 450 core
// The radiance of the sky and the bare planet, all round the eye. The rows below the horizon and those
// above it are two halves that are never filtered together.
#include "atmosphere-march.glsl"
#include "atmosphere-observer.glsl"

layout(binding = 2) uniform sampler2D observer_tex;

in vec2 place;
flat in vec2 table_size;
out vec4 color;

const int STEPS = 24;

void main()
{
    Observer eye = read_observer(observer_tex);
    float middle = 0.5 * table_size.y, row = gl_FragCoord.y - middle;
    vec2 cosines = view_cosines(eye, place.x, (abs(row) - 0.5) / (middle - 1.0), row < 0.0);
    Ray ray = Ray(eye.shell.w, cosines.x, eye.sun_mu, cosines.y);
    color = vec4(march_through(ray, row < 0.0, STEPS).light, 1.0);
}
