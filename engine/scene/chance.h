/* Random numbers that depend on a seed alone, so that the same time gives the same picture. */
#pragma once

#include <stdint.h>

typedef struct span {
    double low, high;
} span;

/* The `index`th output of SplitMix64; also a seed for further numbers. */
static inline uint64_t chance_bits(uint64_t seed, uint64_t index)
{
    uint64_t bits = seed + (index + 1) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

static inline double chance_within(span range, uint64_t seed, uint64_t index)
{
    if (range.low == range.high)
        return range.low;
    const double fraction = (double)(chance_bits(seed, index) >> 11) * 0x1p-53;
    return range.low + (range.high - range.low) * fraction;
}
