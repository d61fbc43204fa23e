// SPDX-License-Identifier: MPL-2.0
#include "match/reloader.h"

#include "base/clock.h"
#include "base/system.h"
#include "db/file_state.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    LEFT_OUT_TOLD_MAX = 10,
    // An unchanged file is tried again, in case memory or descriptors were short.
    RETRY_MILLISECONDS = 60 * 1000,
    WATCHER_NICENESS = 10,
};

struct match_reloader {
    const char *path;
    uint32_t milliseconds;
    match_listener *listen;

    pthread_mutex_t gate;    // A writer holds it while it waits,
    _Atomic bool is_wanted;  // and sets this.
    pthread_rwlock_t in_use; // Guards the next two.
    match_index *index;
    match_status status;
    atomic_bool lacks_classes;
    _Atomic int64_t last_repair;

    pthread_mutex_t loading; // Held for a whole load, and guards the next three.
    db_file_state tried;
    int64_t tried_at;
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

static bool is_stopping(void *reloader) {
    return atomic_load(&((match_reloader *)reloader)->stopping);
}

// Without the gate, a stream of packets could keep a new index out for ever.
static void lock_to_write(match_reloader *reloader) {
    pthread_mutex_lock(&reloader->gate);
    atomic_store(&reloader->is_wanted, true);
    pthread_rwlock_wrlock(&reloader->in_use);
    atomic_store(&reloader->is_wanted, false);
    pthread_mutex_unlock(&reloader->gate);
}

static void lock_to_read(match_reloader *reloader) {
    if (atomic_load(&reloader->is_wanted)) {
        pthread_mutex_lock(&reloader->gate);
        pthread_mutex_unlock(&reloader->gate);
    }
    pthread_rwlock_rdlock(&reloader->in_use);
}

static void install(match_reloader *reloader, match_index *index, const report *r) {
    const match_summary summary = index->summary;
    lock_to_write(reloader);
    match_index *old = reloader->index;
    reloader->index = index;
    atomic_store(&reloader->lacks_classes, index->source.lacks[false][CONFIG_CLASS]);
    atomic_store(&reloader->last_repair, index->last_repair);
    reloader->status = (match_status){true,
                                      time(NULL),
                                      base_clock_milliseconds() - reloader->tried_at,
                                      summary,
                                      reloader->status.reloads + reloader->has_tried,
                                      reloader->status.failed_reloads,
                                      ""};
    pthread_rwlock_unlock(&reloader->in_use);
    match_index_free(old);

    for (size_t i = 0; i < r->left_out_count; i++) {
        reloader->listen(MATCH_EVENT_LEFT_OUT, r->left_out[i]);
    }
    char text[BASE_MESSAGE_MAX];
    snprintf(text, sizeof text,
             "%s: %zu locations, %zu bindings, %zu invalid, hash " MATCH_HASH_FORMAT,
             reloader->path, summary.locations, summary.bindings, summary.invalid, summary.hash);
    reloader->listen(MATCH_EVENT_LOADED, text);
}

static void record_failure(match_reloader *reloader, const report *r, bool counts) {
    lock_to_write(reloader);
    const bool is_news = strcmp(reloader->status.last_error, r->error) != 0;
    memcpy(reloader->status.last_error, r->error, sizeof r->error);
    reloader->status.failed_reloads += counts;
    pthread_rwlock_unlock(&reloader->in_use);
    if (is_news) {
        reloader->listen(MATCH_EVENT_LOAD_FAILED, r->error);
    }
}

// Returns whether the file is loaded. Only a holder of `loading` writes the status, so it may read
// it.
static bool load(match_reloader *reloader, bool forced) {
    pthread_mutex_lock(&reloader->loading);
    const db_file_state state = db_file_state_of(reloader->path);
    const bool wanted = forced || !db_file_state_same(&state, &reloader->tried);
    if (wanted || (reloader->status.last_error[0] &&
                   base_clock_milliseconds() - reloader->tried_at >= RETRY_MILLISECONDS)) {
        reloader->tried = state;
        reloader->tried_at = base_clock_milliseconds();
        report r = {.error = ""};
        base_findings findings = {.receive = collect, .context = &r};
        match_index *index = match_index_load(reloader->path, is_stopping, reloader, &findings);
        if (index) {
            install(reloader, index, &r);
        } else if (!is_stopping(reloader)) {
            record_failure(reloader, &r, wanted && reloader->has_tried);
        }
        reloader->has_tried = true;
    }
    const bool ok = !reloader->status.last_error[0];
    pthread_mutex_unlock(&reloader->loading);
    return ok;
}

// Returns false when it is time to stop.
static bool wait_one_interval(match_reloader *reloader) {
    const struct timespec until =
        base_clock_timespec(base_clock_milliseconds() + reloader->milliseconds);
    pthread_mutex_lock(&reloader->waiting);
    while (!is_stopping(reloader) &&
           pthread_cond_timedwait(&reloader->woken, &reloader->waiting, &until) == 0) {
    }
    pthread_mutex_unlock(&reloader->waiting);
    return !is_stopping(reloader);
}

static void *watch(void *context) {
    // Packets come before a reload.
    base_thread_lower_priority(WATCHER_NICENESS);
    while (wait_one_interval(context)) {
        load(context, false);
    }
    return NULL;
}

// Signals are for the program's own threads.
static bool start_watcher(match_reloader *reloader) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    reloader->has_watcher = pthread_create(&reloader->watcher, NULL, watch, reloader) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return reloader->has_watcher;
}

