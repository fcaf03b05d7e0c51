/* Worker threads, started when the first job arrives. */
#pragma once

#include "base/arena.h"

#include <stdbool.h>

typedef struct worker_pool worker_pool;

/* The caller owns it, and must call job_wait() before it goes. */
typedef struct job {
    void (*run)(void *user);
    void *user;
    /* Private. */
    worker_pool *pool;
    struct job *next;
    enum { JOB_IDLE, JOB_QUEUED, JOB_RUNNING } state;
} job;

worker_pool *workers_create(arena *memory);

/* With no pool, the job runs at once. */
void job_start(worker_pool *pool, job *work);

/* How many jobs are queued or running. */
size_t workers_pending(worker_pool *pool);

/* Does a queued job, or else waits for a running one. False if there is neither. */
bool workers_help(worker_pool *pool);

/* Returns when the job is done, doing queued jobs in the meantime. */
void job_wait(job *work);
