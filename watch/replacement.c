// SPDX-License-Identifier: MPL-2.0
#include "watch/replacement.h"

#include "sheet/port_list.h"

// Fewer may all have been moved two ports along by chance.
enum { RENUMBERED_JACKS_MIN = 8 };

static const watch_switch *switch_of(const watch_outlet *outlet) {
    return outlet->port->device;
}

// A switch that is not described may have a described one's name, if it sends that as its id.
static bool is_on_unknown_switch(const watch_habit *habit) {
    const watch_place *now = &habit->now->outlet->place;
    return !(now->flags & WATCH_DESCRIBED) && now->keys.room == 0 &&
           (switch_of(habit->now->outlet) != switch_of(habit->usual) ||
            (habit->usual->place.flags & WATCH_DESCRIBED));
}

static bool is_on_successor(const watch_doubt *doubt, const watch_habit *habit) {
    return switch_of(habit->now->outlet) == doubt->successor;
}

// Whether it reads three jacks as the labels that they had, and none as another.
static bool keeps_labels(const watch_doubt *doubt, const config_format *format, base_arena *arena) {
    base_map kept = {0};
    bool is_refuted = false;
    for (const watch_habit *habit = doubt->moved; habit && !is_refuted; habit = habit->next) {
        const base_bytes label = base_bytes_of(habit->usual->place.port);
        if (!is_on_successor(doubt, habit)) {
            is_refuted = habit->is_witness;
        } else if (config_format_gives(format, habit->now->sent->port, base_bytes_of(""), label)) {
            arena->failed |= !base_map_put(&kept, label, 1, NULL);
        } else {
            is_refuted = watch_habit_is_reliable(habit);
        }
    }
    const bool is_enough = kept.count >= WATCH_WITNESSES_MIN;
    base_map_free(&kept);
    return is_enough && !is_refuted;
}

static bool any_format_keeps_labels(const watch_doubt *doubt, base_arena *arena) {
    for (const config_candidate *c = config_candidates(arena); c && c->text; c++) {
        if (keeps_labels(doubt, c->format, arena)) {
            return true;
        }
    }
    return false;
}

// The unknown switch that the most clients are on; else the doubt's own.
static void choose_successor(watch_doubt *doubt, const watch_history *history, base_arena *arena) {
    size_t *clients = base_arena_zeroed(arena, history->switch_count, sizeof *clients);
    size_t most = WATCH_WITNESSES_MIN - 1;
    for (const watch_habit *habit = doubt->moved; habit && clients; habit = habit->next) {
        const watch_switch *device = switch_of(habit->now->outlet);
        if (is_on_unknown_switch(habit) && ++clients[device->number] > most) {
            most = clients[device->number];
            doubt->successor = device;
            doubt->has_new_id = true;
        }
    }
}

// By what their usual clients show.
typedef struct {
    size_t arrived; // On the successor,
    size_t misfits; // and on a port that its format does not read.
    size_t others;  // Moved elsewhere, or heard on the old switch since.
} jack_counts;

static jack_counts count_jacks(const watch_doubt *doubt, const watch_switch *device,
                               const watch_habits *habits, base_arena *arena) {
    jack_counts counts = {0};
    bool *is_counted = base_arena_zeroed(arena, habits->history->port_count, sizeof(bool));
    for (const watch_habit *h = doubt->moved; h && is_counted; h = h->next) {
        if (is_on_successor(doubt, h) && !is_counted[h->usual->port->number]) {
            is_counted[h->usual->port->number] = true;
            counts.arrived++;
            counts.misfits += (h->now->outlet->place.flags & WATCH_MISFIT) != 0;
        }
    }
    for (const watch_habit *h = habits->all; h < habits->all + habits->count && is_counted; h++) {
        const bool is_evidence = h->arrival ? h->is_witness : h->now->heard > doubt->midway;
        if (switch_of(h->usual) == device && is_evidence && !is_counted[h->usual->port->number]) {
            is_counted[h->usual->port->number] = true;
            counts.others++;
        }
    }
    return counts;
}

