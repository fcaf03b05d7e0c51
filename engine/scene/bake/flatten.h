/* Turns the nodes of loaded models into a scene's joints, batches and lamps. */
#pragma once

#include "scene/contents.h"

/* Failure shows in `reader->failed`. */
void flatten_models(scene *world, model_reader *reader, const model_node *root);
