/* Makes a model of one of Stellarium's Scenery3d scenes. */
#pragma once

#include "assets/scenery3d.h"
#include "scene/model/reader.h"

/* In the reader's scratch memory. */
typedef struct scenery_site {
    const scenery *described;
    const mesh_object *ground; /* NULL unless it has a mesh of its own */
    dbox bounds;
    ARRAY(const alpha_rules *) fades;
} scenery_site;

/* Adds what is visible to `contents`. NULL after an error. */
const scenery_site *scenery_add(model_reader *reader, model_node *contents, model_file *file,
                                src_loc named_at);

/* Gives the arranged scene the site's grid and ground. Returns its settings: the place, the date,
 * the camera and the shadows. */
prop *scenery_settle(scene *world, const model_reader *reader, const scenery_site *site);
