// SPDX-License-Identifier: MPL-2.0
#include "sheet/inventory.h"

#include "base/text.h"
#include "civic/rules/fields.h"

// The values of an address in one language, without the country and PLC.
static civic_address rendition_of(civic_address address, const char *lang, civic_draft *draft) {
    draft->count = 0;
    for (size_t i = 0; i < address.count; i++) {
        if (!address.fields[i].element->neutral &&
            civic_language_same(address.fields[i].lang, lang)) {
            draft->fields[draft->count] = address.fields[i];
            draft->fields[draft->count++].lang = "";
        }
    }
    return civic_draft_address(draft);
}

// An address may grow by one language a row, so it gets room to spare.
static void store_merged(sheet_inventory *inventory, sheet_location *location,
                         const civic_draft *merged) {
    civic_field *fields = (civic_field *)location->address.fields;
    if (merged->count > location->room) {
        const size_t room = location->room > 0 ? merged->count + merged->count / 2 : merged->count;
        if (!(fields = base_arena_alloc(&inventory->arena, room * sizeof *fields))) {
            return;
        }
        location->room = (uint16_t)room;
    }
    if (merged->count > 0) {
        memcpy(fields, merged->fields, merged->count * sizeof *fields);
    }
    location->address = (civic_address){fields, merged->count};
}

// Few locations have one, so the others share this.
static const civic_position *keep_position(sheet_inventory *inventory,
                                           const civic_position *position) {
    static const civic_position none;
    const civic_position *kept =
        civic_position_is_empty(position)
            ? NULL
            : base_arena_copy(&inventory->arena, position, sizeof *position);
    return kept ? kept : &none;
}

bool sheet_location_merge_position(sheet_inventory *inventory, sheet_location *location,
                                   const civic_position *position) {
    const bool agrees = civic_position_agrees(location->position, position);
    civic_position merged = *location->position;
    civic_position_inherit(&merged, position);
    if (!civic_position_equal(&merged, location->position)) {
        location->position = keep_position(inventory, &merged);
    }
    return agrees;
}

bool sheet_location_merge(sheet_inventory *inventory, sheet_location *location,
                          const sheet_row *row) {
    if ((row->parent && location->parent && !base_string_same(row->parent, location->parent)) ||
        !sheet_location_merge_position(inventory, location, &row->position)) {
        return false;
    }
    const bool same_file = base_string_same(row->origin.file, location->origin.file);
    if (!same_file || civic_address_equal(row->address, location->address)) {
        location->parent = same_file && row->parent ? row->parent : location->parent;
        return base_string_same(row->parent ? row->parent : location->parent, location->parent) &&
               civic_address_equal(row->address, location->address);
    }
    base_findings quiet = {0};
    civic_draft merged;
    for (merged.count = 0; merged.count < location->address.count; merged.count++) {
        merged.fields[merged.count] = location->address.fields[merged.count];
    }
    for (size_t i = 0; i < row->address.count; i++) {
        const civic_field *field = &row->address.fields[i];
        civic_draft before;
        civic_draft now;
        const civic_address known = rendition_of(location->address, field->lang, &before);
        if (field->element->neutral || known.count == 0) {
            civic_draft_add(&merged, *field, row->origin, &quiet);
        } else if (!civic_address_equal(known, rendition_of(row->address, field->lang, &now))) {
            return false;
        }
    }
    location->parent = row->parent ? row->parent : location->parent;
    store_merged(inventory, location, &merged);
    return quiet.errors == 0;
}

sheet_location sheet_location_of(sheet_inventory *inventory, const sheet_row *row) {
    return (sheet_location){
        .name = row->name,
        .parent = row->parent,
        .address = civic_address_copy(row->address, &inventory->arena),
        .position = keep_position(inventory, &row->position),
        .origin = row->origin,
        .faulty = row->faulty,
        .has_usual_parent = row->has_usual_parent,
    };
}

void sheet_inventory_link(sheet_inventory *inventory, sheet_location *location) {
    *(inventory->last_location ? &inventory->last_location->next : &inventory->locations) =
        location;
    inventory->last_location = location;
    inventory->location_count++;
}

