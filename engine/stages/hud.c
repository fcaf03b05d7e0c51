/* The hud stage prints lines of text and properties. */
#include "stages/stages.h"
#include "stages/text_panel.h"

#include "base/text.h"

enum { AT_RIGHT = 1, AT_BOTTOM = 2, LETTER_SIZE = 14, DIGITS = 6 };

typedef struct hud_line {
    const char *label;
    const prop *property; /* or NULL */
    int digits;
} hud_line;

typedef struct hud_details {
    ARRAY(hud_line) lines;
    panel_style style;
    text_panel *panel;
} hud_details;

static hud_line read_line(const step_reader *reader, const prop *node)
{
    diag_sink *diags = reader->load->diags;
    fields_check(diags, DIAG_ERROR, node, "label property digits");
    const prop *path = prop_child(node, "property", 0);
    return (hud_line){
        .label = prop_get_string(node, "label", path ? prop_string(path) : prop_string(node)),
        .property = path ? prop_bind(reader->properties, prop_string(path), path->at, diags) : NULL,
        .digits = (int)dclamp(field_number(diags, prop_child(node, "digits", 0), DIGITS), 1, 17),
    };
}

static void read_details(const step_reader *reader, step_decl *decl)
{
    static const keyword corners[] = { { "top-left", 0 },
                                       { "top-right", AT_RIGHT },
                                       { "bottom-left", AT_BOTTOM },
                                       { "bottom-right", AT_BOTTOM | AT_RIGHT },
                                       { NULL, 0 } };
    const loader *load = reader->load;
    hud_details *details = ARENA_NEW(load->memory, hud_details);
    const prop_list lines = prop_children_named(load->memory, reader->node, "line");
    ARRAY_EACH(node, &lines)
        ARRAY_PUSH(load->memory, &details->lines, read_line(reader, *node));
    const unsigned corner =
        field_keyword(load->diags, prop_child(reader->node, "corner", 0), corners, 0);
    const double size = field_number(load->diags, prop_child(reader->node, "size", 0), LETTER_SIZE);
    details->style = (panel_style){ corner & AT_RIGHT, corner & AT_BOTTOM, { 1, 1, 1, 1 } };
    if (decl->material)
        details->panel =
            text_panel_create(load, decl->material, (int)dclamp(size, 6, 128), decl->at);
    decl->details = details;
}

static void run(frame *now, step *work)
{
    const hud_details *details = work->decl->details;
    text_builder *text = work->state;
    text_clear(text);
    ARRAY_EACH(line, &details->lines) {
        const prop_type type = prop_type_of(line->property);
        char number[NUMBER_TEXT_SIZE];
        text_append(text, line->label);
        text_append(text, line->property && *line->label ? " " : "");
        text_append(text, type == PROP_FLOAT || type == PROP_DOUBLE
                              ? text_from_number(number, prop_double(line->property), line->digits)
                              : prop_string(line->property));
        text_append(text, "\n");
    }
    if (details->panel)
        text_panel_draw(details->panel, now, text_of(text), &details->style);
}

static void plan_steps(plan_builder *builder, const step_decl *decl)
{
    arena *memory = builder->load->memory;
    step *work = plan_add_step(builder, decl, run);
    work->writes_color = true;
    work->state = arena_copy(memory, &(text_builder){ .memory = memory }, sizeof(text_builder));
}

const step_type hud_stage = {
    .name = "hud",
    .roles = AS_STAGE,
    .elements = "line corner size",
    .has_fixed_order = true,
    .fixed_order = INFINITY,
    .takes_effect = true,
    .default_effect = TEXT_PANEL_EFFECT,
    .output = OUTPUT_EITHER,
    .read = read_details,
    .plan = plan_steps,
};
