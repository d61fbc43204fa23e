// SPDX-License-Identifier: MPL-2.0
#include "db/edit/difference.h"

#include "civic/rules/fields.h"
#include "db/find/standing.h"
#include "sheet/column.h"

enum { SUMMARY_MAX = 4096 };

const char *const db_outcome_names[DB_OUTCOME_COUNT] = {"added", "changed", "removed", "unchanged"};
const char *const db_kind_names[DB_KIND_COUNT] = {"location", "binding", "switch"};

static const char nameless[] = "(nameless)";

static const char *subject_of(base_buffer *out, const char *name, const config_selector *selector) {
    if (!name && selector) {
        config_selector_format(out, selector);
        return base_buffer_string(out);
    }
    return name ? name : nameless;
}

static const char *jack_subject(base_buffer *out, const char *label) {
    base_buffer_printf(out, "jack %.255s", label);
    return base_buffer_string(out);
}

static const char *listed_subject(base_buffer *out, const sheet_location *location) {
    if (location->jack) {
        return jack_subject(out, location->jack->label);
    }
    return subject_of(out, location->name, location->name ? NULL : &location->binding->selector);
}

static const char *stored_name(db_resolver *resolver, int64_t id) {
    return id != 0 ? subject_of(NULL, db_location_get(resolver, id)->name, NULL) : NULL;
}

static const char *summarise(base_buffer *out, const char *parent, civic_address address,
                             const civic_position *position) {
    if (parent) {
        base_buffer_printf(out, "parent=%s", parent);
    }
    for (size_t i = 0; i < address.count; i++) {
        base_buffer_text(out, out->length > 0 ? ", " : "");
        civic_field_label(out, &address.fields[i]);
        base_buffer_printf(out, "=%s", address.fields[i].value);
    }
    for (civic_position_part part = 0; position && part < CIVIC_POSITION_PARTS; part++) {
        char text[CIVIC_POSITION_TEXT_MAX];
        if (civic_position_spell(position, part, text)) {
            base_buffer_printf(out, "%s%s=%s", out->length > 0 ? ", " : "",
                               civic_position_names[part], text);
        }
    }
    return base_buffer_string(out);
}

static bool is_wanted(const db_changes *changes, db_kind kind, db_outcome outcome) {
    return changes->differs && (outcome != DB_ADDED || changes->additions_max == 0 ||
                                changes->counts[kind][DB_ADDED] <= changes->additions_max);
}

static void tell(const db_changes *changes, db_difference difference) {
    changes->differs(changes->context, &difference);
}

void db_difference_added(db_changes *changes, const sheet_location *location) {
    changes->counts[DB_LOCATION][DB_ADDED]++;
    if (is_wanted(changes, DB_LOCATION, DB_ADDED)) {
        BASE_BUFFER(subject, CONFIG_SELECTOR_TEXT_MAX);
        BASE_BUFFER(summary, SUMMARY_MAX);
        tell(changes, (db_difference){.outcome = DB_ADDED,
                                      .kind = DB_LOCATION,
                                      .subject = listed_subject(&subject, location),
                                      .after = summarise(&summary, location->parent,
                                                         location->address, location->position),
                                      .parent = location->name ? NULL : location->parent});
    }
}

// The value in `other` of the same element, language and, for a repeated extension, occurrence.
static const char *counterpart(civic_address address, size_t at, civic_address other) {
    const civic_field *field = &address.fields[at];
    size_t earlier = 0;
    for (size_t i = 0; i < at; i++) {
        earlier += civic_address_find((civic_address){&address.fields[i], 1}, field->element,
                                      field->lang) != NULL;
    }
    for (size_t i = 0; i < other.count; i++) {
        if (civic_address_find((civic_address){&other.fields[i], 1}, field->element, field->lang) &&
            earlier-- == 0) {
            return other.fields[i].value;
        }
    }
    return NULL;
}

// `about` says whose property it is.
static bool tell_if_differs(const db_changes *changes, db_difference about, const char *property,
                            const char *before, const char *after) {
    const bool differs = !base_string_same(before, after);
    if (differs) {
        tell(changes, (db_difference){DB_CHANGED, about.kind, about.subject, property, before,
                                      after, about.parent});
    }
    return differs;
}

