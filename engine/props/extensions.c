/* extension_is_supported() of operators.h. A fixed list, so that a file means the same on every
 * machine, and can be read with no context. */
#include "base/text.h"
#include "props/fields.h"
#include "props/operators.h"

/* Without "GL_" and the vendor. */
static const char features[] =
    "blend_color blend_equation_separate blend_func_extended blend_func_separate blend_minmax "
    "clip_control color_buffer_float compute_shader conservative_depth depth_buffer_float "
    "depth_clamp depth_texture derivative_control direct_state_access draw_buffers "
    "draw_instanced explicit_attrib_location explicit_uniform_location "
    "fragment_coord_conventions fragment_shader framebuffer_blit framebuffer_multisample "
    "framebuffer_object framebuffer_sRGB geometry_shader4 gpu_shader4 gpu_shader5 "
    "gpu_shader_fp64 half_float_pixel instanced_arrays multisample multitexture occlusion_query "
    "packed_depth_stencil packed_float pixel_buffer_object point_parameters point_sprite "
    "sample_shading sampler_objects seamless_cube_map separate_shader_objects "
    "shader_atomic_counters shader_bit_encoding shader_image_load_store shader_objects "
    "shader_storage_buffer_object shader_texture_lod shading_language_100 "
    "shading_language_420pack shading_language_packing shadow shadow_funcs tessellation_shader "
    "texture3D texture_array texture_border_clamp texture_buffer_object texture_compression "
    "texture_compression_bptc texture_compression_rgtc texture_cube_map texture_cube_map_array "
    "texture_float texture_gather texture_integer texture_mirrored_repeat texture_multisample "
    "texture_non_power_of_two texture_query_levels texture_query_lod texture_rectangle "
    "texture_rg texture_sRGB texture_storage texture_swizzle texture_view timer_query "
    "transform_feedback uniform_buffer_object vertex_array_object vertex_buffer_object "
    "vertex_shader viewport_array";

bool extension_is_supported(const char *name)
{
    const char *vendor = text_starts_with(name, "GL_") ? name + strlen("GL_") : name;
    const char *separator = strchr(vendor, '_');
    return separator && fields_include(features, separator + 1);
}
