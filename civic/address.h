// SPDX-License-Identifier: MPL-2.0
// A civic address: values of elements, each in a language. The values of one language are a
// rendition.
//
// Fields are always in wire order: those without a language first, then one rendition after
// another in the order in which they came; within each by CAtype, and extensions as they came.
// An address points to its strings and does not own them.
#pragma once

#include "base/findings.h"
#include "civic/element.h"
#include "civic/language.h"

enum { CIVIC_FIELDS_MAX = 256, CIVIC_VALUE_MAX = 255 };

typedef struct {
    const civic_element *element;
    const char *lang;  // "" for none.
    const char *value; // As from base_text_clean(); not empty.
    uint32_t line;     // Where it was read, for findings.
    uint16_t column;
    bool inherited;
    bool unguarded; // Stood in a sheet as a bare number, which a spreadsheet may have shortened.
} civic_field;

// An address to read.
typedef struct {
    const civic_field *fields;
    size_t count;
} civic_address;

// An address being built. Set `count` to 0 to start.
typedef struct {
    size_t count;
    civic_field fields[CIVIC_FIELDS_MAX];
} civic_draft;

static inline civic_address civic_draft_address(const civic_draft *draft) {
    const civic_address address = {draft->fields, draft->count};
    return address;
}

// Cleans `raw` and makes it the field's value, which may come out empty. Reports a value that
// cannot be sent. `origin` names the file; the field has the line.
bool civic_field_set(civic_field *field, base_bytes raw, base_arena *arena, base_origin origin,
                     base_findings *findings);

// `origin`, narrowed to where the field stands if it is known and not inherited.
base_origin civic_field_origin(const civic_field *field, base_origin origin);

// Adds a field unless it is empty or the draft has it already. Only an extension may have two
// values in one language.
bool civic_draft_add(civic_draft *draft, civic_field field, base_origin origin,
                     base_findings *findings);

// Fills `result` with `child` laid over `parent`. A child's value without a language joins each of
// the parent's renditions; any value of the child's takes the parent's out of all of them.
bool civic_draft_inherit(civic_draft *result, civic_address parent, civic_address child,
                         base_origin origin, base_findings *findings);

// The first field of an element, in any language if `lang` is NULL; or NULL.
const civic_field *civic_address_find(civic_address address, const civic_element *element,
                                      const char *lang);

// The first value of an element in any language, or NULL.
const char *civic_address_value(civic_address address, civic_element_id id);

// Whether two addresses have different values for an element of this level. One that only lacks an
// element may be the same place, told more coarsely.
bool civic_address_contradicts(civic_address a, civic_address b, civic_level level);

// Takes the fields of the next language off the front of `rest`.
civic_address civic_address_take_language(civic_address *rest);

// Whether any field is of an element that can have a language.
bool civic_address_has_rendition(civic_address address);

// Copies the fields, not their strings. Without memory the copy is empty and the arena failed.
civic_address civic_address_copy(civic_address address, base_arena *arena);
