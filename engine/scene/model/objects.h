/* Makes nodes of a geometry file's objects, and gives each the effect that its model XML names. */
#pragma once

#include "scene/model/reader.h"

/* `xml` is NULL for a geometry file that is used by itself. */
void objects_add(model_reader *reader, model_node *parent, const mesh_object *root,
                 const model_file *file, const prop *xml);
