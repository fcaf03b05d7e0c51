#include "support/gltf_writer.h"

gltf_writer gltf_begin(sandbox *box)
{
    const text_builder empty = { .memory = box->memory };
    return (gltf_writer){ box, empty, empty, empty, 0 };
}

static void pad(text_builder *bytes)
{
    text_append_bytes(bytes, "   ", (4 - bytes->length % 4) % 4);
}

int gltf_add_bytes(gltf_writer *file, const void *bytes, size_t size, const char *fields)
{
    const char *comma = file->count ? "," : "";
    text_appendf(&file->views, "%s{'buffer':0,'byteOffset':%zu,'byteLength':%zu}", comma,
                 file->bytes.length, size);
    text_appendf(&file->accessors, "%s{'bufferView':%d,%s}", comma, file->count, fields);
    text_append_bytes(&file->bytes, bytes, size);
    pad(&file->bytes);
    return file->count++;
}

int gltf_add_floats(gltf_writer *file, size_t width, const float *values, size_t count)
{
    static const char *const types[] = { [1] = "SCALAR", "VEC2", "VEC3", "VEC4", [16] = "MAT4" };
    return gltf_add_bytes(file, values, count * sizeof *values,
                          arena_printf(file->box->memory,
                                       "'componentType':5126,'type':'%s','count':%zu", types[width],
                                       count / width));
}

const char *gltf_square(gltf_writer *file, dvec3 centre, float half_side)
{
    const float west = (float)centre.x - half_side, east = (float)centre.x + half_side;
    const float south = half_side - (float)centre.y, north = -half_side - (float)centre.y;
    const float up = (float)centre.z;
    const int positions = GLTF_FLOATS(file, 3, west, up, south, east, up, south, east, up, north,
                                      west, up, south, east, up, north, west, up, north);
    const int uvs = GLTF_FLOATS(file, 2, 0, 1, 1, 1, 1, 0, 0, 1, 1, 0, 0, 0);
    return arena_printf(file->box->memory, "'POSITION':%d,'TEXCOORD_0':%d", positions, uvs);
}

static void append_word(text_builder *out, size_t value)
{
    for (int i = 0; i < 4; i++)
        text_append_bytes(out, &(char){ (char)(value >> (8 * i)) }, 1);
}

static void append_chunk(text_builder *out, const char *type, const text_builder *chunk)
{
    append_word(out, chunk->length);
    text_append_bytes(out, type, 4);
    text_append_bytes(out, chunk->text, chunk->length);
}

const char *gltf_save(gltf_writer *file, const char *name, const char *format, ...)
{
    enum { HEADERS = 28 };
    sandbox *box = file->box;
    const bool is_binary = text_ends_with_nocase(name, ".glb");
    va_list arguments;
    va_start(arguments, format);
    text_builder json = { .memory = box->memory }, whole = json;
    text_appendf(&json,
                 "{'asset':{'version':'2.0'},'buffers':[{%s'byteLength':%zu}],\n'bufferViews':[%s],"
                 "'accessors':[%s],\n%s}",
                 is_binary ? "" : "'uri':'the%20data.bin',", file->bytes.length,
                 text_of(&file->views), text_of(&file->accessors),
                 arena_vprintf(box->memory, format, arguments));
    va_end(arguments);
    for (char *quote = json.text; (quote = strchr(quote, '\''));)
        *quote = '"';
    if (!is_binary) {
        sandbox_write_bytes(box, "the data.bin", file->bytes.text, file->bytes.length);
        return sandbox_write(box, name, "%s", json.text);
    }
    pad(&json);
    text_append(&whole, "glTF");
    append_word(&whole, 2);
    append_word(&whole, HEADERS + json.length + file->bytes.length);
    append_chunk(&whole, "JSON", &json);
    append_chunk(&whole, "BIN", &file->bytes);
    return sandbox_write_bytes(box, name, whole.text, whole.length);
}
