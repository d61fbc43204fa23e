// SPDX-License-Identifier: MPL-2.0
#include "db/edit/difference.h"

enum { SUMMARY_MAX = 4096 };

static const char nameless[] = "(nameless)";

static const char *subject_of(base_buffer *out, const char *name, const config_selector *selector) {
    if (!name && selector) {
        config_selector_format(out, selector);
        return base_buffer_string(out);
    }
    return name ? name : nameless;
}

static const char *listed_subject(base_buffer *out, const config_location *location) {
    return subject_of(out, location->name, location->name ? NULL : &location->binding->selector);
}

static const char *stored_name(db_resolver *resolver, int64_t id) {
    return id != 0 ? subject_of(NULL, db_location_get(resolver, id)->name, NULL) : NULL;
}

static const char *summarise(base_buffer *out, const char *parent, civic_address address) {
    if (parent) {
        base_buffer_printf(out, "parent=%s", parent);
    }
    for (size_t i = 0; i < address.count; i++) {
        base_buffer_text(out, out->length > 0 ? ", " : "");
        civic_field_label(out, &address.fields[i]);
        base_buffer_printf(out, "=%s", address.fields[i].value);
    }
    return base_buffer_string(out);
}

static void tell(const db_import *import, db_difference difference) {
    import->differs(import->context, &difference);
}

void db_difference_added(db_import *import, const config_location *location) {
    import->locations[DB_ADDED]++;
    if (import->differs) {
        BASE_BUFFER(subject, CONFIG_SELECTOR_TEXT_MAX);
        BASE_BUFFER(summary, SUMMARY_MAX);
        tell(import,
             (db_difference){DB_ADDED, false, listed_subject(&subject, location), NULL, NULL,
                             summarise(&summary, location->parent, location->address)});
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

static bool tell_if_differs(const db_import *import, const char *subject, const char *property,
                            const char *before, const char *after) {
    const bool differs = !base_string_same(before, after);
    if (differs) {
        tell(import, (db_difference){DB_CHANGED, false, subject, property, before, after});
    }
    return differs;
}

void db_difference_changed(db_import *import, db_resolver *resolver, const db_location *old,
                           const config_location *location) {
    import->locations[DB_CHANGED]++;
    if (!import->differs) {
        return;
    }
    BASE_BUFFER(storage, CONFIG_SELECTOR_TEXT_MAX);
    const char *subject = listed_subject(&storage, location);
    const civic_address now = location->address;
    bool told = tell_if_differs(import, subject, "parent", stored_name(resolver, old->parent_id),
                                location->parent);
    for (size_t i = 0; i < old->own.count; i++) {
        BASE_BUFFER(property, 4 * CIVIC_VALUE_MAX);
        told |= tell_if_differs(import, subject, civic_field_label(&property, &old->own.fields[i]),
                                old->own.fields[i].value, counterpart(old->own, i, now));
    }
    for (size_t i = 0; i < now.count; i++) {
        BASE_BUFFER(property, 4 * CIVIC_VALUE_MAX);
        told |= !counterpart(now, i, old->own) &&
                tell_if_differs(import, subject, civic_field_label(&property, &now.fields[i]), NULL,
                                now.fields[i].value);
    }
    if (!told) {
        BASE_BUFFER(before, SUMMARY_MAX);
        BASE_BUFFER(after, SUMMARY_MAX);
        tell(import,
             (db_difference){DB_CHANGED, false, subject, "order",
                             summarise(&before, NULL, old->own), summarise(&after, NULL, now)});
    }
}

void db_difference_removed(db_import *import, db_resolver *resolver, int64_t id,
                           const config_selector *bound_to) {
    import->locations[DB_REMOVED]++;
    if (import->differs) {
        const db_location *old = db_location_get(resolver, id);
        BASE_BUFFER(subject, CONFIG_SELECTOR_TEXT_MAX);
        BASE_BUFFER(summary, SUMMARY_MAX);
        tell(import,
             (db_difference){DB_REMOVED, false, subject_of(&subject, old->name, bound_to), NULL,
                             summarise(&summary, old->parent ? old->parent->name : NULL, old->own),
                             NULL});
    }
}

void db_difference_bound(db_import *import, db_resolver *resolver, const config_binding *binding,
                         int64_t old_location, int64_t old_what) {
    const db_outcome outcome = old_what < 0 ? DB_ADDED : DB_CHANGED;
    import->bindings[outcome]++;
    if (!import->differs) {
        return;
    }
    BASE_BUFFER(storage, CONFIG_SELECTOR_TEXT_MAX);
    const char *subject = subject_of(&storage, NULL, &binding->selector);
    if (outcome == DB_ADDED || old_location != 0) {
        tell(import, (db_difference){outcome, true, subject, "location",
                                     stored_name(resolver, old_location),
                                     subject_of(NULL, binding->name, NULL)});
    }
    if (outcome == DB_CHANGED && old_what != binding->what) {
        BASE_BUFFER(before, 24);
        const char after[] = {(char)('0' + binding->what), '\0'};
        base_buffer_printf(&before, "%lld", (long long)old_what);
        tell(import,
             (db_difference){outcome, true, subject, "what", base_buffer_string(&before), after});
    }
}

void db_difference_unbound(db_import *import, db_resolver *resolver, const db_binding *binding) {
    import->bindings[DB_REMOVED]++;
    if (import->differs) {
        BASE_BUFFER(subject, CONFIG_SELECTOR_TEXT_MAX);
        tell(import, (db_difference){DB_REMOVED, true,
                                     subject_of(&subject, binding->problem ? "(invalid)" : NULL,
                                                &binding->selector),
                                     "location", stored_name(resolver, binding->location), NULL});
    }
}
