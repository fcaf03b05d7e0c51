#version 450 core
// Packs and unpacks the values of the G-buffer. Link this file, or include it.

uniform vec3 fg_Planes; // (-far, -far * near, far - near)

// A unit normal in two numbers from 0 to 1: Lambert's equal-area projection about +z.
vec2 normal_encode(vec3 normal)
{
    return normal.xy * inversesqrt(max(8.0 * normal.z + 8.0, 1e-8)) + 0.5;
}

vec3 normal_decode(vec2 encoded)
{
    vec2 disc = 4.0 * encoded - 2.0;
    float squared = dot(disc, disc);
    return vec3(disc * sqrt(max(1.0 - 0.25 * squared, 0.0)), 1.0 - 0.5 * squared);
}

// A number from 0 to 1 as three digits of base 255.
vec3 float_to_color(float value)
{
    float high = 255.0 * value;
    float middle = 255.0 * fract(high);
    return vec3(floor(high) / 255.0, floor(middle) / 255.0, fract(middle));
}

float color_to_float(vec3 digits)
{
    return dot(digits, vec3(1.0, 1.0 / 255.0, 1.0 / 65025.0));
}

// The point in eye space that lies along `view_ray` at a depth from the depth buffer.
vec3 position(vec3 view_ray, float depth)
{
    // Written about the far plane, where floats would otherwise cancel to nothing.
    float near = fg_Planes.y / fg_Planes.x;
    float z = fg_Planes.y / ((1.0 - depth) * fg_Planes.z + near);
    return view_ray * (z / view_ray.z);
}

vec3 position(vec3 view_ray, vec3 packed_depth)
{
#if CHIARO_DEPTH_MODE
    // Green is the precise depth that depth-view.frag wrote, unless it is large enough for a digit.
    float reversed = packed_depth.g * exp2(30.0);
    if (reversed <= 0.0 || reversed > 2.0)
        reversed = 1.0 - color_to_float(packed_depth);
    float z = fg_Planes.y / (reversed * fg_Planes.z + fg_Planes.y / fg_Planes.x);
    return view_ray * (z / view_ray.z);
#else
    return position(view_ray, color_to_float(packed_depth));
#endif
}

// A depth texture reads as (depth, 0, 0), so this serves whether or not depth is packed in colour.
vec3 position(vec3 view_ray, vec2 coords, sampler2D depths)
{
    return position(view_ray, textureLod(depths, coords, 0.0).rgb);
}
