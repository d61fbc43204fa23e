// SPDX-License-Identifier: MPL-2.0
// The number formats of workbooks, such as 00000 or "B"0;"U"0, cut into sections and their pieces.
// Only what is fully understood is accepted, since a near reading gives another room.
#pragma once

#include "base/bytes.h"

enum { SHEET_FORMAT_PIECES_MAX = 255, SHEET_FORMAT_SECTIONS_MAX = 4 };

#define SHEET_ODD_FORMAT "a value in a format that cannot be read back"

typedef enum {
    SHEET_PIECE_LITERAL, // One byte.
    SHEET_PIECE_DIGIT,   // '0', '#' or '?'.
    SHEET_PIECE_POINT,
    SHEET_PIECE_GENERAL,
    SHEET_PIECE_TEXT, // '@'.
} sheet_piece_kind;

typedef struct {
    uint8_t kind;
    char symbol;
} sheet_format_piece;

typedef struct {
    sheet_format_piece pieces[SHEET_FORMAT_PIECES_MAX];
    size_t count;
    size_t counts[SHEET_PIECE_TEXT + 1]; // Of each kind.
    size_t decimals;                     // The digits after the point.
    bool groups_thousands;
    char comparison[sizeof "<="]; // Of a condition such as [<=99999]; else empty,
    double limit;                 // and its number.
    const char *problem;          // NULL, or what a value in this section is shown as.
} sheet_format_section;

typedef struct {
    sheet_format_section sections[SHEET_FORMAT_SECTIONS_MAX];
    size_t count;
    bool is_too_long;
} sheet_number_format;

void sheet_number_format_parse(sheet_number_format *format, const char *code);

// The code of a format that every workbook has by this number.
const char *sheet_number_format_built_in(uint32_t id);