match_reloader *match_reloader_start(const char *path, uint32_t milliseconds,
                                     match_listener *listen) {
    match_reloader *reloader = malloc(sizeof *reloader);
    if (!reloader) {
        return NULL;
    }
    *reloader = (match_reloader){
        .path = path,
        .milliseconds = milliseconds,
        .listen = listen,
        .gate = PTHREAD_MUTEX_INITIALIZER,
        .in_use = PTHREAD_RWLOCK_INITIALIZER,
        .loading = PTHREAD_MUTEX_INITIALIZER,
        .waiting = PTHREAD_MUTEX_INITIALIZER,
    };
    pthread_condattr_t steady;
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&reloader->woken, &steady);
    pthread_condattr_destroy(&steady);
    load(reloader, true);
    if (milliseconds > 0 && !start_watcher(reloader)) {
        match_reloader_stop(reloader);
        return NULL;
    }
    return reloader;
}

bool match_reloader_reload(match_reloader *reloader) {
    return load(reloader, true);
}

static bool find_nothing(void *context, const config_selector *selector, match_entry *entry) {
    (void)context, (void)selector, (void)entry;
    return false;
}

const match_source *match_reloader_acquire(match_reloader *reloader) {
    static const match_source empty = {.find = find_nothing};
    lock_to_read(reloader);
    return reloader->index ? &reloader->index->source : &empty;
}

void match_reloader_release(match_reloader *reloader) {
    pthread_rwlock_unlock(&reloader->in_use);
}

bool match_reloader_may_bind_classes(match_reloader *reloader) {
    return !atomic_load(&reloader->lacks_classes);
}

int64_t match_reloader_last_repair(match_reloader *reloader) {
    return atomic_load(&reloader->last_repair);
}

void match_reloader_status(match_reloader *reloader, match_status *status) {
    lock_to_read(reloader);
    *status = reloader->status;
    pthread_rwlock_unlock(&reloader->in_use);
}

void match_reloader_stop(match_reloader *reloader) {
    if (!reloader) {
        return;
    }
    pthread_mutex_lock(&reloader->waiting);
    atomic_store(&reloader->stopping, true);
    pthread_cond_signal(&reloader->woken);
    pthread_mutex_unlock(&reloader->waiting);
    if (reloader->has_watcher) {
        pthread_join(reloader->watcher, NULL);
    }
    pthread_cond_destroy(&reloader->woken);
    match_index_free(reloader->index);
    free(reloader);
}
