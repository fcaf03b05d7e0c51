#include "scene/lamp.h"

/* What share of white a lamp may still give where its reach ends: if we choose that, and if the
 * file does. */
static const double faintest = 1.0 / 256, faintest_at_range = 1.0 / 32;

/* Blinn's lighting has no exposure. There the lamp gives I / (pi d^2) of white from afar, as it
 * would at an exposure of 1, and never more than white. */
void lamp_make_physical(lamp_values *values, dvec3 color, physical_lamp source)
{
    const double quadratic = M_PI / dmax(source.candela, 1e-30);
    const double far = values->far_m > 0 ? values->far_m : sqrt(1 / (faintest * quadratic));
    const double half_bright =
        (source.inner_cutoff_deg + values->cutoff_deg) / 2 * RADIANS_PER_DEGREE;
    values->physical = source;
    values->diffuse = values->specular = color;
    values->far_m = far;
    values->attenuation = (dvec3){ 1, 0, dmax(quadratic, 1 / (faintest_at_range * far * far)) };
    if (values->kind == LAMP_SPOT)
        values->exponent = log(0.5) / log(dclamp(cos(half_bright), 1e-6, 1 - 1e-6));
}
