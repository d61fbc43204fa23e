// SPDX-License-Identifier: MPL-2.0
#include "held/server/workers.h"

#include <pthread.h>

enum { STACK_SIZE = 512 * 1024 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t has_job = PTHREAD_COND_INITIALIZER;
static held_job *jobs; // Each has an idle thread set aside for it.
static size_t idle;

static void *work(void *first) {
    for (held_job *job = first;;) {
        job->run(job);
        pthread_mutex_lock(&lock);
        idle++;
        while (!jobs) {
            pthread_cond_wait(&has_job, &lock);
        }
        job = jobs;
        jobs = job->next;
        pthread_mutex_unlock(&lock);
    }
    return NULL;
}

static bool add_thread(held_job *job) {
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    const bool ok = pthread_create(&thread, &attributes, work, job) == 0;
    pthread_attr_destroy(&attributes);
    return ok;
}

bool held_workers_give(held_job *job) {
    pthread_mutex_lock(&lock);
    const bool has_idle = idle > 0;
    if (has_idle) {
        idle--;
        job->next = jobs;
        jobs = job;
    }
    pthread_mutex_unlock(&lock);
    return has_idle ? pthread_cond_signal(&has_job) == 0 : add_thread(job);
}
