// What a lens and a film do to a picture.

uniform vec2 chiaro_TargetSize;
uniform vec3 distortion_factor;
uniform float color_fringe_factor;
uniform float inner_circle;
uniform float outer_circle;
uniform vec3 red_shift;
uniform vec3 green_shift;
uniform vec3 blue_shift;

// From the centre, in half widths of the picture.
float radius_of(vec2 coords)
{
    return length((2.0 * coords - 1.0) * vec2(1.0, chiaro_TargetSize.y / chiaro_TargetSize.x));
}

vec2 scaled_about_centre(vec2 coords, float scale)
{
    return 0.5 + (coords - 0.5) * scale;
}

// The part of the picture that the lens shows at `coords`.
vec2 distorted(vec2 coords)
{
    float radius = radius_of(coords);
    float bend = 1.0 + radius * radius * (distortion_factor.x + radius * distortion_factor.y);
    return scaled_about_centre(coords, bend / max(distortion_factor.z, 1e-3));
}

// The lens enlarges red a little more than green, and blue a little less.
vec3 fringed(sampler2D picture, vec2 coords)
{
    float spread = 0.005 * color_fringe_factor;
    return vec3(texture(picture, scaled_about_centre(coords, 1.0 - spread)).r,
                texture(picture, coords).g,
                texture(picture, scaled_about_centre(coords, 1.0 + spread)).b);
}

float vignette(vec2 coords)
{
    return 1.0 - smoothstep(inner_circle, max(outer_circle, inner_circle + 1e-4), radius_of(coords));
}

vec3 color_shifted(vec3 color)
{
    return color * mat3(red_shift, green_shift, blue_shift);
}
