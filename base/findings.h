// SPDX-License-Identifier: MPL-2.0
// How the libraries tell their caller what is wrong. They never print and never exit.
#pragma once

#include "base/bytes.h"

enum { BASE_MESSAGE_MAX = 1024 };

// A sheet's column, as findings name it.
typedef struct {
    const char *name;
    uint16_t number;  // From 1; 0 for one that the sheet itself does not have.
    bool in_workbook; // It is named by letters, as a cell.
} base_column;

// Where in the input something stands. Every part may be zero.
typedef struct {
    const char *file;
    const base_column *headers;
    uint32_t line;   // From 1.
    uint16_t column; // From 1, into `headers`.
} base_origin;

// One finding; its strings last only as long as the call that receives it.
typedef struct {
    bool is_error;
    const char *file;    // May be NULL.
    uint32_t line;       // May be 0.
    const char *message; // One line of valid UTF-8 without control characters.
    bool is_notice;
} base_finding;

static inline const char *base_finding_severity(const base_finding *finding) {
    if (finding->is_error) {
        return "error";
    }
    return finding->is_notice ? "notice" : "warning";
}

typedef struct {
    void (*receive)(void *context, const base_finding *finding); // NULL only counts.
    void *context;
    bool strict; // Warnings become errors.
    size_t errors;
    size_t warnings;
} base_findings;

// Returns false, so that a function can report and fail in one statement.
bool base_error(base_findings *findings, base_origin origin, const char *format, ...)
    BASE_PRINTF(3, 4);

void base_warning(base_findings *findings, base_origin origin, const char *format, ...)
    BASE_PRINTF(3, 4);

// Tells of something that the user asked for, or that costs no address. It is no warning, and is
// not counted.
void base_notice(base_findings *findings, base_origin origin, const char *format, ...)
    BASE_PRINTF(3, 4);

// The error for a failed allocation. Returns false.
bool base_out_of_memory(base_findings *findings);

// Keeps the first error, as "file: message", for a caller that shows only one.
typedef struct {
    base_findings findings;
    char message[BASE_MESSAGE_MAX];
} base_first_error;

// Empties `first` and returns the findings to report to.
base_findings *base_first_error_start(base_first_error *first);

static inline base_origin base_origin_in(const char *file, uint32_t line) {
    const base_origin origin = {file, NULL, line, 0};
    return origin;
}

#define BASE_NOWHERE base_origin_in(NULL, 0)
