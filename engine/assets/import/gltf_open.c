/* Opens a .gltf or .glb file. */
#include "assets/import/gltf.h"

enum { GLB_HEADER = 12, CHUNK_HEADER = 8 };

static size_t word_at(const char *bytes)
{
    const uint8_t *word = (const uint8_t *)bytes;
    return word[0] | (size_t)word[1] << 8 | (size_t)word[2] << 16 | (size_t)word[3] << 24;
}

static bool split_chunks(importer *job, file_bytes contents, file_bytes *json, file_bytes *binary)
{
    if (word_at(contents.data + 4) != 2)
        return import_fail(job, "the file is glTF %zu, and only glTF 2 is read",
                           word_at(contents.data + 4));
    const size_t end = word_at(contents.data + 8);
    if (end > contents.size)
        return import_fail(job, "the file is cut short: it has %zu bytes of %zu", contents.size,
                           end);
    for (size_t at = GLB_HEADER; at + CHUNK_HEADER <= end;) {
        const char *type = contents.data + at + 4;
        const file_bytes chunk = { contents.data + at + CHUNK_HEADER, word_at(contents.data + at) };
        at += CHUNK_HEADER + chunk.size;
        if (at > end)
            return import_fail(job, "a chunk runs past the end of the file");
        if (memcmp(type, "JSON", 4) == 0)
            *json = (file_bytes){ arena_substring(job->scratch.memory, chunk.data, chunk.size),
                                  chunk.size };
        else if (memcmp(type, "BIN", 4) == 0)
            *binary = chunk;
    }
    return json->data || import_fail(job, "the file has no JSON chunk");
}

static void delete_json(void *root)
{
    cJSON_Delete(root);
}

static cJSON *parse(importer *job, file_bytes raw)
{
    const file_bytes text = text_decode(job->scratch.memory, raw);
    const char *stop = text.data;
    cJSON *root = cJSON_ParseWithOpts(text.data, &stop, true);
    arena_defer(job->scratch.memory, delete_json, root);
    if (cJSON_IsObject(root))
        return root;
    job->at.line = 1;
    for (const char *letter = text.data; letter < stop && *letter; letter++)
        job->at.line += *letter == '\n';
    import_fail(job, "this is not valid JSON, as a glTF file must be");
    return NULL;
}

const cJSON *gltf_scene(gltf *file)
{
    const json_list *scenes = gltf_list(file, "scenes");
    return scenes->count ? scenes->items[json_size(file->root, "scene")] : NULL;
}

bool gltf_open(importer *job, file_bytes contents)
{
    const bool is_binary = contents.size >= GLB_HEADER && memcmp(contents.data, "glTF", 4) == 0;
    file_bytes json = is_binary ? (file_bytes){ 0 } : contents, binary = { 0 };
    if (is_binary && !split_chunks(job, contents, &json, &binary))
        return false;
    cJSON *root = parse(job, json);
    if (!root)
        return false;
    if (!text_starts_with(json_text(root, "asset/version", ""), "2."))
        return import_fail(job, "asset.version is not 2.0, and only glTF 2 is read");
    job->gltf = ARENA_NEW(job->scratch.memory, gltf);
    *job->gltf = (gltf){ .root = root, .memory = job->scratch.memory };
    return gltf_check_schema(job) && gltf_read_buffers(job, binary) && gltf_check_contents(job);
}
