/* Animations that show and hide: select, noshadow, range, timed, and the mouse targets. */
#include "scene/animations/animation.h"

/* select */

static animation_role read_select(animation *self, const animation_source *source)
{
    if (!prop_child(source->block, "condition", 0))
        return ROLE_REMOVES;
    return self->condition ? ROLE_GATES : ROLE_GROUPS;
}

void update_select(joint *self, const scene_moment *moment)
{
    (void)moment;
    self->shows = condition_holds(self->animation->condition);
}

const animation_type select_animation = {
    .name = "select", .fields = "", .read = read_select, .update = update_select
};

const animation *animation_select(const model_reader *reader, const expression *condition)
{
    const animation select = { .type = &select_animation,
                               .role = ROLE_GATES,
                               .condition = condition };
    return condition ? arena_copy(reader->load.memory, &select, sizeof select) : NULL;
}

/* noshadow */

static animation_role read_noshadow(animation *self, const animation_source *source)
{
    (void)source;
    return self->condition ? ROLE_GATES : ROLE_DROPS_SHADOW;
}

static void update_noshadow(joint *self, const scene_moment *moment)
{
    (void)moment;
    self->casts = condition_holds(self->animation->condition); /* as in FlightGear */
}

const animation_type noshadow_animation = {
    .name = "noshadow", .fields = "", .read = read_noshadow, .update = update_noshadow
};

/* range */

typedef struct range_limit {
    const prop *input;
    double factor, offset;
    double fixed; /* with no input, or while it has no value */
} range_limit;

typedef struct range_limits {
    range_limit nearest, farthest;
} range_limits;

static range_limit read_limit(const animation_source *source, const char *end, double fallback)
{
    const model_reader *reader = source->reader;
    arena *scratch = reader->scratch.memory;
    const prop *block = source->block;
    const double factor = read_number(reader, block, arena_printf(scratch, "%s-factor", end), 1);
    return (range_limit){
        .input = read_property(reader, block, arena_printf(scratch, "%s-property", end), NULL),
        .factor = factor,
        .offset = read_number(reader, block, arena_printf(scratch, "%s-offset", end), 0),
        .fixed = read_number(reader, block, arena_printf(scratch, "%s-m", end), fallback) * factor,
    };
}

static double limit_value(const range_limit *limit)
{
    if (!limit->input || prop_type_of(limit->input) == PROP_NONE)
        return limit->fixed;
    return prop_double(limit->input) * limit->factor + limit->offset;
}

static animation_role read_range(animation *self, const animation_source *source)
{
    *NEW_SETTINGS(self, source, range_limits) =
        (range_limits){ read_limit(source, "min", 0), read_limit(source, "max", INFINITY) };
    return ROLE_GATES;
}

static void update_range(joint *self, const scene_moment *moment)
{
    const range_limits *limits = self->animation->settings;
    const dvec3 centre = dmat4_point(&self->space->world, self->centre);
    const double distance = dvec3_length(dvec3_sub(centre, moment->eye));
    self->shows =
        !condition_holds(self->animation->condition) ||
        (distance >= limit_value(&limits->nearest) && distance < limit_value(&limits->farthest));
}

const animation_type range_animation = {
    .name = "range",
    .fields = "min-m min-property min-factor min-offset max-m max-property max-factor max-offset",
    .read = read_range,
    .update = update_range,
};

/* timed */

typedef struct timing {
    ARRAY(span) durations;
    span other_duration; /* of the branches beyond those */
    bool has_personality;
} timing;

typedef struct timed_state {
    double start, end, period, phase;
} timed_state;

static animation_role read_timed(animation *self, const animation_source *source)
{
    const model_reader *reader = source->reader;
    timing *settings = NEW_SETTINGS(self, source, timing);
    settings->other_duration = read_span(reader, source->block, "duration-sec", 1);
    settings->has_personality = prop_get_bool(source->block, "use-personality", false);
    const prop_list fields =
        prop_children_named(reader->scratch.memory, source->block, "branch-duration-sec");
    ARRAY_EACH(field, &fields)
        ARRAY_PUSH(reader->load.memory, &settings->durations, read_span(reader, *field, ".", 1));
    return ROLE_GATES;
}

static double branch_start(const timing *settings, uint64_t seed, uint32_t branch)
{
    static const double shortest = 0.01;
    double start = 0;
    uint32_t listed = 0;
    for (; listed < branch && listed < settings->durations.count; listed++)
        start += dmax(chance_within(settings->durations.items[listed], seed, 2 + listed), shortest);
    return start +
           (branch - listed) * dmax(chance_within(settings->other_duration, seed, 1), shortest);
}

static void update_timed(joint *self, const scene_moment *moment)
{
    const timing *settings = self->animation->settings;
    timed_state *turn = self->state;
    if (self->fresh) {
        turn->start = branch_start(settings, self->seed, self->branch);
        turn->end = branch_start(settings, self->seed, self->branch + 1);
        turn->period = branch_start(settings, self->seed, self->branch_count);
        if (settings->has_personality)
            turn->phase = chance_within((span){ 0, turn->period }, self->seed, 0);
    }
    double into = fmod(moment->time + turn->phase, turn->period);
    into += into < 0 ? turn->period : 0;
    self->shows = into >= turn->start && into < turn->end;
}

const animation_type timed_animation = {
    .name = "timed",
    .fields = "duration-sec branch-duration-sec use-personality",
    .read = read_timed,
    .update = update_timed,
    .state_size = sizeof(timed_state),
    .joint_per_branch = true,
};

/* pick and touch */

bool read_mouse_target(const animation_source *source)
{
    const prop_list proxies =
        prop_children_named(source->reader->scratch.memory, source->block, "proxy-name");
    ARRAY_EACH(field, &proxies) {
        const node_list *found = find_named_objects(source, *field);
        for (size_t i = 0; found && i < found->count; i++)
            found->items[i]->removed = true;
    }
    return prop_get_bool(source->block, "visible", true);
}

static animation_role read_pick(animation *self, const animation_source *source)
{
    (void)self;
    return read_mouse_target(source) ? ROLE_GROUPS : ROLE_REMOVES;
}

const animation_type pick_animation = { .name = "pick", .fields = MOUSE_FIELDS, .read = read_pick };
const animation_type touch_animation = { .name = "touch",
                                         .fields = MOUSE_FIELDS,
                                         .read = read_pick };