void db_difference_changed(db_changes *changes, db_resolver *resolver, const db_location *old,
                           const sheet_location *location) {
    changes->counts[DB_LOCATION][DB_CHANGED]++;
    if (!changes->differs) {
        return;
    }
    BASE_BUFFER(storage, CONFIG_SELECTOR_TEXT_MAX);
    const db_difference about = {.kind = DB_LOCATION,
                                 .subject = listed_subject(&storage, location),
                                 .parent = location->name ? NULL : location->parent};
    const civic_address now = location->address;
    bool told = tell_if_differs(changes, about, "parent", stored_name(resolver, old->parent_id),
                                location->parent);
    for (size_t i = 0; i < old->own.count; i++) {
        BASE_BUFFER(property, 4 * CIVIC_VALUE_MAX);
        told |= tell_if_differs(changes, about, civic_field_label(&property, &old->own.fields[i]),
                                old->own.fields[i].value, counterpart(old->own, i, now));
    }
    for (size_t i = 0; i < now.count; i++) {
        BASE_BUFFER(property, 4 * CIVIC_VALUE_MAX);
        told |= !counterpart(now, i, old->own) &&
                tell_if_differs(changes, about, civic_field_label(&property, &now.fields[i]), NULL,
                                now.fields[i].value);
    }
    for (civic_position_part part = 0; part < CIVIC_POSITION_PARTS; part++) {
        char texts[2][CIVIC_POSITION_TEXT_MAX];
        told |= tell_if_differs(changes, about, civic_position_names[part],
                                civic_position_spell(&old->own_position, part, texts[0]),
                                civic_position_spell(location->position, part, texts[1]));
    }
    if (!told && !civic_address_equal(old->own, now)) {
        BASE_BUFFER(before, SUMMARY_MAX);
        BASE_BUFFER(after, SUMMARY_MAX);
        tell(changes, (db_difference){DB_CHANGED, DB_LOCATION, about.subject, "order",
                                      summarise(&before, NULL, old->own, NULL),
                                      summarise(&after, NULL, now, NULL), about.parent});
    }
}

void db_difference_removed(db_changes *changes, db_resolver *resolver, int64_t id,
                           const config_selector *bound_to) {
    changes->counts[DB_LOCATION][DB_REMOVED]++;
    if (changes->differs) {
        const db_location *old = db_location_get(resolver, id);
        BASE_BUFFER(subject, CONFIG_SELECTOR_TEXT_MAX);
        BASE_BUFFER(summary, SUMMARY_MAX);
        const db_binding jack = db_jack_get(resolver->store, id, &resolver->arena);
        tell(changes,
             (db_difference){DB_REMOVED, DB_LOCATION,
                             jack.location != 0 ? jack_subject(&subject, jack.jack)
                                                : subject_of(&subject, old->name, bound_to),
                             NULL,
                             summarise(&summary, old->parent ? old->parent->name : NULL, old->own,
                                       &old->own_position),
                             NULL, old->name || !old->parent ? NULL : old->parent->name});
    }
}

static const char *or_null(const char *text) {
    return text[0] ? text : NULL;
}

static void tell_remarks(const db_changes *changes, db_difference about, const db_binding *old,
                         const db_binding *now) {
    BASE_BUFFER(before, 8);
    const char after[] = {(char)('0' + now->what), '\0'};
    base_buffer_printf(&before, "%u", old->what);
    tell_if_differs(changes, about, "what", base_buffer_string(&before), after);
    tell_if_differs(changes, about, "jack", or_null(old->jack), or_null(now->jack));
    tell_if_differs(changes, about, "note", or_null(old->comment), or_null(now->comment));
}

void db_difference_jack(const db_changes *changes, const sheet_location *location,
                        const db_binding *old, const db_binding *now) {
    if (changes->differs) {
        BASE_BUFFER(storage, CONFIG_SELECTOR_TEXT_MAX);
        const db_difference about = {.kind = DB_LOCATION,
                                     .subject = listed_subject(&storage, location),
                                     .parent = location->parent};
        tell_remarks(changes, about, old, now);
        tell_if_differs(changes, about, "standing", db_standing_names[old->standing],
                        db_standing_names[now->standing]);
    }
}

void db_difference_bound(db_changes *changes, db_resolver *resolver, const sheet_binding *binding,
                         const db_binding *old, const db_binding *now) {
    const db_outcome outcome = old->location == 0 ? DB_ADDED : DB_CHANGED;
    changes->counts[DB_BINDING][outcome]++;
    if (!is_wanted(changes, DB_BINDING, outcome)) {
        return;
    }
    BASE_BUFFER(storage, CONFIG_SELECTOR_TEXT_MAX);
    const db_difference about = {.kind = DB_BINDING,
                                 .subject = subject_of(&storage, NULL, &binding->selector),
                                 .parent =
                                     binding->nameless ? binding->nameless->parent : binding->name};
    if (old->location != now->location) {
        tell(changes, (db_difference){outcome, DB_BINDING, about.subject, "location",
                                      stored_name(resolver, old->location),
                                      subject_of(NULL, binding->name, NULL), about.parent});
    }
    if (outcome == DB_CHANGED) {
        tell_remarks(changes, about, old, now);
    }
    if (binding->stored_port) {
        tell_if_differs(changes, about, "port", binding->stored_port,
                        (const char *)binding->selector.port.data);
    }
}

