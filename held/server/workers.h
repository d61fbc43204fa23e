// SPDX-License-Identifier: MPL-2.0
// Threads for work that waits. One is added whenever none is idle, so that no job waits for
// another; the limit on connections is thus theirs too.
#pragma once

#include <stdbool.h>

typedef struct held_job {
    void (*run)(struct held_job *job);
    struct held_job *next;
} held_job;

// Has a thread run the job, which must last until then. False if there is none to be had.
bool held_workers_give(held_job *job);
