/* A frame's figures, as JSON or for reading. */
#pragma once

#include "chiaro.h"

#include <stdio.h>

typedef struct frame_times {
    int count;
    double median, min, max; /* ms */
} frame_times;

typedef struct stats_report {
    chiaro_stats engine;
    frame_times frames; /* left out if there are none */
} stats_report;

void stats_print_json(const stats_report *report, FILE *out);
void stats_print_table(const stats_report *report, FILE *out);

/* As JSON, replacing a regular file atomically. */
bool stats_save(const stats_report *report, const char *path);
