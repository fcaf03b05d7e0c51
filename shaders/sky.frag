#version 450
// The sky. On a software renderer every pixel pays for every line, so the curves are ratios and
// squares, and sky.eff sets CLOUDS, MOON, STARS and SEA to 0 while they cannot be seen.

in vec3 world_ray;
flat in vec3 sun, moon, moon_right, moon_up;
flat in vec3 zenith, horizon, glow, sun_color, ground, cloud_lit, cloud_shade;
flat in float haze_width, cloud_edge, cloud_drift, starlight, moonlight, sea_depth;
flat in vec2 sea_origin;

// Red is the thickness; green and blue are its slopes to the east and the north.
uniform sampler2D cloud_map;

layout(location = 0) out vec4 color;

// In radians, and larger than life.
const float SUN_RADIUS = 0.014;
const float MOON_RADIUS = 0.022;

float saturate(float x) { return clamp(x, 0.0, 1.0); }
float square(float x) { return x * x; }

// 1 at 0, and a half at `width`.
float falloff(float x, float width) { return width / (width + x); }

// 1 at the centre, and 0 from the radius on.
float spot(vec2 offset, float radius_squared)
{
    return saturate(1.0 - dot(offset, offset) / radius_squared);
}

// Each cell of a grid holds one star. The projection keeps them round, and each is spread over a
// few pixels, so that its light stays the same as it crosses them.
vec3 stars(vec3 direction)
{
    vec2 grid = direction.xy * (64.0 / (1.0 + abs(direction.z))) + 64.0;
    uint hash = uint(int(grid.x)) * 0x9e3779b1u + uint(int(grid.y)) * 0x85ebca77u;
    hash = (hash ^ hash >> 15) * 0x2c1b3c6du;
    hash = (hash ^ hash >> 13) * 0x297a2d39u;
    vec4 random = vec4(ivec4(uvec4(hash) >> uvec4(0, 8, 16, 24) & 255u)) / 255.0;

    vec2 pixel = dFdx(grid);
    float shape = spot(fract(grid) - 0.2 - 0.6 * random.xy, min(2.8 * dot(pixel, pixel), 0.04));
    float brightness = 1.3 * falloff(random.w, 0.035) - 0.04;
    return mix(vec3(0.7, 0.82, 1.0), vec3(1.0, 0.88, 0.74), random.z) * square(shape) * brightness;
}

// A ball lit by the sun, which gives the phase. Alpha is how much of the pixel it covers.
vec4 moon_and_halo(vec3 direction)
{
    vec3 across = (direction - moon) / MOON_RADIUS;
    float inside = 1.0 - dot(across, across);
    float cover = saturate(inside * 8.0);
    vec3 normal = across - moon * sqrt(max(inside, 0.0));
    float lit = saturate(dot(normal, sun) * 3.0 + 0.1);

    vec2 face = vec2(dot(across, moon_right), dot(across, moon_up));
    float seas = spot(face - vec2(-0.4, 0.15), 0.3) + spot(face - vec2(0.2, 0.42), 0.1) +
                 spot(face - vec2(0.48, 0.02), 0.08);
    float surface = cover * (lit * (1.0 - 0.27 * seas) + 0.015);
    float halo = (0.07 - 0.07 * dot(moon, sun)) * falloff(1.0 - inside, 7.0);
    return vec4(vec3(0.88, 0.83, 0.7) * surface + vec3(0.6, 0.7, 0.9) * halo, cover);
}

// Alpha is their opacity.
vec4 clouds(vec3 map, float height, float backlight)
{
    float thickness = map.r - cloud_edge;
    float opacity = saturate(thickness * 4.5);
    opacity *= opacity * (2.85 - 1.9 * opacity) * saturate(height * 7.0);

    // The thin parts, and the sides that face the sun, are bright.
    float lit = saturate(1.0 + 0.85 * dot(0.5 - map.gb, sun.xy) - 1.9 * thickness);
    return vec4(mix(cloud_shade, cloud_lit + glow * backlight, lit), opacity);
}

void main()
{
    vec3 view = normalize(world_ray);
    float height = abs(view.z);
    bool above = view.z > 0.0;

    // One fetch gives the clouds above the horizon and the waves below it. Both layers curve, so
    // that their detail stays larger than a pixel.
    vec2 place = view.xy * (0.23 / (height + 0.17)) - vec2(cloud_drift, 0.0);
#if SEA
    place = above ? place : view.xy * (sea_depth / (height + 0.07)) + sea_origin;
#endif
    vec3 map = texture(cloud_map, place).rgb;

    vec3 direction = view;
#if SEA
    vec2 tilt = map.gb - 0.5;
    float steepness = dot(tilt, view.xy);
    vec3 mirrored = vec3(view.xy - tilt * 0.07, abs(1.2 * height + 0.06 + 0.3 * steepness));
    direction = above ? view : normalize(mirrored);
#endif
    float rise = abs(direction.z);
    float from_sun = 1.0 - dot(direction, sun); // about half the square of the angle

    float low = square(falloff(rise, 0.32));
    vec3 sky = mix(zenith, horizon, low);

    // The glow lies along the horizon under the sun, and takes the blue out of the sky there.
    float sunward = falloff(from_sun, 0.3);
    float band = sunward * falloff(square(rise), 0.05);
    sky += (glow - sky * glow.r * vec3(0.6, 0.62, 0.62)) * band;

    vec3 lights = vec3(0.0);
#if STARS
    lights = stars(view) * (above ? starlight : 0.0) * (1.0 - low) * (1.0 - band * glow.r);
#endif
#if MOON
    vec4 disc = moon_and_halo(direction);
    lights = lights * (1.0 - disc.a) + disc.rgb * moonlight * (1.0 - 0.8 * sky);
#endif
    float aureole = falloff(from_sun, 0.003);
    float sun_disc = saturate(4.0 - from_sun * (6.0 / square(SUN_RADIUS)));
    sky += lights + (0.3 * aureole + 2.0 * sun_disc) * sun_color;

#if CLOUDS
    vec4 cloud = clouds(map, view.z, 0.4 * square(sunward) + aureole);
    sky = mix(sky, cloud.rgb, cloud.a);
#endif

#if SEA
    float reflectance = 0.06 + 0.8 * square(falloff(rise, 0.55));
    vec3 below = mix(ground, sky + aureole * sun_color, reflectance);
#else
    vec3 below = mix(ground, horizon, low);
#endif
    vec3 seen = mix(above ? sky : below, horizon, falloff(square(height), haze_width));

    float dither = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5;
    color = vec4(seen + dither / 255.0, 1.0);
}
