#include "views/face_store.h"

/* A cube texture has no room for the guard band. Six textures keep it, to filter across the edge.
 */
bool face_store_take(face_store *store, gpu_device *device, int face, const drawn_texture *drawn,
                     bool has_six_textures)
{
    const int guard =
        has_six_textures ? 0 : (int)(drawn->side * (1 - drawn->inner_share) / 2 + 0.25);
    const int side = drawn->side - 2 * guard;
    const GLenum kind = has_six_textures ? GL_TEXTURE_2D : GL_TEXTURE_CUBE_MAP;
    sheet *into = has_six_textures ? &store->textures[face] : &store->cube;
    const texture_layout layout = {
        kind, drawn->format, side, side, has_six_textures ? 1 : CUBE_FACE_COUNT, 1
    };
    if (!sheet_prepare(into, device, layout))
        return false;
    gpu_settle(device);
    glCopyImageSubData(drawn->name, GL_TEXTURE_2D, 0, guard, guard, 0, into->storage.name, kind, 0,
                       0, 0, has_six_textures ? 0 : face, side, side, 1);
    store->inner_share = drawn->inner_share;
    return true;
}

void face_store_project(const face_store *store, projector *lens, frame *now)
{
    builtin_textures *textures = &now->painter->textures;
    textures->cube = store->cube.storage.name;
    for (int face = 0; face < CUBE_FACE_COUNT; face++)
        textures->faces[face] = store->textures[face].storage.name;
    projector_draw(lens, now, store->inner_share);
    textures->cube = 0;
    for (int face = 0; face < CUBE_FACE_COUNT; face++)
        textures->faces[face] = 0;
}

void face_store_free(face_store *store)
{
    sheet_free(&store->cube);
    sheet_free(&store->projected);
    for (int face = 0; face < CUBE_FACE_COUNT; face++)
        sheet_free(&store->textures[face]);
}
