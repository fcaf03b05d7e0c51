#version 450 core
// A fisheye lens of 180 degrees looks up from the collar of a globe whose radius is 1. Each pixel
// shows the part of the panorama that belongs where its ray meets the globe.

uniform sampler2D panorama_tex;
uniform float collar, aspect;

in vec2 uv;
out vec4 color;

const float PI = 3.14159265;

void main()
{
    vec2 point = (2.0 * uv - 1.0) * vec2(aspect, 1.0);
    float from_axis = length(point) * PI / 2.0;
    float lens_to_centre = sqrt(1.0 - collar * collar);
    // The law of sines, in the triangle of the lens, the globe's centre and the lit spot.
    float from_pole = from_axis + asin(lens_to_centre * sin(from_axis));
    float longitude = point == vec2(0.0) ? 0.0 : PI - atan(point.x, point.y);
    vec3 shown = textureLod(panorama_tex, vec2(longitude / 2.0, PI - from_pole) / PI, 0.0).rgb;
    color = vec4(from_axis <= PI / 2.0 ? shown : vec3(0.0), 1.0);
}