static void format_origin(base_buffer *out, base_origin origin) {
    base_buffer_printf(out, "%.500s:%u", origin.file ? origin.file : "", origin.line);
}

static bool define(sheet_inventory *inventory, const sheet_row *row, base_findings *findings) {
    bool added;
    sheet_location *location =
        base_map_put(&inventory->by_name, base_bytes_of(row->name), sizeof *location, &added);
    if (!location) {
        return base_out_of_memory(findings);
    }
    if (added) {
        *location = sheet_location_of(inventory, row);
        sheet_inventory_link(inventory, location);
        return true;
    }
    location->faulty |= row->faulty;
    if (location->faulty || sheet_location_merge(inventory, location, row)) {
        return true;
    }
    BASE_BUFFER(other, BASE_MESSAGE_MAX);
    format_origin(&other, location->origin);
    return base_error(
        findings, row->origin,
        "'%s' is also defined at %s, with another parent or other values; rename "
        "one, or for a translation give each row its own lang and the same parent and country",
        row->name, base_buffer_string(&other));
}

static bool repeats(sheet_inventory *inventory, sheet_binding *binding, const sheet_row *row) {
    if (binding->what != row->what || !base_string_same(binding->name, row->name)) {
        return false;
    }
    if (!binding->nameless) {
        return true;
    }
    binding->nameless->faulty |= row->faulty;
    return binding->nameless->faulty || (base_string_same(binding->nameless->parent, row->parent) &&
                                         sheet_location_merge(inventory, binding->nameless, row));
}

static void merge_remark(const char **kept, const char *given, base_origin origin,
                         base_findings *findings) {
    if (given && (!*kept || !(*kept)[0])) {
        *kept = given;
    } else if (given && given[0] && strcmp(given, *kept) != 0) {
        base_notice(findings, origin,
                    "an earlier row for this binding says '%s', so '%s' is not kept; if one port "
                    "is mistyped, correct it, and else put both into one cell",
                    *kept, given);
    }
}

// Where the room comes from the label, the first of two may be the wrong one.
static void merge_label(sheet_binding *binding, const sheet_row *row, base_findings *findings) {
    if (binding->lacks_room_column && !binding->name && binding->jack && binding->jack[0] &&
        row->jack && row->jack[0] && strcasecmp(binding->jack, row->jack) != 0) {
        base_warning(findings, row->origin,
                     "an earlier row has jack %s on this port, so jack %s is not patched; correct "
                     "one of the two ports",
                     binding->jack, row->jack);
    } else {
        merge_remark(&binding->jack, row->jack, row->origin, findings);
    }
}

static bool bind_row(sheet_inventory *inventory, const sheet_row *row, base_findings *findings) {
    uint8_t key[CONFIG_SELECTOR_KEY_MAX];
    bool added;
    sheet_binding *binding = base_map_put(
        &inventory->by_selector, config_selector_key(row->selector, key), sizeof *binding, &added);
    if (!binding) {
        return base_out_of_memory(findings);
    }
    if (!added && !binding->is_withdrawn) {
        merge_label(binding, row, findings);
        merge_remark(&binding->comment, row->comment, row->origin, findings);
        binding->lacks_room_column &= row->lacks_room_column;
        BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX + BASE_MESSAGE_MAX);
        config_selector_format(&text, row->selector);
        base_buffer_text(&text, " is bound twice, to different locations: here and at ");
        format_origin(&text, binding->origin);
        return repeats(inventory, binding, row) ||
               base_error(findings, row->origin, "%s; keep one of the rows",
                          base_buffer_string(&text));
    }
    *binding = (sheet_binding){.selector = *row->selector,
                               .name = row->name,
                               .jack = row->jack,
                               .comment = row->comment,
                               .origin = row->origin,
                               .what = row->what,
                               .may_move = row->may_move,
                               .lacks_room_column = row->lacks_room_column};
    if (!row->name) {
        binding->nameless = base_arena_alloc(&inventory->arena, sizeof *binding->nameless);
        if (!binding->nameless) {
            binding->is_withdrawn = true;
            return false;
        }
        *binding->nameless = sheet_location_of(inventory, row);
        sheet_inventory_link(inventory, binding->nameless);
        binding->nameless->binding = binding;
    }
    *(inventory->last_binding ? &inventory->last_binding->next : &inventory->bindings) = binding;
    inventory->last_binding = binding;
    return true;
}

