/* Reads model files into nodes, each file once. */
#pragma once

#include "scene/model/reader.h"

typedef struct model_library {
    model_reader *reader;
    map models;         /* by file and overlay */
    map geometry_files; /* by path */
    map found_files;    /* by name and folder */
    size_t nodes_made;
    ARRAY(prop *) settings; /* <properties> blocks, inner ones first */
} model_library;

/* A geometry file or model XML. NULL after an error. */
const model_node *library_read(model_library *library, const char *path);
