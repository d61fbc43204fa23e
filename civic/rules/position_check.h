// SPDX-License-Identifier: MPL-2.0
// Positions as people type them, and the slips in them.
#pragma once

#include "civic/position.h"

// NULL where a part is absent; and for findings, the columns that they came from.
typedef struct {
    const char *texts[CIVIC_POSITION_PARTS];
    uint16_t columns[CIVIC_POSITION_PARTS];
} civic_position_texts;

// A decimal comma counts as a point. After an error, the position is empty.
bool civic_position_parse(civic_position *position, const civic_position_texts *texts,
                          base_origin origin, base_findings *findings);

// Refuses a radius that a person has typed as "1.000", which is a thousand in much of Europe.
void civic_check_radius(const char *text, base_origin origin, base_findings *findings);

// Warns of a point that would lie in its country if it were swapped, or had its sign.
void civic_check_position(const civic_position *position, const char *country, base_origin origin,
                          base_findings *findings);

// Warns of a child that does not inherit its parent's position, since it stands elsewhere.
void civic_check_inherited_position(civic_address parent, const civic_position *parents,
                                    civic_address own, const civic_position *owned,
                                    base_origin origin, base_findings *findings);