bool sheet_row_has_content(const sheet_row *row) {
    return row->parent || row->address.count > 0 || !civic_position_is_empty(&row->position);
}

bool sheet_inventory_add(sheet_inventory *inventory, const sheet_row *row,
                         base_findings *findings) {
    const bool defines = row->name && (sheet_row_has_content(row) || !row->selector);
    const bool defined = !defines || define(inventory, row, findings);
    const bool bound = !row->selector || bind_row(inventory, row, findings);
    return inventory->arena.failed ? base_out_of_memory(findings) : defined && bound;
}

sheet_location *sheet_inventory_location(const sheet_inventory *inventory, const char *name) {
    return base_map_get(&inventory->by_name, base_bytes_of(name));
}

sheet_binding *sheet_inventory_binding(const sheet_inventory *inventory,
                                       const config_selector *selector) {
    uint8_t key[CONFIG_SELECTOR_KEY_MAX];
    sheet_binding *binding =
        base_map_get(&inventory->by_selector, config_selector_key(selector, key));
    return binding && !binding->is_withdrawn ? binding : NULL;
}

void sheet_inventory_drop_withdrawn(sheet_inventory *inventory) {
    inventory->last_binding = NULL;
    for (sheet_binding **at = &inventory->bindings; *at;) {
        if ((*at)->is_withdrawn) {
            *at = (*at)->next;
        } else {
            inventory->last_binding = *at;
            at = &(*at)->next;
        }
    }
    inventory->last_location = NULL;
    for (sheet_location **at = &inventory->locations; *at;) {
        if ((*at)->binding && (*at)->binding->is_withdrawn) {
            *at = (*at)->next;
            inventory->location_count--;
        } else {
            inventory->last_location = *at;
            at = &(*at)->next;
        }
    }
}

sheet_row sheet_binding_row(const sheet_binding *binding) {
    const sheet_location *own = binding->nameless;
    return (sheet_row){
        .name = binding->name,
        .parent = own ? own->parent : NULL,
        .address = own ? own->address : (civic_address){0},
        .position = own ? *own->position : (civic_position){0},
        .selector = &binding->selector,
        .jack = binding->jack,
        .comment = binding->comment,
        .what = binding->what,
        .may_move = binding->may_move,
        .lacks_room_column = binding->lacks_room_column,
        .faulty = own && own->faulty,
        .origin = binding->origin,
    };
}

sheet_row sheet_jack_row(const sheet_jack *jack) {
    const sheet_location *own = &jack->location;
    return (sheet_row){
        .parent = own->parent,
        .address = own->address,
        .position = *own->position,
        .jack = jack->label,
        .comment = jack->comment,
        .what = jack->what,
        .patching = jack->patching,
        .faulty = own->faulty,
        .origin = own->origin,
    };
}

const char *sheet_name_parse(base_bytes text, base_arena *arena, base_origin origin,
                             base_findings *findings) {
    const char *problem = "is empty";
    const char *name = base_text_clean(text, arena, &problem);
    if (name && name[0] && strlen(name) <= CIVIC_VALUE_MAX) {
        return name;
    }
    base_error(findings, origin,
               "the location's name %s; choose one of 1 to %d bytes of plain text",
               name && name[0] ? "is too long" : problem, CIVIC_VALUE_MAX);
    return NULL;
}

bool sheet_report_too_many(base_origin origin, base_findings *findings) {
    return base_error(
        findings, origin,
        "with its ranges and lists, the input has more than the limit of %d bindings; check "
        "their ends, or bind a whole switch with *",
        SHEET_BINDINGS_MAX);
}

void sheet_inventory_free(sheet_inventory *inventory) {
    sheet_proposal_free(&inventory->proposal);
    base_map_free(&inventory->by_name);
    base_map_free(&inventory->by_selector);
    base_map_free(&inventory->by_label);
    base_map_free(&inventory->by_jack);
    base_buffer_free(&inventory->deferred_jacks);
    base_map_free(&inventory->by_folded_name);
    config_switches_free(&inventory->switches);
    base_arena_free(&inventory->arena);
}
