/* Writes the copy of a glTF file that Assimp reads. It holds only what has been checked, its
 * attributes are floats, and each node is named by its index, since Assimp links joints by name. */
#include "assets/import/gltf.h"

typedef struct plain_copy {
    importer *job;
    cJSON *root, *buffers, *views, *accessors;
    size_t buffer_count, view_count, accessor_count;
    map widened; /* by accessor, to its replacement's index */
} plain_copy;

static cJSON *add_object(cJSON *array)
{
    cJSON *added = cJSON_CreateObject();
    cJSON_AddItemToArray(array, added);
    return added;
}

/* `names` has a blank after each. */
static cJSON *copy_members(cJSON *to, const cJSON *from, const char *names)
{
    for (; *names; names = strchr(names, ' ') + 1) {
        char name[32] = { 0 };
        memcpy(name, names, strcspn(names, " "));
        if (json_at(from, name))
            cJSON_AddItemToObject(to, name, cJSON_Duplicate(json_at(from, name), true));
    }
    return to;
}

static cJSON *copy_list(plain_copy *out, const char *list, const char *names, size_t *count)
{
    cJSON *array = cJSON_AddArrayToObject(out->root, list);
    const json_list *items = gltf_list(out->job->gltf, list);
    ARRAY_EACH(item, items)
        copy_members(add_object(array), *item, names);
    *count = items->count;
    return array;
}

static void add_buffer(plain_copy *out, file_bytes contents)
{
    const char *name = arena_printf(out->job->scratch.memory, "%zu.bin", out->buffer_count++);
    cJSON *buffer = add_object(out->buffers);
    cJSON_AddStringToObject(buffer, "uri", name);
    cJSON_AddNumberToObject(buffer, "byteLength", (double)contents.size);
    import_offer_file(out->job, name, contents);
}

/* Returns the new accessor's index. */
static double add_floats(plain_copy *out, float *values, size_t count, size_t width)
{
    static const char *const types[] = { [2] = "VEC2", [3] = "VEC3", [4] = "VEC4", [16] = "MAT4" };
    const size_t size = count * width * sizeof *values;
    cJSON *view = add_object(out->views), *accessor = add_object(out->accessors);
    cJSON_AddNumberToObject(view, "buffer", (double)out->buffer_count);
    cJSON_AddNumberToObject(view, "byteLength", (double)size);
    add_buffer(out, (file_bytes){ (char *)values, size });
    cJSON_AddNumberToObject(accessor, "bufferView", (double)out->view_count++);
    cJSON_AddNumberToObject(accessor, "componentType", GLTF_FLOAT);
    cJSON_AddNumberToObject(accessor, "count", (double)count);
    cJSON_AddStringToObject(accessor, "type", types[width]);
    return (double)out->accessor_count++;
}

/* The index of an accessor with the same values, as `width` floats each. */
static double as_floats(plain_copy *out, const cJSON *index, size_t width)
{
    gltf *file = out->job->gltf;
    const cJSON *accessor = gltf_item(file, "accessors", index);
    if (json_size(accessor, "componentType") == GLTF_FLOAT && gltf_components(accessor) == width &&
        json_at(accessor, "bufferView") && !json_at(accessor, "sparse"))
        return index->valuedouble;
    const uintptr_t key[] = { (uintptr_t)accessor, width };
    void **slot = map_slot_bytes(file->memory, &out->widened, key, sizeof key);
    if (!*slot) {
        const double added = add_floats(out, gltf_floats(file, file->memory, accessor, width),
                                        json_size(accessor, "count"), width);
        *slot = arena_copy(file->memory, &added, sizeof added);
    }
    return *(const double *)*slot;
}

