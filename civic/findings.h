// SPDX-License-Identifier: MPL-2.0
// How the libraries tell their caller what is wrong. They never print and never exit.
#pragma once

#include "civic/bytes.h"

enum { CIVIC_MESSAGE_MAX = 1024 };

// Where in the input something stands. Every part may be zero.
typedef struct {
    const char *file;
    const char *const *headers; // A sheet's column names.
    uint32_t line;              // From 1.
    uint16_t column;            // From 1, into `headers`.
} civic_place;

// One finding; its strings last only as long as the call that receives it.
typedef struct {
    bool is_error;
    const char *file;    // May be NULL.
    uint32_t line;       // May be 0.
    const char *message; // One line of valid UTF-8 without control characters.
} civic_finding;

typedef struct {
    void (*receive)(void *context, const civic_finding *finding); // NULL only counts.
    void *context;
    bool strict; // Warnings become errors.
    size_t errors;
    size_t warnings;
} civic_findings;

// Returns false, so that a function can report and fail in one statement.
bool civic_error(civic_findings *findings, civic_place place, const char *format, ...)
    CIVIC_PRINTF(3, 4);

void civic_warning(civic_findings *findings, civic_place place, const char *format, ...)
    CIVIC_PRINTF(3, 4);

// A warning about something that the user asked for, which `strict` leaves a warning.
void civic_notice(civic_findings *findings, civic_place place, const char *format, ...)
    CIVIC_PRINTF(3, 4);

// The error for a failed allocation. Returns false.
bool civic_out_of_memory(civic_findings *findings);

// Keeps the first error, as "file: message", for a caller that shows only one.
typedef struct {
    civic_findings findings;
    char message[CIVIC_MESSAGE_MAX];
} civic_first_error;

// Empties `first` and returns the findings to report to.
civic_findings *civic_first_error_start(civic_first_error *first);

static inline civic_place civic_place_in(const char *file, uint32_t line) {
    const civic_place place = {file, NULL, line, 0};
    return place;
}

#define CIVIC_NOWHERE civic_place_in(NULL, 0)
