/* How a depth buffer stores distance. Effects and shaders are always written for standard depth;
 * the engine converts on the way into the buffer and on the way out. */
#pragma once

typedef enum depth_mode { DEPTH_STANDARD, DEPTH_REVERSED, DEPTH_LOGARITHMIC } depth_mode;

typedef struct depth_encoding {
    depth_mode mode;
    double near, far;
} depth_encoding;

/* What is stored where nothing has been drawn. */
static inline float depth_far_value(depth_mode mode)
{
    return mode == DEPTH_REVERSED ? 0 : 1;
}

/* What is stored for a standard depth from 0 to 1. */
double depth_from_standard(const depth_encoding *scale, double standard);

/* Metres along the view's axis, for a stored value. */
double depth_to_distance(const depth_encoding *scale, double stored);

/* The uniform chiaro_DepthScale. At distance d, reversed depth is y / d - x, and logarithmic depth
 * is w * log2(1 + z * d). */
void depth_encoding_store(const depth_encoding *scale, float out[4]);
