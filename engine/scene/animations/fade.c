/* What a Scenery3d material does with the date: it appears, stays and disappears. No model file
 * names these two types. */
#include "scene/animations/animation.h"
#include "scene/sun.h"

typedef struct fade {
    alpha_rules rules;
    const prop *date, *longitude;
} fade;

static double ramp(double day, double from, double to)
{
    return day >= to ? 1 : day <= from ? 0 : (day - from) / (to - from);
}

double fade_visibility(const alpha_rules *rules, double julian_date)
{
    const double *dates = rules->fade_dates;
    return dmin(ramp(julian_date, dates[0], dates[1]), ramp(-julian_date, -dates[3], -dates[2]));
}

/* With no date, everything is there. */
static double visibility_now(const joint *self)
{
    const fade *settings = self->animation->settings;
    double days;
    return sun_read_date(prop_string(settings->date), prop_double(settings->longitude), &days)
               ? 1
               : fade_visibility(&settings->rules, JULIAN_DATE_OF_DAY_0 + days);
}

static void update_presence(joint *self, const scene_moment *moment)
{
    (void)moment;
    self->shows = visibility_now(self) > 0;
}

static void update_opacity(joint *self, const scene_moment *moment)
{
    (void)moment;
    const double visibility = visibility_now(self);
    self->restyled |= visibility != self->value;
    self->value = visibility;
}

static void dress(const joint *self, outfit *worn)
{
    if (self->value >= 1)
        return;
    worn->colors.diffuse[3] *= (float)self->value;
    worn->look.colors = &worn->colors;
    worn->look.blended = true;
}

model_node *animation_add_fade(const model_reader *reader, model_node *parent,
                               const alpha_rules *rules)
{
    static const animation_type presence = { .name = "presence", .update = update_presence };
    static const animation_type opacity = { .name = "opacity",
                                            .update = update_opacity,
                                            .dress = dress };
    arena *memory = reader->load.memory;
    fade *settings = ARENA_NEW(memory, fade);
    *settings = (fade){ *rules, prop_make(reader->properties, "/rendering/sun/date"),
                        prop_make(reader->properties, "/position/longitude-deg") };
    animation *pair = ARENA_ARRAY(memory, animation, 2);
    pair[0] = (animation){ &presence, ROLE_GATES, .settings = settings };
    pair[1] = (animation){ &opacity, ROLE_DRESSES, .settings = settings };

    model_node *gate = node_add(reader->scratch.memory, parent);
    model_node *dresser = node_add(reader->scratch.memory, gate);
    gate->animation = &pair[0];
    dresser->animation = &pair[1];
    return dresser;
}
