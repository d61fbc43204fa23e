// SPDX-License-Identifier: MPL-2.0
// An open database: the one way in which SQL is run on it.
#pragma once

#include "base/findings.h"
#include "base/map.h"
#include "db/file_state.h"

#include <sqlite3.h>

enum { DB_APPLICATION_ID = 0x43697663 /* "Civc" */, DB_FORMAT = 3, DB_FORMAT_WITH_JACKS = 3 };

// How errors speak of a kind of file.
typedef struct {
    const char *noun;
    const char *maker;   // The command that makes one.
    const char *restore; // What to do if it is damaged.
} db_wording;

typedef struct {
    sqlite3 *sql;
    const db_wording *wording;
    const char *path; // For findings. It must outlive the store.
    base_findings *findings;
    int64_t format;      // Of the file. A copy that is written has DB_FORMAT.
    bool failed;         // An error has been reported; every further query gives no rows.
    int fd;              // Of a file opened for reading, else -1,
    struct stat status;  // and how it was then.
    base_map statements; // Those that are prepared, by their text.
} db_store;

// Opens a file read-only and immutable: no lock is taken and no file made. Refuses one that is
// missing, being edited, truncated, foreign or newer. Close the store even if this fails.
bool db_store_open(db_store *store, const char *path, base_findings *findings);

// Connects to a file, or ":memory:", to write it. See db/edit/scratch.h for the rest.
bool db_store_connect(db_store *store, const char *name, const char *path, base_findings *findings);

// The same for a file that is not the database.
bool db_store_connect_other(db_store *store, const char *path, const db_wording *wording,
                            base_findings *findings);

// Fails the store unless its file has this application id, and a format from 1 to `newest`.
bool db_store_check_format(db_store *store, int64_t application_id, int64_t newest);

// Checks the structure of the file; thoroughly, also that the indexes agree with the tables.
typedef enum { DB_QUICKLY, DB_THOROUGHLY } db_depth;
bool db_store_verify(db_store *store, db_depth depth);

// Whether all went well and nobody wrote to the file while it was read.
bool db_store_finish(db_store *store);

void db_store_close(db_store *store);

// A parameter of a query: a text, else a number, else NULL.
typedef struct {
    const char *text;
    int64_t number;
    bool is_number;
} db_value;

#define DB_TEXT(string) ((db_value){(string), 0, false})
#define DB_NUMBER(value) ((db_value){NULL, (value), true})

// Starts a query. Its statement is prepared once for each text, so one query cannot run twice at a
// time. The texts among `values` must last while it runs.
sqlite3_stmt *db_store_query(db_store *store, const char *text, const db_value values[],
                             size_t count);
#define DB_QUERY(store, text, ...)                                                                 \
    db_store_query((store), (text), (const db_value[]){__VA_ARGS__},                               \
                   sizeof((const db_value[]){__VA_ARGS__}) / sizeof(db_value))

// Moves to the next row. False at the end, or after an error.
bool db_store_step(db_store *store, sqlite3_stmt *statement);

// Runs a statement that gives no rows.
#define DB_RUN(store, ...) db_store_step((store), DB_QUERY((store), __VA_ARGS__))

// The number in the first column of the first row; 0 if there is none.
int64_t db_store_number(db_store *store, sqlite3_stmt *statement);

// A column of the current row, good until the next step.
base_bytes db_column(sqlite3_stmt *statement, int column);

static inline const char *db_column_text(sqlite3_stmt *statement, int column) {
    return (const char *)db_column(statement, column).data;
}

// Runs statements that have no parameters and give no rows.
bool db_store_run_script(db_store *store, const char *script);

typedef enum { DB_AS_WARNING, DB_AS_ERROR } db_severity;

// Reports a row that cannot be used. The store goes on.
void db_store_report(const db_store *store, const char *problem, db_severity severity);

// Fails the store with SQLite's last error. Returns false.
bool db_store_fail_sql(db_store *store);

// Fails the store for want of memory. Returns false.
bool db_store_out_of_memory(db_store *store);
