// A point of a physical material, with its maps applied. Colours are linear.

struct PhysicalSurface {
    vec3 position; // in eye space, as is the normal
    vec3 normal;
    vec3 base_color;
    float alpha;
    float metallic;
    float roughness;
    float occlusion;
    vec3 emissive;
};
