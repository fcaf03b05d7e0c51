/* Writes the studio's shapes as AC3D, and its scene as model XML. */
#include "support/studio.h"

enum { SMOOTH = 0x10, TWO_SIDED = 0x20, SPHERE_RINGS = 12, SPHERE_SECTORS = 24 };

typedef dvec3 face[4];

static void add_object(studio *lab, face *faces, int count, const finish *look, int flags)
{
    text_appendf(&lab->materials,
                 "MATERIAL \"m%d\" rgb %g %g %g amb 1 1 1 emis %g %g %g spec %g %g %g shi %g "
                 "trans %g\n",
                 lab->object_count, look->diffuse.x, look->diffuse.y, look->diffuse.z,
                 look->emission.x, look->emission.y, look->emission.z, look->specular.x,
                 look->specular.y, look->specular.z, look->shininess, look->transparency);
    text_builder *text = &lab->objects;
    text_appendf(text, "OBJECT poly\nname \"%s\"\n", look->name ? look->name : "shape");
    if (look->texture)
        text_appendf(text, "texture \"%s\"\n", look->texture);

    /* Smoothing goes by shared vertices, so a corner names the first vertex at its place. */
    const dvec3 *corners = *faces;
    text_appendf(text, "numvert %d\n", 4 * count);
    for (int i = 0; i < 4 * count; i++)
        text_appendf(text, "%.9g %.9g %.9g\n", corners[i].x, corners[i].z, -corners[i].y);
    text_appendf(text, "numsurf %d\n", count);
    for (int i = 0; i < 4 * count; i++) {
        if (i % 4 == 0)
            text_appendf(text, "SURF 0x%x\nmat %d\nrefs 4\n",
                         flags | (look->two_sided ? TWO_SIDED : 0), lab->object_count);
        int first = 0;
        while (dvec3_length(dvec3_sub(corners[first], corners[i])) > 1e-9)
            first++;
        text_appendf(text, "%d %d %d\n", first, i % 4 == 1 || i % 4 == 2, i % 4 >= 2);
    }
    text_append(text, "kids 0\n");
    lab->object_count++;
}

static void make_face(face corners, dvec3 centre, dvec3 across, dvec3 up)
{
    corners[0] = dvec3_sub(dvec3_sub(centre, across), up);
    corners[1] = dvec3_sub(dvec3_add(centre, across), up);
    corners[2] = dvec3_add(dvec3_add(centre, across), up);
    corners[3] = dvec3_add(dvec3_sub(centre, across), up);
}

void studio_quad(studio *lab, dvec3 centre, dvec3 across, dvec3 up, finish look)
{
    face corners;
    make_face(corners, centre, across, up);
    add_object(lab, &corners, 1, &look, 0);
}

void studio_floor(studio *lab, double half_side, finish look)
{
    studio_quad(lab, ORIGIN, XYZ(half_side, 0, 0), XYZ(0, half_side, 0), look);
}

void studio_box(studio *lab, dvec3 centre, dvec3 half_size, finish look)
{
    const dvec3 axes[] = { { half_size.x, 0, 0 }, { 0, half_size.y, 0 }, { 0, 0, half_size.z } };
    face faces[6];
    for (int i = 0; i < 3; i++) {
        const dvec3 next = axes[(i + 1) % 3], last = axes[(i + 2) % 3];
        make_face(faces[i], dvec3_add(centre, axes[i]), next, last);
        make_face(faces[i + 3], dvec3_sub(centre, axes[i]), last, next);
    }
    add_object(lab, faces, 6, &look, 0);
}

void studio_sphere(studio *lab, dvec3 centre, double radius, finish look)
{
    face faces[SPHERE_RINGS * SPHERE_SECTORS];
    for (int i = 0; i < SPHERE_RINGS * SPHERE_SECTORS; i++) {
        for (int corner = 0; corner < 4; corner++) {
            const int sector = i % SPHERE_SECTORS + (corner == 1 || corner == 2);
            const int ring = i / SPHERE_SECTORS + (corner >= 2);
            const double around = 2 * M_PI * sector / SPHERE_SECTORS;
            const double above = M_PI * ring / SPHERE_RINGS - M_PI / 2;
            const dvec3 way = { cos(around) * cos(above), sin(around) * cos(above), sin(above) };
            faces[i][corner] = dvec3_add(centre, dvec3_scale(way, radius));
        }
    }
    add_object(lab, faces, SPHERE_RINGS * SPHERE_SECTORS, &look, SMOOTH);
}

const char *studio_save_shapes(studio *lab, const char *name)
{
    const char *path =
        sandbox_write(lab->box, name, "AC3Db\n%sOBJECT world\nkids %d\n%s",
                      text_of(&lab->materials), lab->object_count, text_of(&lab->objects));
    text_clear(&lab->materials);
    text_clear(&lab->objects);
    lab->object_count = 0;
    return path;
}

void studio_load(studio *lab, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *elements = arena_vprintf(lab->box->memory, format, arguments);
    va_end(arguments);
    const bool has_shapes = lab->object_count > 0;
    if (has_shapes)
        studio_save_shapes(lab, "scene.ac");
    const char *path = sandbox_write_xml(lab->box, "scene.xml", "%s%s",
                                         has_shapes ? "<path>scene.ac</path>" : "", elements);
    const bool is_loaded = chiaro_load_scene(lab->engine, &path, 1);
    expect_quiet(lab->box);
    assert_true(is_loaded);
}

static void append_triple(text_builder *text, const char *element, const char parts[3], dvec3 value)
{
    const double values[] = { value.x, value.y, value.z };
    text_appendf(text, "<%s>", element);
    for (int i = 0; i < 3; i++)
        text_appendf(text, "<%c>%.9g</%c>", parts[i], values[i], parts[i]);
    text_appendf(text, "</%s>", element);
}

const char *studio_lamp_xml(studio *lab, studio_lamp lamp)
{
    const bool is_spot = dvec3_length(lamp.direction) > 0;
    text_builder text = { .memory = lab->box->memory };
    text_appendf(&text, "<animation><type>light</type><light-type>%s</light-type>",
                 is_spot ? "spot" : "point");
    if (lamp.volume)
        text_appendf(&text, "<object-name>%s</object-name>", lamp.volume);
    append_triple(&text, "position", "xyz", lamp.position);
    append_triple(&text, "ambient", "rgb", lamp.ambient);
    append_triple(&text, "diffuse", "rgb", lamp.diffuse);
    append_triple(&text, "specular", "rgb", lamp.specular);
    append_triple(&text, "attenuation", "clq",
                  dvec3_length(lamp.attenuation) > 0 ? lamp.attenuation : XYZ(1, 0, 0));
    if (is_spot) {
        append_triple(&text, "direction", "xyz", lamp.direction);
        text_appendf(&text, "<cutoff>%g</cutoff><exponent>%g</exponent>", lamp.cutoff_deg,
                     lamp.exponent);
    }
    text_appendf(&text, "<far-m>%g</far-m>", lamp.far > 0 ? lamp.far : 1000);
    text_appendf(&text, "%s</animation>", lamp.elements ? lamp.elements : "");
    return text_of(&text);
}
