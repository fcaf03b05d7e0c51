#include "gpu/depth.h"

#include <math.h>

static double distance_of_reversed(const depth_encoding *scale, double reversed)
{
    return scale->far * scale->near / (scale->near + reversed * (scale->far - scale->near));
}

static double octaves(const depth_encoding *scale, double distance)
{
    return log2(1 + distance / scale->near);
}

double depth_from_standard(const depth_encoding *scale, double standard)
{
    if (scale->mode != DEPTH_LOGARITHMIC)
        return scale->mode == DEPTH_REVERSED ? 1 - standard : standard;
    return octaves(scale, distance_of_reversed(scale, 1 - standard)) / octaves(scale, scale->far);
}

double depth_to_distance(const depth_encoding *scale, double stored)
{
    if (scale->mode == DEPTH_LOGARITHMIC)
        return scale->near * (exp2(stored * octaves(scale, scale->far)) - 1);
    return distance_of_reversed(scale, scale->mode == DEPTH_REVERSED ? stored : 1 - stored);
}

void depth_encoding_store(const depth_encoding *scale, float out[4])
{
    const double share = scale->near / (scale->far - scale->near);
    out[0] = (float)share;
    out[1] = (float)(share * scale->far);
    out[2] = (float)(1 / scale->near);
    out[3] = (float)(1 / octaves(scale, scale->far));
}
