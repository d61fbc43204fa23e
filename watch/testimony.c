// SPDX-License-Identifier: MPL-2.0
#include "watch/testimony.h"

#include "db/find/binding.h"
#include "sheet/port_list.h"
#include "sheet/selector.h"
#include "watch/lost.h"
#include "watch/sent.h"

base_bytes watch_part_parse(config_part part, const char *text, base_arena *arena) {
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    config_part_parse(&bytes, part, text, BASE_NOWHERE, &(base_findings){0});
    const char *kept = base_arena_string(arena, base_buffer_bytes(&bytes));
    return base_bytes_at(kept, arena->failed ? 0 : bytes.length);
}

// The binding that what was sent in this stay matches now.
static db_binding find_matched_binding(const watch_hearing *h, const watch_stay *stay) {
    match_client client = {.attachment = watch_sent_read(stay->sent, h->arena)};
    match_result match;
    return match_by_port(&match, &h->file->source, &client)
               ? db_binding_get(h->file->resolver.store, &match.selector, h->arena)
               : (db_binding){0};
}

static db_binding find_labelled(const watch_hearing *h, const config_switch *device,
                                base_bytes label) {
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    const base_bytes key = config_format_key(device->format, label, storage);
    return key.length > 0 ? db_label_find(h->file->resolver.store, device, key, h->arena)
                          : (db_binding){0};
}

// By its names, since the switch may have been given another id meanwhile.
static db_binding find_old_binding(const watch_hearing *h, const watch_witness *witness) {
    const watch_place *place = watch_witness_old_place(witness);
    const config_selector named = {CONFIG_SWITCH,
                                   watch_part_parse(CONFIG_SWITCH, place->switch_name, h->arena),
                                   watch_part_parse(CONFIG_PORT, place->port, h->arena)};
    const config_switch *device = config_switches_of(&h->file->switches, &named);
    if (device && !device->problem) {
        return find_labelled(h, device, named.port);
    }
    const db_binding matched = find_matched_binding(h, witness->move->origin->last);
    return matched.location != 0 ? matched
                                 : db_binding_get(h->file->resolver.store, &named, h->arena);
}

// A port of the replaced switch, as the database spells it if it has it.
static config_selector stored_spelling(const watch_hearing *h, base_bytes label) {
    const db_binding stored = find_labelled(h, h->replaced, label);
    const bool is_stored =
        stored.location != 0 && !stored.problem && config_label_same(stored.selector.port, label);
    return (config_selector){CONFIG_SWITCH, h->replaced->name,
                             is_stored ? stored.selector.port : label};
}

// The narrowest selector for the port that the witness is on now. False if there is none.
static bool find_target(const watch_hearing *h, const watch_witness *witness,
                        config_selector *target) {
    match_client client = {.attachment = watch_sent_read(witness->move->to->last->sent, h->arena)};
    config_selector found = {.scope = CONFIG_SWITCH};
    config_label label;
    match_result match;
    if (h->format && watch_sojourn_port(witness->move->to)->device == h->successor) {
        config_format_read(h->format, client.attachment.port, base_bytes_of(""), &label);
        found = stored_spelling(h, config_label_bytes(&label));
    } else if (match_by_port(&match, &h->file->source, &client) &&
               match.selector.scope == CONFIG_SWITCH) {
        found = match.selector;
    } else {
        match_name_jack(&match, &found.value, &found.port);
        // An unknown switch may send a described one's name, and must not get its ports.
        const config_switch *named = config_switches_of(&h->file->switches, &found);
        if (match.jack.misfit || named != match.jack.device ||
            (named && !sheet_port_list_is_single(named, found.port))) {
            return false;
        }
    }
    if (found.value.length == 0 && !config_prefix_is_zero(&client.attachment.relay)) {
        found.scope = CONFIG_RELAY;
        found.value = config_prefix_key(&client.attachment.relay);
    }
    *target = sheet_selector_copy(&found, h->arena);
    return found.value.length > 0 && found.port.length > 0;
}

// Whether the witness's new port has been given another jack or room since it came, and has it
// still.
static bool is_rebound(db_resolver *resolver, const watch_witness *witness,
                       const db_binding *there) {
    const watch_keys on_arrival = witness->move->to->first->outlet->place.keys;
    const watch_place *now = watch_witness_new_place(witness);
    return !watch_keys_are_one_jack(on_arrival, now->keys) &&
           watch_binding_has_jack(resolver, there, now);
}

// For a jack that is neither on its old port nor on its new one.
static watch_jack_state trace_jack(const watch_hearing *h, const watch_move *move,
                                   watch_testimony *t, const db_binding *old) {
    db_resolver *resolver = &h->file->resolver;
    const watch_place *home = &move->home->place;
    const size_t ports = watch_lost_find(resolver, home, &t->binding, h->arena);
    if (move->rival_home) {
        // If the old one is gone it was renamed. Otherwise the sheet may have been right either
        // time.
        t->binding = *old;
        return ports == 0 && watch_binding_has_jack(resolver, old, &move->rival_home->place)
                   ? WATCH_JACK_BOUND
                   : WATCH_JACK_UNKNOWN;
    }
    if (ports > 0 && home->jack[0]) {
        return ports == 1 ? WATCH_JACK_BOUND : WATCH_JACK_UNKNOWN;
    }
    return watch_lost_recall(&t->row, h->logbook, resolver, home, h->arena) ? WATCH_JACK_RECALLED
                                                                            : WATCH_JACK_UNKNOWN;
}

watch_testimony watch_testimony_hear(const watch_hearing *h, const watch_witness *witness) {
    db_resolver *resolver = &h->file->resolver;
    const watch_move *move = witness->move;
    watch_testimony t = {.home = move->home};
    t.has_target = find_target(h, witness, &t.to);
    if (!t.has_target) {
        return t;
    }
    // An earlier repair may have bound its port by the new switch's bare id.
    const db_binding bare = h->format ? find_matched_binding(h, move->to->last) : (db_binding){0};
    const bool has_bare = watch_binding_has_jack(resolver, &bare, &move->home->place) &&
                          !config_switches_of(&h->file->switches, &bare.selector);
    const db_binding old = has_bare ? bare : find_old_binding(h, witness);
    const db_binding there = db_binding_get(resolver->store, &t.to, h->arena);
    const bool stays = there.location != 0 && config_selector_equal(&old.selector, &t.to);
    // What a replaced switch's ports were given tells nothing about its successor's labels.
    const bool is_settled =
        !h->format && there.location != 0 &&
        (watch_move_is_explained(move) || is_rebound(resolver, witness, &there));
    if (!stays && watch_binding_has_jack(resolver, &old, &move->home->place)) {
        t.state = WATCH_JACK_BOUND;
        t.binding = old;
    } else if (is_settled || watch_binding_has_jack(resolver, &there, &move->home->place)) {
        t.state = WATCH_JACK_RIGHT;
        t.binding = there;
    } else {
        t.state = trace_jack(h, move, &t, &old);
    }
    return t;
}
