// SPDX-License-Identifier: MPL-2.0
#include "sheet/jacks.h"

#include "base/text.h"
#include "civic/rules/fields.h"

struct sheet_jacks {
    sheet_inventory
        places;        // Each jack is a location there, so that its rows merge as those of any do.
    base_map by_key;   // Of sheet_jack.
    base_map by_label; // Of a pointer to the only jack with that label; NULL if there are several.
    sheet_jack *first;
    sheet_jack *last;
};

base_bytes sheet_jack_key(base_buffer *out, const char *parent, const char *label) {
    base_buffer_text(out, parent ? parent : "");
    base_buffer_byte(out, '\0');
    base_text_fold(out, base_bytes_of(label));
    return base_buffer_bytes(out);
}

static sheet_jack *add_jack(sheet_inventory *inventory, const sheet_row *row) {
    sheet_jacks *jacks = inventory->jacks;
    BASE_BUFFER(key, SHEET_JACK_KEY_MAX);
    BASE_BUFFER(label, SHEET_JACK_KEY_MAX);
    bool is_new = false;
    sheet_jack *jack = base_map_put(&jacks->by_key, sheet_jack_key(&key, row->parent, row->jack),
                                    sizeof *jack, &is_new);
    if (!jack || !is_new) {
        return jack;
    }
    *jack = (sheet_jack){.label = row->jack, .comment = row->comment};
    sheet_jack **only = base_map_put(&jacks->by_label, sheet_jack_key(&label, NULL, row->jack),
                                     sizeof(sheet_jack *), &is_new);
    if (only) {
        *only = is_new ? jack : NULL;
    }
    return only ? jack : NULL;
}

void sheet_jacks_place(sheet_inventory *inventory, const sheet_row *row, base_findings *findings) {
    inventory->jacks = inventory->jacks
                           ? inventory->jacks
                           : base_arena_zeroed(&inventory->arena, 1, sizeof *inventory->jacks);
    sheet_jacks *jacks = inventory->jacks;
    sheet_jack *jack = jacks ? add_jack(inventory, row) : NULL;
    if (!jack) {
        inventory->arena.failed = true;
        return;
    }
    BASE_BUFFER(name, SHEET_JACK_KEY_MAX);
    base_buffer_printf(&name, "jack %s%s%s", jack->label, row->parent ? " of " : "",
                       row->parent ? row->parent : "");
    sheet_row named = *row;
    named.name = base_arena_string(&inventory->arena, base_buffer_bytes(&name));
    sheet_inventory_add(&jacks->places, &named, findings);
    inventory->arena.failed |= jacks->places.arena.failed;
    if (!jack->location &&
        (jack->location = sheet_inventory_location(&jacks->places, named.name))) {
        *(jacks->last ? &jacks->last->next : &jacks->first) = jack;
        jacks->last = jack;
    }
}

static bool names_jack(const sheet_binding *binding) {
    return binding->nameless && binding->jack && binding->jack[0];
}

bool sheet_binding_awaits_jack(const sheet_binding *binding) {
    return names_jack(binding) && !binding->has_placed_jack && binding->selector.port.length > 0 &&
           !civic_address_has_room(binding->nameless->address);
}

bool sheet_label_is_key(const char *label) {
    return strlen(label) > 1 && strpbrk(label, "0123456789");
}

static bool has_value(civic_address address, const civic_field *field) {
    for (size_t i = 0; i < address.count; i++) {
        if (civic_element_same(address.fields[i].element, field->element) &&
            strcmp(address.fields[i].value, field->value) == 0) {
            return true;
        }
    }
    return false;
}

