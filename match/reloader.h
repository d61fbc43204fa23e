// SPDX-License-Identifier: MPL-2.0
// Keeps the index of a file current: a thread watches the file, builds a new index beside the old
// one and swaps it in. A file that cannot be loaded leaves the last good index in use.
#pragma once

#include "match/index.h"

#include <time.h>

typedef enum {
    MATCH_EVENT_LOADED,      // The text gives path, counts and hash.
    MATCH_EVENT_LOAD_FAILED, // Path, cause and remedy; once, until the cause changes.
    MATCH_EVENT_LEFT_OUT,    // An invalid location or binding; a few for each load.
} match_event;

// Called from the watching thread too.
typedef void match_listener(match_event event, const char *text);

typedef struct {
    bool loaded;
    time_t loaded_at;
    int64_t load_milliseconds;
    match_summary summary;
    uint64_t reloads; // Loads after the first attempt.
    uint64_t failed_reloads;
    char last_error[BASE_MESSAGE_MAX]; // "" if the last attempt went well.
} match_status;

typedef struct match_reloader match_reloader;

// Loads the file, and then looks at it every so often; never if `milliseconds` is 0. A bad file is
// no failure: NULL means no memory or no thread. `path` must outlive the result.
match_reloader *match_reloader_start(const char *path, uint32_t milliseconds,
                                     match_listener *listen);

// Loads the file now, changed or not, and returns whether that worked.
bool match_reloader_reload(match_reloader *reloader);

// The bindings in use, perhaps none. They stay valid until match_reloader_release(), which must
// follow soon, and before the thread acquires them again.
const match_source *match_reloader_acquire(match_reloader *reloader);
void match_reloader_release(match_reloader *reloader);

// These take no lock, so a holder of the bindings may ask.
bool match_reloader_may_bind_classes(match_reloader *reloader);
int64_t match_reloader_last_repair(match_reloader *reloader);

void match_reloader_status(match_reloader *reloader, match_status *status);

void match_reloader_stop(match_reloader *reloader);
