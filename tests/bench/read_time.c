/* Prints the milliseconds that reading a geometry file takes, at best of three. */
#include "assets/mesh.h"
#include "base/clock.h"

#include <stdio.h>

int main(int count, char **arguments)
{
    double best = INFINITY;
    for (int round = 0; count == 2 && round < 3; round++) {
        loader load = { .memory = arena_create(), .diags = &(diag_sink){ 0 } };
        const double start = clock_ms();
        if (mesh_file_read(&load, arguments[1], (src_loc){ 0 }))
            best = dmin(clock_ms() - start, best);
        arena_destroy(&load.memory);
    }
    printf("%f\n", best);
    return !isfinite(best);
}
