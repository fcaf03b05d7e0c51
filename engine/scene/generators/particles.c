/* A particle is a function of its number and its age, so nothing accumulates from frame to frame:
 * a steady source gives the same picture at a time however that time was reached. */
#include "scene/generators/particles.h"

enum { MOST_PARTICLES = 4096, MOST_IN_SCENE = 1 << 20, FLIGHT_STEPS = 16 };

/* Which of a particle's random numbers decides what. */
enum { DRAW_DISTANCE, DRAW_BEARING, DRAW_THETA, DRAW_PHI, DRAW_SPEED, DRAW_SPIN };

typedef struct particle {
    double born, life, spin;
    dvec3 position, velocity; /* at birth: in the world, unless the system is local */
} particle;

typedef struct emitter {
    const particle_system *system;
    uint64_t seed;
    bool is_running;
    double last_time;
    double rate, since, count_then; /* it had emitted `count_then` when the rate last changed */
    ARRAY(particle) particles;      /* oldest first */
    quad_list quads;
} emitter;

void *particles_start(const generator *self, arena *memory, uint64_t seed)
{
    emitter *source = ARENA_NEW(memory, emitter);
    *source =
        (emitter){ .system = (const particle_system *)self, .seed = seed, .quads.memory = memory };
    ++*source->system->emitter_count;
    return source;
}

/* Birth */

static dvec3 along_path(const particle_system *system, double distance)
{
    const dvec3 *corners = system->corners.items;
    for (size_t i = 1; i < system->corners.count; i++) {
        const dvec3 side = dvec3_sub(corners[i], corners[i - 1]);
        if (distance <= dvec3_length(side))
            return dvec3_add(corners[i - 1], dvec3_scale(dvec3_unit(side), distance));
        distance -= dvec3_length(side);
    }
    return *ARRAY_LAST(&system->corners);
}

static dvec3 birthplace(const particle_system *system, uint64_t seed)
{
    if (system->placer == PLACER_SEGMENTS && system->corners.count)
        return along_path(system,
                          chance_within((span){ 0, system->path_length }, seed, DRAW_DISTANCE));
    if (system->placer != PLACER_SECTOR)
        return (dvec3){ 0, 0, 0 };
    const span radii = system->sector_radius;
    const double radius = sqrt(chance_within(
        (span){ radii.low * radii.low, radii.high * radii.high }, seed, DRAW_DISTANCE));
    const double angle = chance_within(system->sector_angle, seed, DRAW_BEARING);
    return (dvec3){ radius * cos(angle), radius * sin(angle), 0 };
}

static particle launch(const particle_system *system, uint64_t seed, const dmat4 *world)
{
    const double theta = chance_within(system->theta, seed, DRAW_THETA);
    const double phi = chance_within(system->phi, seed, DRAW_PHI);
    const double speed =
        driver_value(&system->speed, seed) +
        chance_within((span){ -system->speed_spread, system->speed_spread }, seed, DRAW_SPEED);
    particle made = {
        .spin = chance_within(system->spin, seed, DRAW_SPIN),
        .position = birthplace(system, seed),
        .velocity =
            dvec3_scale((dvec3){ sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta) }, speed),
    };
    if (!system->is_local) {
        made.position = dmat4_point(world, made.position);
        made.velocity = dmat4_direction(world, made.velocity);
    }
    return made;
}

static double count_at(const emitter *source, double time)
{
    return source->count_then + source->rate * (time - source->since);
}

static void retire(emitter *source, double time)
{
    size_t kept = 0;
    ARRAY_EACH(old, &source->particles)
        if (time < old->born + old->life)
            source->particles.items[kept++] = *old;
    source->particles.count = kept;
}

static void emit(emitter *source, const dmat4 *world, double time)
{
    const particle_system *system = source->system;
    const double life = dmax(driver_value(&system->life, source->seed), 1e-3);
    const double wanted =
        condition_holds(system->condition) ? driver_value(&system->rate, source->seed) : 0;
    const double share = dmin(MOST_PARTICLES, MOST_IN_SCENE / (double)*system->emitter_count);
    const double rate = dclamp(wanted, 0, share / life);

    /* After a jump in time, it is as if it had always run as it does now. */
    if (!source->is_running || time < source->last_time || time - source->last_time > life) {
        source->particles.count = 0;
        source->since = source->count_then = 0;
        source->last_time = time - life;
    } else if (rate != source->rate) {
        source->count_then = count_at(source, source->last_time);
        source->since = source->last_time;
    }
    source->rate = rate;
    source->is_running = true;
    retire(source, time);

    const size_t room = (size_t)(rate * life) + 2;
    ARRAY_RESERVE(source->quads.memory, &source->particles, room);
    quads_reserve(&source->quads, room, true);
    const double before = floor(count_at(source, source->last_time));
    const double due = dclamp(floor(count_at(source, time)) - before, 0, MOST_PARTICLES);
    for (int i = 1; i <= due && source->particles.count <= MOST_PARTICLES; i++) {
        const double number = before + i;
        const uint64_t index = (uint64_t)(int64_t)dclamp(number, -0x1p62, 0x1p62);
        particle made = launch(system, chance_bits(source->seed, index), world);
        made.born = source->since + (number - source->count_then) / rate;
        made.life = life;
        ARRAY_PUSH(source->quads.memory, &source->particles, made);
    }
    source->last_time = time;
}

