// SPDX-License-Identifier: MPL-2.0
// Changes the database so that every reader sees a whole file, old or new.
//
// Writers queue on a lock of the file's folder, change the copy FILE.new, sync it and rename it
// into place with the owner and mode kept. The file that it replaces stays as FILE.previous.
#pragma once

#include "db/edit/history.h"

// Changes the copy. Returns false to leave the file alone: after an error, or with nothing to do.
typedef bool db_change(db_store *store, db_changes *changes, void *context);

typedef struct {
    db_change *change;
    void *context;
    bool may_create; // A missing file counts as empty.
    db_author author;
    db_changes changes; // The result.
} db_job;

// Runs the change on a copy, records it in the history and publishes it.
// If `findings` has any error by then, also from before, returns false with the file as it was.
bool db_publish(const char *path, db_job *job, base_findings *findings);

typedef struct {
    time_t written;     // When the file that is back was last changed.
    bool can_redo;      // The one that it replaced is sound.
    base_buffer change; // What was taken back, if the history tells; for the caller to free.
} db_undone;

// Swaps the file and the previous one. The file itself may be damaged or missing. The history
// gets an entry if there is space, unless the previous file is of an older format, which it then
// stays.
bool db_undo(const char *path, const db_author *author, db_undone *undone, base_findings *findings);
