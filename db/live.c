// SPDX-License-Identifier: MPL-2.0
#include "db/live.h"

#include "db/stamp.h"

#include <inttypes.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    LEFT_OUT_TOLD_MAX = 10,
    RETRY_SECONDS =
        60, // An unchanged file is tried again, in case memory or descriptors were short.
    WATCHER_NICENESS = 10,
};

struct db_live {
    const char *path;
    uint32_t milliseconds;
    db_listener *listen;

    pthread_rwlock_t in_use; // Guards the next two.
    db_index *index;
    db_status status;

    pthread_mutex_t loading; // Held for a whole load, and guards the next three.
    db_stamp tried;
    double tried_at;
    bool has_tried;

    pthread_mutex_t waiting;
    pthread_cond_t woken;
    atomic_bool stopping;
    bool has_watcher;
    pthread_t watcher;
};

// What one load found.
typedef struct {
    char error[BASE_MESSAGE_MAX];
    char left_out[LEFT_OUT_TOLD_MAX][BASE_MESSAGE_MAX];
    size_t left_out_count;
} report;

static void collect(void *context, const base_finding *finding) {
    report *r = context;
    if (finding->is_error && !r->error[0]) {
        snprintf(r->error, sizeof r->error, "%s: %s", finding->file ? finding->file : "loading",
                 finding->message);
    } else if (!finding->is_error && r->left_out_count < LEFT_OUT_TOLD_MAX) {
        snprintf(r->left_out[r->left_out_count++], BASE_MESSAGE_MAX, "%s", finding->message);
    }
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static bool is_stopping(void *live) {
    return atomic_load(&((db_live *)live)->stopping);
}

static void install(db_live *live, db_index *index, const report *r) {
    const db_summary summary = index->summary;
    pthread_rwlock_wrlock(&live->in_use);
    db_index *old = live->index;
    live->index = index;
    live->status = (db_status){true,
                               time(NULL),
                               now() - live->tried_at,
                               summary,
                               live->status.reloads + live->has_tried,
                               live->status.failed_reloads,
                               ""};
    pthread_rwlock_unlock(&live->in_use);
    db_index_free(old);

    for (size_t i = 0; i < r->left_out_count; i++) {
        live->listen(DB_EVENT_LEFT_OUT, r->left_out[i]);
    }
    char text[BASE_MESSAGE_MAX];
    snprintf(text, sizeof text, "%s: %zu locations, %zu bindings, %zu invalid, hash %016" PRIx64,
             live->path, summary.locations, summary.bindings, summary.invalid, summary.hash);
    live->listen(DB_EVENT_LOADED, text);
}

static void record_failure(db_live *live, const report *r, bool counts) {
    pthread_rwlock_wrlock(&live->in_use);
    const bool is_news = strcmp(live->status.last_error, r->error) != 0;
    memcpy(live->status.last_error, r->error, sizeof r->error);
    live->status.failed_reloads += counts;
    pthread_rwlock_unlock(&live->in_use);
    if (is_news) {
        live->listen(DB_EVENT_LOAD_FAILED, r->error);
    }
}

// Returns whether the file is loaded. Only a holder of `loading` writes the status, so it may read
// it.
static bool load(db_live *live, bool forced) {
    pthread_mutex_lock(&live->loading);
    const db_stamp stamp = db_stamp_of(live->path);
    const bool wanted = forced || !db_stamp_same(&stamp, &live->tried);
    if (wanted || (live->status.last_error[0] && now() - live->tried_at >= RETRY_SECONDS)) {
        live->tried = stamp;
        live->tried_at = now();
        report r = {.error = ""};
        base_findings findings = {.receive = collect, .context = &r};
        db_index *index = db_index_load(live->path, is_stopping, live, &findings);
        if (index) {
            install(live, index, &r);
        } else if (!is_stopping(live)) {
            record_failure(live, &r, wanted && live->has_tried);
        }
        live->has_tried = true;
    }
    const bool ok = !live->status.last_error[0];
    pthread_mutex_unlock(&live->loading);
    return ok;
}

// Returns false when it is time to stop.
static bool wait_one_interval(db_live *live) {
    const double due = now() + live->milliseconds / 1e3;
    const struct timespec until = {(time_t)due, (long)((due - (double)(time_t)due) * 1e9)};
    pthread_mutex_lock(&live->waiting);
    while (!is_stopping(live) &&
           pthread_cond_timedwait(&live->woken, &live->waiting, &until) == 0) {
    }
    pthread_mutex_unlock(&live->waiting);
    return !is_stopping(live);
}

static void *watch(void *context) {
    // On Linux this is the thread's own priority: packets come before a reload.
    const id_t self = (id_t)gettid();
    setpriority(PRIO_PROCESS, self, getpriority(PRIO_PROCESS, self) + WATCHER_NICENESS);
    while (wait_one_interval(context)) {
        load(context, false);
    }
    return NULL;
}

// Signals are for the program's own threads.
static bool start_watcher(db_live *live) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    live->has_watcher = pthread_create(&live->watcher, NULL, watch, live) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return live->has_watcher;
}

db_live *db_live_start(const char *path, uint32_t milliseconds, db_listener *listen) {
    db_live *live = malloc(sizeof *live);
    if (!live) {
        return NULL;
    }
    *live = (db_live){
        .path = path,
        .milliseconds = milliseconds,
        .listen = listen,
        // By default a stream of packets could keep a new index out for ever.
        .in_use = PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP,
        .loading = PTHREAD_MUTEX_INITIALIZER,
        .waiting = PTHREAD_MUTEX_INITIALIZER,
    };
    pthread_condattr_t steady;
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&live->woken, &steady);
    pthread_condattr_destroy(&steady);
    load(live, true);
    if (milliseconds > 0 && !start_watcher(live)) {
        db_live_stop(live);
        return NULL;
    }
    return live;
}

bool db_live_reload(db_live *live) {
    return load(live, true);
}

static const db_entry *find_nothing(void *context, const config_selector *selector) {
    (void)context, (void)selector;
    return NULL;
}

const db_source *db_live_acquire(db_live *live) {
    static const db_source empty = {.find = find_nothing};
    pthread_rwlock_rdlock(&live->in_use);
    return live->index ? &live->index->source : &empty;
}

void db_live_release(db_live *live) {
    pthread_rwlock_unlock(&live->in_use);
}

void db_live_status(db_live *live, db_status *status) {
    pthread_rwlock_rdlock(&live->in_use);
    *status = live->status;
    pthread_rwlock_unlock(&live->in_use);
}

void db_live_stop(db_live *live) {
    if (!live) {
        return;
    }
    pthread_mutex_lock(&live->waiting);
    atomic_store(&live->stopping, true);
    pthread_cond_signal(&live->woken);
    pthread_mutex_unlock(&live->waiting);
    if (live->has_watcher) {
        pthread_join(live->watcher, NULL);
    }
    pthread_cond_destroy(&live->woken);
    db_index_free(live->index);
    free(live);
}