static void add_primitive(plain_copy *out, cJSON *primitives, const cJSON *given)
{
    static const struct {
        const char *name;
        size_t width; /* 0: as it is */
    } kept[] = { { "POSITION", 3 },   { "NORMAL", 3 },     { "COLOR_0", 4 },
                 { "TEXCOORD_0", 2 }, { "TEXCOORD_1", 2 }, { "TEXCOORD_2", 2 },
                 { "TEXCOORD_3", 2 }, { "JOINTS_0", 0 },   { "WEIGHTS_0", 4 } };
    cJSON *primitive = copy_members(add_object(primitives), given, "indices mode ");
    cJSON *attributes = cJSON_AddObjectToObject(primitive, "attributes"), *packed = NULL;
    const cJSON *draco = json_at(given, GLTF_DRACO);
    if (draco) {
        cJSON *extension = cJSON_AddObjectToObject(cJSON_AddObjectToObject(primitive, "extensions"),
                                                   draco->string);
        packed =
            cJSON_AddObjectToObject(copy_members(extension, draco, "bufferView "), "attributes");
    }
    for (size_t i = 0; i < COUNT_OF(kept); i++) {
        const cJSON *index = json_at(json_at(given, "attributes"), kept[i].name);
        const cJSON *slot = json_at(json_at(draco, "attributes"), kept[i].name);
        if (index && slot)
            cJSON_AddNumberToObject(packed, kept[i].name, slot->valuedouble);
        if (index)
            cJSON_AddNumberToObject(attributes, kept[i].name,
                                    slot || !kept[i].width ? index->valuedouble
                                                           : as_floats(out, index, kept[i].width));
    }
}

static void add_meshes(plain_copy *out)
{
    cJSON *meshes = cJSON_AddArrayToObject(out->root, "meshes");
    const json_list *given = gltf_list(out->job->gltf, "meshes");
    bool has_morphs = false;
    ARRAY_EACH(item, given) {
        cJSON *made = add_object(meshes), *primitives = cJSON_AddArrayToObject(made, "primitives");
        cJSON_AddStringToObject(made, "name", json_text(*item, "name", ""));
        for (const cJSON *primitive = json_at(*item, "primitives")->child; primitive;
             primitive = primitive->next) {
            add_primitive(out, primitives, primitive);
            has_morphs |= json_at(primitive, "targets") != NULL;
        }
    }
    if (has_morphs)
        diag_note(out->job->load->diags, out->job->at, "morph targets are skipped");
}

static void add_skins(plain_copy *out)
{
    cJSON *skins = cJSON_AddArrayToObject(out->root, "skins");
    const json_list *given = gltf_list(out->job->gltf, "skins");
    ARRAY_EACH(item, given) {
        const cJSON *matrices = json_at(*item, "inverseBindMatrices");
        const size_t count = matrices ? 0 : (size_t)cJSON_GetArraySize(json_at(*item, "joints"));
        float *identities = ARENA_ARRAY(out->job->scratch.memory, float, 16 * count);
        for (size_t i = 0; i < count; i++)
            dmat4_store(&DMAT4_IDENTITY, identities + 16 * i);
        cJSON_AddNumberToObject(
            copy_members(add_object(skins), *item, "joints "), "inverseBindMatrices",
            matrices ? as_floats(out, matrices, 16) : add_floats(out, identities, count, 16));
    }
}

void gltf_offer_plain(importer *job)
{
    gltf *file = job->gltf;
    plain_copy out = { .job = job,
                       .root = copy_members(cJSON_CreateObject(), file->root, "extensionsUsed ") };
    cJSON_AddStringToObject(cJSON_AddObjectToObject(out.root, "asset"), "version", "2.0");
    cJSON_AddNumberToObject(out.root, "scene", 0);
    copy_members(add_object(cJSON_AddArrayToObject(out.root, "scenes")), gltf_scene(file),
                 "nodes ");
    out.buffers = cJSON_AddArrayToObject(out.root, "buffers");
    ARRAY_EACH(contents, &file->buffers)
        add_buffer(&out, *contents);
    out.views =
        copy_list(&out, "bufferViews", "buffer byteOffset byteLength byteStride ", &out.view_count);
    out.accessors = copy_list(&out, "accessors",
                              "bufferView byteOffset componentType normalized count type sparse ",
                              &out.accessor_count);
    size_t node_count = 0, number = 0;
    const cJSON *nodes = copy_list(
        &out, "nodes", "children mesh skin matrix translation rotation scale ", &node_count);
    for (cJSON *node = nodes->child; node; node = node->next)
        cJSON_AddStringToObject(node, "name", arena_printf(file->memory, "%zu", number++));
    add_meshes(&out);
    add_skins(&out);

    char *text = cJSON_PrintUnformatted(out.root);
    import_offer_file(job, GLTF_PLAIN_NAME,
                      (file_bytes){ arena_string(file->memory, text), strlen(text) });
    cJSON_free(text);
    cJSON_Delete(out.root);
}