void sheet_binding_take_room(sheet_inventory *inventory, sheet_binding *binding, civic_address room,
                             const civic_position *position, base_findings *findings) {
    sheet_location *own = binding->nameless;
    civic_draft joined;
    joined.count = room.count;
    for (size_t i = 0; i < room.count; i++) {
        joined.fields[i] = room.fields[i];
    }
    for (size_t i = 0; i < own->address.count; i++) {
        civic_field field = own->address.fields[i];
        const civic_field *placed = civic_address_find(room, field.element, NULL);
        field.line = 0; // The location is known by the other sheet's row from now on.
        if (!placed) {
            civic_draft_add(&joined, field, binding->origin, findings);
        } else if (!has_value(room, &field)) {
            own->faulty = true;
            base_error(findings, binding->origin,
                       "%s is '%s' here, but '%s' for jack %s; correct one of the two",
                       field.element->name, field.value, placed->value, binding->jack);
        }
    }
    own->address = civic_address_copy(civic_draft_address(&joined), &inventory->arena);
    if (!sheet_location_merge_position(inventory, own, position)) {
        own->faulty = true;
        base_error(
            findings, binding->origin,
            "jack %s has another position or ELIN in the sheet of rooms; correct one of the two",
            binding->jack);
    }
    own->room = 0;
    binding->has_placed_jack = true;
}

sheet_jack *sheet_jacks_first(const sheet_inventory *inventory) {
    return inventory->jacks ? inventory->jacks->first : NULL;
}

sheet_jack *sheet_jacks_find(const sheet_inventory *inventory, const char *parent,
                             const char *label) {
    BASE_BUFFER(key, SHEET_JACK_KEY_MAX);
    sheet_jack *jack = inventory->jacks ? base_map_get(&inventory->jacks->by_key,
                                                       sheet_jack_key(&key, parent, label))
                                        : NULL;
    return jack && jack->location ? jack : NULL;
}

// A row without a parent means the one jack of that name.
static sheet_jack *jack_for(const sheet_inventory *inventory, const sheet_binding *binding,
                            base_findings *findings) {
    const char *parent = binding->nameless->parent;
    sheet_jack *jack = sheet_jacks_find(inventory, parent, binding->jack);
    BASE_BUFFER(key, SHEET_JACK_KEY_MAX);
    const bool is_whole = parent || civic_address_value(binding->nameless->address, CIVIC_COUNTRY);
    sheet_jack **only = jack || is_whole ? NULL
                                         : base_map_get(&inventory->jacks->by_label,
                                                        sheet_jack_key(&key, NULL, binding->jack));
    if (only && !*only) {
        binding->nameless->faulty = true;
        base_error(findings, binding->origin,
                   "several parents have a jack %s; give this row its parent", binding->jack);
    }
    return only && *only && (*only)->location ? *only : jack;
}

void sheet_jacks_join(sheet_inventory *inventory, base_findings *findings) {
    for (sheet_binding *binding = inventory->jacks ? inventory->bindings : NULL; binding;
         binding = binding->next) {
        sheet_jack *jack = names_jack(binding) ? jack_for(inventory, binding, findings) : NULL;
        if (!jack) {
            continue;
        }
        sheet_location *own = binding->nameless;
        own->parent = jack->location->parent;
        if (binding->selector.scope == CONFIG_SWITCH && binding->selector.port.length == 0) {
            base_warning(findings, binding->origin,
                         "the row has no port, so jack %s is not patched; add the port, or write * "
                         "for the whole switch",
                         binding->jack);
            binding->jack = "";
            continue;
        }
        sheet_binding_take_room(inventory, binding, jack->location->address,
                                jack->location->position, findings);
        own->origin = jack->location->origin;
        own->faulty |= jack->location->faulty;
        binding->jack = jack->label;
        if (jack->comment && !(binding->comment && binding->comment[0])) {
            binding->comment = jack->comment;
        }
        jack->is_patched = true;
    }
}

// NOLINTNEXTLINE(misc-no-recursion): the inner inventory has no jacks.
void sheet_jacks_free(sheet_jacks *jacks) {
    if (jacks) {
        sheet_inventory_free(&jacks->places);
        base_map_free(&jacks->by_key);
        base_map_free(&jacks->by_label);
    }
}
