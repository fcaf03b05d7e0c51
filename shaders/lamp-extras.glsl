// The shadows and masks of lamps. effects/lamp-extras.eff supplies the defines and the atlas.

uniform samplerBuffer chiaro_LampExtras;
uniform sampler2DArray chiaro_LampMasks;
uniform sampler2DShadow lamp_shadow_tex;

// Texels around each face, so that the filter never leaves its tile.
const float LAMP_TILE_MARGIN = 3.0;

struct LampExtras {
    mat3 axes;        // right, up and forward, in eye space
    float tangent;    // of half the angle of its one face; 0 for a cube of six
    float mask_layer; // below 0 if it has none, as is the tile
    float first_tile;
    float columns;
    float tile_side;
    vec2 depth; // a point d ahead has the depth x + y / d
};

// Number 0 has neither a shadow nor a mask.
LampExtras read_lamp_extras(int number)
{
    vec4 right = texelFetch(chiaro_LampExtras, 4 * number);
    vec4 up = texelFetch(chiaro_LampExtras, 4 * number + 1);
    vec4 forward = texelFetch(chiaro_LampExtras, 4 * number + 2);
    vec4 atlas = texelFetch(chiaro_LampExtras, 4 * number + 3);
    return LampExtras(mat3(right.xyz, up.xyz, forward.xyz), right.w, up.w, forward.w, atlas.x,
                      atlas.y, atlas.zw);
}

// Where a lamp sees a point.
struct FacePoint {
    float face;  // forward, back, right, left, up, down
    vec2 coords; // from -1 to 1
    float ahead;
};

// `point` is along the lamp's axes.
FacePoint face_point(LampExtras extras, vec3 point)
{
    bool is_cube = extras.tangent == 0.0;
    vec3 size = abs(point);
    bool is_side = is_cube && size.x > size.z && size.x >= size.y;
    bool is_top = is_cube && size.y > size.z && size.y > size.x;
    float major = is_side ? point.x : is_top ? point.y : point.z;
    float turn = is_cube && major < 0.0 ? -1.0 : 1.0;
    vec2 across = vec2(is_side ? -turn * point.z : is_top ? point.x : turn * point.x,
                       is_top ? -turn * point.z : point.y);
    float ahead = max(turn * major, 1e-6);
    return FacePoint((is_side ? 2.5 : is_top ? 4.5 : 0.5) - 0.5 * turn,
                     clamp(across / (ahead * (is_cube ? 1.0 : extras.tangent)), -1.0, 1.0), ahead);
}

vec3 lamp_mask(LampExtras extras, FacePoint seen)
{
#if LAMP_MASKS
    vec3 coords = vec3(0.5 * seen.coords + 0.5, extras.mask_layer);
    vec4 texel = textureLod(chiaro_LampMasks, coords, 0.0);
    return extras.mask_layer < 0.0 ? vec3(1.0) : texel.rgb * texel.a;
#else
    return vec3(1.0);
#endif
}

// The mean of a square of `taps` by `taps` comparisons, a texel apart.
float lamp_shadow(LampExtras extras, FacePoint seen, int taps)
{
#if LAMP_SHADOWS
    float tile = extras.first_tile + seen.face;
    float row = floor((tile + 0.5) / extras.columns);
    vec2 middle = (vec2(tile - row * extras.columns, row) + 0.5) * extras.tile_side;
    vec2 first = middle + seen.coords * (0.5 * extras.tile_side - LAMP_TILE_MARGIN)
                 - 0.5 * float(taps - 1);
    vec2 texel = 1.0 / vec2(textureSize(lamp_shadow_tex, 0));
    float depth = extras.depth.x + extras.depth.y / seen.ahead;
    float sum = 0.0;
    for (int y = 0; y < taps; y++)
        for (int x = 0; x < taps; x++)
            sum += textureLod(lamp_shadow_tex, vec3((first + vec2(x, y)) * texel, depth), 0.0);
    return extras.first_tile < 0.0 ? 1.0 : sum / float(taps * taps);
#else
    return 1.0;
#endif
}

// The share of a lamp's light that reaches a surface, which lies at `offset` from it in eye space.
vec3 lamp_visibility(LampExtras extras, vec3 offset, vec3 normal)
{
    const int taps = clamp(int(LAMP_FILTERING), 1, 4);
    vec3 point = offset * extras.axes;
    FacePoint seen = face_point(extras, point);

    // Lifted by the filter's radius, the surface cannot shade itself at any slope. A bias in depth
    // would instead let light through where walls meet.
    float texel = 2.0 * seen.ahead * (extras.tangent == 0.0 ? 1.0 : extras.tangent)
                  / (extras.tile_side - 2.0 * LAMP_TILE_MARGIN);
    vec3 lifted = point + normal * extras.axes * (texel * 0.6 * float(taps + 1));
    return lamp_mask(extras, seen) * lamp_shadow(extras, face_point(extras, lifted), taps);
}
