/* Writes models, loads them, and looks at the triangles that a scene would draw. */
#pragma once

#include "scene/scene.h"
#include "support/sandbox.h"

#include <stdlib.h>

#define ANIMATION(type, object, fields) \
    "<animation><type>" type "</type><object-name>" object "</object-name>" fields "</animation>"
#define WHEN(path) "<condition><property>" path "</property></condition>"
#define SUB_MODEL(path, fields) "<model><path>" path "</path>" fields "</model>"
#define ALONG(axis) "<axis><" axis ">1</" axis "></axis>"
#define BY(path) "<property>" path "</property>"

#define assert_at(point, want_x, want_y, want_z)  \
    do {                                          \
        const dvec3 found_point = (point);        \
        assert_near(found_point.x, want_x, 1e-4); \
        assert_near(found_point.y, want_y, 1e-4); \
        assert_near(found_point.z, want_z, 1e-4); \
    } while (0)

typedef struct rig {
    sandbox *box;
    prop *properties;
    scene *world;
    scene_moment moment;
    frustum volume; /* with no planes, everything */
    draw_list list;
    bool thorough;
} rig;

/* One AC3D object: a triangle that faces up, with corners at `at` and 1 m east and north of it. */
static inline const char *ac_triangle(arena *memory, const char *name, dvec3 at, int material_index,
                                      int kids)
{
    return arena_printf(memory,
                        "OBJECT poly\nname \"%s\"\nloc %g %g %g\nnumvert 3\n0 0 0\n1 0 0\n0 0 -1\n"
                        "numsurf 1\nSURF 0x0\nmat %d\nrefs 3\n0 0 0\n1 1 0\n2 0 1\nkids %d\n",
                        name, at.x, at.z, -at.y, material_index, kids);
}

/* Material 0 is red and matt, and 1 is blue and shiny. */
static inline void write_ac(sandbox *box, const char *name, int count, const char *objects)
{
    sandbox_write(box, name,
                  "AC3Db\n"
                  "MATERIAL red rgb 1 0 0 amb 1 1 1 emis 0 0 0 spec 0 0 0 shi 0 trans 0\n"
                  "MATERIAL blue rgb 0 0 1 amb 1 1 1 emis 0 0 0 spec 1 1 1 shi 64 trans 0\n"
                  "OBJECT world\nkids %d\n%s",
                  count, objects);
}

/* one.ac holds "a" at the origin; two.ac also holds "b" at x = 10. */
static inline rig *rig_create(void **state)
{
    sandbox *box = *state;
    rig *self = ARENA_NEW(box->memory, rig);
    *self = (rig){ .box = box,
                   .properties = prop_tree_create(box->memory),
                   .moment.view = DMAT4_IDENTITY,
                   .list.memory = box->memory };
    const char *a = ac_triangle(box->memory, "a", (dvec3){ 0, 0, 0 }, 0, 0);
    const char *b = ac_triangle(box->memory, "b", (dvec3){ 10, 0, 0 }, 0, 0);
    write_ac(box, "one.ac", 1, a);
    write_ac(box, "two.ac", 2, arena_printf(box->memory, "%s%s", a, b));
    static const char *const effects[] = { "own.eff", "Effects/model-default.eff",
                                           "Effects/light-spot.eff" };
    for (size_t i = 0; i < COUNT_OF(effects); i++)
        sandbox_write_xml(box, effects[i],
                          "<technique><pass><name>empty</name></pass></technique>");
    box->roots.pipeline = box->folder;
    return self;
}

static inline scene *rig_try(rig *self, const char *xml)
{
    const char *path = sandbox_write_xml(self->box, "model.xml", "%s", xml);
    self->world = scene_load(&self->box->load, &(scene_desc){ .paths = { &path, 1, 1 },
                                                              .properties = self->properties,
                                                              .thorough = self->thorough });
    return self->world;
}

static inline size_t rig_collect(rig *self, scene_selection selection)
{
    scene_collect(self->world, &self->volume, selection, &self->list);
    return self->list.ranges.count;
}

/* Returns how many parts are shown. */
static inline size_t rig_frame(rig *self)
{
    scene_update(self->world, &self->moment);
    return rig_collect(self, SCENE_VISIBLE);
}

static inline size_t rig_load(rig *self, const char *xml)
{
    if (!rig_try(self, xml))
        expect_quiet(self->box);
    assert_non_null(self->world);
    return rig_frame(self);
}

static inline size_t rig_set(rig *self, const char *path, double value)
{
    prop_set_double(prop_make(self->properties, path), value);
    return rig_frame(self);
}

static inline size_t rig_at_time(rig *self, double time)
{
    self->moment.time = time;
    return rig_frame(self);
}

static inline size_t rig_look(rig *self, dvec3 eye, dvec3 forward)
{
    self->moment.eye = eye;
    self->moment.view = dmat4_look(eye, forward, (dvec3){ 0, 0, 1 });
    return rig_frame(self);
}

/* Keeps what lies between two values of x. */
static inline void rig_keep_slab(rig *self, double west, double east)
{
    self->volume = (frustum){ { { { 1, 0, 0 }, -west }, { { -1, 0, 0 }, east } }, 2 };
}

static inline const draw_item *first_item(const rig *self)
{
    assert_true(self->list.items.count > 0);
    if (!self->list.items.items || !self->list.ranges.items)
        abort(); /* for the analyser, which does not know that a failed assertion ends a test */
    return self->list.items.items;
}

static inline const vertex *item_vertex(const rig *self, const draw_item *item, uint32_t range,
                                        uint32_t index)
{
    const geometry_data *data = geometry_contents(item->geometry);
    const uint32_t first = self->list.ranges.items[item->first_range + range].first;
    return &data->vertices[data->indices[first + index]];
}

/* In the world: a corner of the first item's first part. */
static inline dvec3 rig_corner(const rig *self, uint32_t index)
{
    const draw_item *item = first_item(self);
    return dmat4_point(item->world, dvec3_from(item_vertex(self, item, 0, index)->position));
}

static inline dbox rig_bounds(const rig *self)
{
    return scene_measure(self->world).bounds;
}