/* Flight */

static dvec3 wind_velocity(const particle_system *system)
{
    const double metres_per_second = prop_double(system->wind_speed) * 1852 / 3600;
    const double from = prop_double(system->wind_heading) * RADIANS_PER_DEGREE;
    return dvec3_scale((dvec3){ sin(from), cos(from), 0 }, -metres_per_second);
}

/* Drag is taken at the end of each step, which is stable however light the particle is. */
static dvec3 travel(const particle_system *system, dvec3 velocity, dvec3 wind, double age)
{
    const double step = age / FLIGHT_STEPS;
    const double linear = 1 + system->linear_drag * step, square = system->square_drag * step;
    dvec3 through_fluid = dvec3_sub(velocity, wind), distance = dvec3_scale(wind, age);
    for (int i = 0; i < FLIGHT_STEPS; i++) {
        const dvec3 undamped = dvec3_sub(through_fluid, (dvec3){ 0, 0, system->down * step });
        const double kept =
            2 / (linear + sqrt(linear * linear + 4 * square * dvec3_length(undamped)));
        const dvec3 next = dvec3_scale(undamped, kept);
        /* The trapezoid rule where there is little drag; the new speed where there is much. */
        const dvec3 mean = dvec3_add(next, dvec3_scale(dvec3_sub(through_fluid, next), kept / 2));
        distance = dvec3_add(distance, dvec3_scale(mean, step));
        through_fluid = next;
    }
    return distance;
}

/* What all of a system's particles share in one frame. */
typedef struct particle_view {
    const scene_moment *moment;
    const dmat4 *world;
    dmat4 from_world;
    dvec3 right, up; /* in the system's space */
    dvec3 wind;
    double first[PARTICLE_CHANNELS], last[PARTICLE_CHANNELS];
} particle_view;

static void face_viewer(particle_view *view, dvec3 place)
{
    view->right = dmat4_direction(&view->from_world, view_axis(view->moment, place, 0));
    view->up = dmat4_direction(&view->from_world, view_axis(view->moment, place, 1));
}

static particle_view view_of(const emitter *source, const dmat4 *world, const scene_moment *moment)
{
    const particle_system *system = source->system;
    particle_view view = { .moment = moment,
                           .world = world,
                           .from_world = dmat4_inverse(world),
                           .right = { 1, 0, 0 },
                           .up = { 0, 1, 0 },
                           .wind = wind_velocity(system) };
    if (system->is_billboard)
        face_viewer(&view, dmat4_column(world, 3));
    for (int i = 0; i < PARTICLE_CHANNELS; i++) {
        view.first[i] = driver_value(&system->first[i], source->seed);
        view.last[i] = driver_value(&system->last[i], source->seed);
    }
    return view;
}

static void draw(emitter *source, const particle *shown, particle_view *view, double age)
{
    const particle_system *system = source->system;
    const dvec3 start =
        system->is_local ? dmat4_point(view->world, shown->position) : shown->position;
    const dvec3 velocity =
        system->is_local ? dmat4_direction(view->world, shown->velocity) : shown->velocity;
    const dvec3 centre =
        dmat4_point(&view->from_world, dvec3_add(start, travel(system, velocity, view->wind, age)));
    if (system->is_billboard && view->moment->is_surround)
        face_viewer(view, dmat4_point(view->world, centre));

    float channels[PARTICLE_CHANNELS];
    for (int i = 0; i < PARTICLE_CHANNELS; i++)
        channels[i] =
            (float)(view->first[i] + (view->last[i] - view->first[i]) * age / shown->life);
    const double side = 2.0 * channels[PARTICLE_SIZE];
    const double c = side * cos(shown->spin * age), s = side * sin(shown->spin * age);
    const dvec3 across = dvec3_add(dvec3_scale(view->right, c), dvec3_scale(view->up, s));
    const dvec3 up = dvec3_sub(dvec3_scale(view->up, c), dvec3_scale(view->right, s));
    const dvec3 corner = dvec3_sub(centre, dvec3_scale(dvec3_add(across, up), 0.5));
    if (isfinite(corner.x + corner.y + corner.z))
        quads_add(&source->quads, &(quad){ corner, across, up, 0, 0, 1, 1, channels });
}

bool particles_update(void *state, const dmat4 *world, const scene_moment *moment, generated *out)
{
    emitter *source = state;
    emit(source, world, moment->time);
    if (!source->particles.count && !source->quads.indices.count)
        return false;
    particle_view view = view_of(source, world, moment);
    quads_clear(&source->quads);
    ARRAY_EACH(shown, &source->particles)
        draw(source, shown, &view, moment->time - shown->born);
    *out = quads_result(&source->quads);
    return true;
}
