/* Anything built from files: shared by key, freed with its last user, and built again when one of
 * its files changes. A rebuild makes the new body whole and then swaps; if it fails, the old body
 * stays. Users keep the resource, not its body, and compare `generation` to notice a swap. */
#pragma once

#include "base/loader.h"

typedef struct resource_cache resource_cache;
typedef struct resource resource;

typedef struct resource_type {
    const char *name;
    /* Copies a request, with all that it points to, so that it can be built again later. */
    void *(*keep_request)(arena *memory, const void *request);
    /* Builds a body in `load->memory`, or reports why not and returns NULL. `self->body` is still
     * the old one. The loader is valid during the call only. */
    void *(*build)(const loader *load, const resource *self);
} resource_type;

struct resource {
    const void *request;
    void *body; /* NULL if no build has succeeded */
    unsigned generation;
};

/* Builds take their diagnostics, roots and workers from `base`. It must outlive every user. */
resource_cache *resource_cache_create(const loader *base);

/* A loader for work that a resource puts off, such as linking. It watches no files. */
loader resource_cache_loader(resource_cache *cache, arena *memory);

/* The resource of that type and key, held until `load->memory` is destroyed. Never NULL. If it has
 * no body, its errors are reported again and the caller is rebuilt when its files change. */
resource *resource_acquire(const loader *load, const resource_type *type, const char *key,
                           const void *request);

/* The files whose change rebuilds it, for work that was put off to add to. */
file_watch *resource_watch(const resource *held);

/* Rebuilds what has changed on disk. Returns how many builds it tried. */
size_t resource_cache_reload(resource_cache *cache);

/* Sends the errors of every resource in use whose latest build failed. */
void resource_cache_errors(const resource_cache *cache, diag_sink *to);

/* Grows whenever a body is swapped. */
unsigned resource_cache_generation(const resource_cache *cache);

/* How many builds of that type, by name, have been tried. */
size_t resource_cache_builds(const resource_cache *cache, const char *type_name);