void watch_replacement_detect(watch_doubt *doubt, const watch_habits *habits, base_arena *arena) {
    const watch_switch *device = switch_of(doubt->moved->usual);
    for (const watch_habit *habit = doubt->moved; habit; habit = habit->next) {
        if (switch_of(habit->usual) != device) {
            return;
        }
    }
    watch_doubt replaced = *doubt;
    replaced.kind = WATCH_REPLACED;
    replaced.successor = device;
    choose_successor(&replaced, habits->history, arena);
    const jack_counts jacks = count_jacks(&replaced, device, habits, arena);
    if (jacks.arrived < WATCH_WITNESSES_MIN || jacks.arrived <= jacks.others) {
        return;
    }
    // A model that counts from another number has readable bytes.
    const bool may_count_anew = jacks.misfits > 0 || jacks.arrived >= RENUMBERED_JACKS_MIN;
    if (replaced.has_new_id || 2 * jacks.misfits > jacks.arrived ||
        (may_count_anew && doubt->kind != WATCH_FOUND &&
         any_format_keeps_labels(&replaced, arena))) {
        *doubt = replaced;
    }
}

// Whether it gives each client on the successor a label, and fixed ones on two ports two.
static bool tells_ports_apart(const watch_doubt *doubt, const config_format *format,
                              base_arena *arena) {
    const config_switch device = {.format = format};
    base_map jacks = {0};
    bool ok = true;
    for (const watch_habit *habit = doubt->moved; ok && habit; habit = habit->next) {
        if (!is_on_successor(doubt, habit)) {
            continue;
        }
        config_label label;
        ok = config_format_read(format, habit->now->sent->port, base_bytes_of(""), &label) &&
             sheet_port_list_is_single(&device, config_label_bytes(&label));
        const watch_habit **first =
            ok ? base_map_put(&jacks, config_label_bytes(&label), sizeof(watch_habit *), NULL)
               : NULL;
        arena->failed |= ok && !first;
        if (first && habit->is_fixed) {
            ok = !*first || (*first)->usual->port == habit->usual->port ||
                 (*first)->now->sent == habit->now->sent;
            *first = habit;
        }
    }
    // With fewer, a wrong format might tell them apart by their VLANs.
    ok = ok && jacks.count >= WATCH_WITNESSES_MIN;
    base_map_free(&jacks);
    return ok;
}

typedef bool format_test(const watch_doubt *doubt, const config_format *format, base_arena *arena);

// The switch's own format comes first, unless it is the default, which fits any text.
static config_candidate choose_format(const watch_doubt *doubt, const config_switch *device,
                                      format_test *suits, base_arena *arena) {
    const config_candidate own = {config_switch_format(device), device->format};
    if (!own.format->is_plain && suits(doubt, own.format, arena)) {
        return own;
    }
    for (const config_candidate *other = config_candidates(arena); other && other->text; other++) {
        if (!other->format->gives_mac && suits(doubt, other->format, arena)) {
            return *other;
        }
    }
    return (config_candidate){0};
}

static void describe_id(sheet_switch_cells *cells, const watch_doubt *doubt, base_arena *arena) {
    const watch_habit *habit = doubt->moved;
    while (!is_on_successor(doubt, habit) || !is_on_unknown_switch(habit)) {
        habit = habit->next;
    }
    const match_attachment sent = *habit->now->sent;
    BASE_BUFFER(text, CONFIG_VALUE_TEXT_MAX);
    const config_switch_column column =
        sent.switch_id.length > 0 ? SHEET_SWITCH_IDS : SHEET_SWITCH_RELAYS;
    if (column == SHEET_SWITCH_IDS) {
        config_switch_id_spell(&text, sent.switch_id);
    } else {
        config_address_format(&text, &sent.relay);
    }
    cells->texts[column] = base_arena_string(arena, base_buffer_bytes(&text));
    cells->columns[column] = 1;
}

watch_replacement watch_replacement_find(const watch_doubt *doubt, const config_switch *device,
                                         base_arena *arena) {
    watch_replacement found = {.format = choose_format(doubt, device, keeps_labels, arena)};
    found.keeps_ports = found.format.text != NULL;
    if (!found.keeps_ports) {
        found.format = choose_format(doubt, device, tells_ports_apart, arena);
    }
    if (found.format.text) {
        found.description.texts[SHEET_SWITCH_FORMAT] = found.format.text;
        found.description.columns[SHEET_SWITCH_FORMAT] = 1;
    }
    if (found.format.text && doubt->has_new_id) {
        describe_id(&found.description, doubt, arena);
    }
    return found;
}