void db_difference_unbound(db_changes *changes, db_resolver *resolver, const db_binding *binding) {
    changes->counts[DB_BINDING][DB_REMOVED]++;
    if (changes->differs) {
        BASE_BUFFER(subject, CONFIG_SELECTOR_TEXT_MAX);
        tell(changes,
             (db_difference){
                 DB_REMOVED, DB_BINDING,
                 subject_of(&subject, binding->problem ? "(invalid)" : NULL, &binding->selector),
                 "location", stored_name(resolver, binding->location), NULL, NULL});
    }
}

typedef struct {
    char values[SHEET_SWITCH_COLUMN_COUNT][SUMMARY_MAX];
    char summary[SHEET_SWITCH_COLUMN_COUNT * (SUMMARY_MAX + 32)];
} switch_text;

static void list_aliases(base_buffer *out, const config_switch *device, config_part part) {
    const char *separator = "";
    for (const config_alias *alias = device->aliases; alias; alias = alias->next) {
        if (alias->part == part) {
            base_buffer_text(out, separator);
            config_part_format(out, part, alias->value);
            separator = ", ";
        }
    }
}

static void spell_switch(switch_text *text, const config_switch *device) {
    base_buffer summary = base_buffer_over(text->summary, sizeof text->summary);
    for (config_switch_column i = 0; i < SHEET_SWITCH_COLUMN_COUNT; i++) {
        base_buffer value = base_buffer_over(text->values[i], SUMMARY_MAX);
        if (device && i == SHEET_SWITCH_FORMAT) {
            base_buffer_text(&value, config_switch_format(device));
        } else if (device) {
            list_aliases(&value, device, i == SHEET_SWITCH_IDS ? CONFIG_SWITCH : CONFIG_RELAY);
        }
        if (base_buffer_string(&value)[0]) {
            base_buffer_printf(&summary, "%s%s=%s", summary.length > 0 ? ", " : "",
                               sheet_switch_headers[i], text->values[i]);
        }
    }
    base_buffer_string(&summary);
}

static bool has_same_aliases(const config_alias *a, const config_alias *b) {
    for (; a && b && a->part == b->part && base_bytes_equal(a->value, b->value); b = b->next) {
        a = a->next;
    }
    return !a && !b;
}

static db_outcome outcome_of(const config_switch *old, const config_switch *now) {
    if (!old || !now) {
        return now ? DB_ADDED : DB_REMOVED;
    }
    const bool is_same = has_same_aliases(old->aliases, now->aliases) && !old->problem &&
                         strcmp(config_switch_format(old), config_switch_format(now)) == 0;
    return is_same ? DB_UNCHANGED : DB_CHANGED;
}

db_outcome db_difference_described(db_changes *changes, const config_switch *old,
                                   const config_switch *now) {
    const db_outcome outcome = outcome_of(old, now);
    changes->counts[DB_SWITCH][outcome]++;
    if (!changes->differs || outcome == DB_UNCHANGED) {
        return outcome;
    }
    switch_text before;
    switch_text after;
    BASE_BUFFER(name, CONFIG_VALUE_TEXT_MAX);
    spell_switch(&before, old);
    spell_switch(&after, now);
    config_part_format(&name, CONFIG_SWITCH, old ? old->name : now->name);
    if (outcome != DB_CHANGED) {
        tell(changes, (db_difference){outcome, DB_SWITCH, base_buffer_string(&name), NULL,
                                      or_null(before.summary), or_null(after.summary), NULL});
    }
    for (size_t i = 0; outcome == DB_CHANGED && i < SHEET_SWITCH_COLUMN_COUNT; i++) {
        tell_if_differs(
            changes, (db_difference){.kind = DB_SWITCH, .subject = base_buffer_string(&name)},
            sheet_switch_headers[i], or_null(before.values[i]), or_null(after.values[i]));
    }
    return outcome;
}

void db_difference_renamed(db_changes *changes, const char *old_name, const char *new_name) {
    changes->counts[DB_LOCATION][DB_CHANGED]++;
    if (changes->differs) {
        tell_if_differs(changes, (db_difference){.kind = DB_LOCATION, .subject = old_name}, "name",
                        old_name, new_name);
    }
}
