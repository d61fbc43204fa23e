// SPDX-License-Identifier: MPL-2.0
// Keeps the index of a file current: a thread watches the file, builds a new index beside the old
// one and swaps it in. A file that cannot be loaded leaves the last good index in use.
#pragma once

#include "db/index.h"

#include <time.h>

typedef enum {
    DB_EVENT_LOADED,      // The text gives path, counts and hash.
    DB_EVENT_LOAD_FAILED, // Path, cause and remedy; once, until the cause changes.
    DB_EVENT_LEFT_OUT,    // An invalid location or binding; a few for each load.
} db_event;

// Called from the watching thread too.
typedef void db_listener(db_event event, const char *text);

typedef struct {
    bool loaded;
    time_t loaded_at;
    double load_seconds;
    db_summary summary;
    uint64_t reloads; // Loads after the first attempt.
    uint64_t failed_reloads;
    char last_error[BASE_MESSAGE_MAX]; // "" if the last attempt went well.
} db_status;

typedef struct db_live db_live;

// Loads the file, and then looks at it every so often; never if `milliseconds` is 0. A bad file is
// no failure: NULL means no memory or no thread. `path` must outlive the result.
db_live *db_live_start(const char *path, uint32_t milliseconds, db_listener *listen);

// Loads the file now, changed or not, and returns whether that worked.
bool db_live_reload(db_live *live);

// The bindings in use, perhaps none. They stay valid until db_live_release(), which must follow
// soon.
const db_source *db_live_acquire(db_live *live);
void db_live_release(db_live *live);

void db_live_status(db_live *live, db_status *status);

void db_live_stop(db_live *live);
