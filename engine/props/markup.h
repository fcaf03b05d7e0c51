/* XML as a stream of tags and text with their lines. The only code that knows libxml2. */
#pragma once

#include "base/file.h"

typedef struct markup_attribute {
    const char *name, *value;
} markup_attribute;

/* Attributes in a namespace are left out. */
typedef struct markup_tag {
    const char *name;
    src_loc at;
    ARRAY(markup_attribute) attributes;
} markup_tag;

/* Each returns false, after an error, to stop the reading. Strings last for the call. */
typedef struct markup_handler {
    bool (*open)(void *user, const markup_tag *tag);
    /* `text` is what follows the last tag, trimmed. It starts on `text_line`. */
    bool (*close)(void *user, const char *text, int text_line);
    void *user;
} markup_handler;

/* Reads bytes in any encoding, and may change them. Touches no other file. False after an error. */
bool markup_read(const char *path, file_bytes bytes, const markup_handler *handler,
                 diag_sink *diags);
