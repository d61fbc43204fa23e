// SPDX-License-Identifier: MPL-2.0
#include "watch/replacement.h"

#include "sheet/port_list.h"
#include "watch/sent.h"
#include "watch/successor.h"

typedef struct {
    const watch_doubt *doubt;
    const config_switch *device;
    base_arena *arena;
} chooser;

// Whether the format gives each witness on the successor a label, and those of two jacks two.
static bool tells_ports_apart(const chooser *c, const config_format *format) {
    const config_switch device = {.format = format};
    base_map homes = {0};
    bool ok = true;
    for (const watch_witness *w = c->doubt->witnesses; ok && w; w = w->next) {
        if (watch_sojourn_port(w->move->to)->device != c->doubt->successor) {
            continue;
        }
        config_label label;
        ok = config_format_read(format, watch_sent_read(w->move->to->last->sent, c->arena).port,
                                base_bytes_of(""), &label) &&
             sheet_port_list_is_single(&device, config_label_bytes(&label));
        const watch_outlet **home =
            ok ? base_map_put(&homes, config_label_bytes(&label), sizeof(watch_outlet *), NULL)
               : NULL;
        ok = home &&
             (!*home || watch_keys_are_one_jack((*home)->place.keys, w->move->home->place.keys));
        if (ok) {
            *home = w->move->home;
        }
    }
    base_map_free(&homes);
    return ok;
}

static bool keeps_labels(const chooser *c, const config_format *format) {
    return c->doubt->keeps_labels && watch_format_keeps_labels(format, c->doubt, c->arena);
}

// The switch's own format comes first.
static config_candidate
choose_format(const chooser *c, bool (*suits)(const chooser *c, const config_format *format)) {
    const config_candidate own = {config_switch_format(c->device), c->device->format};
    // The default format fits any text, so here too it comes last.
    if (!own.format->is_plain && suits(c, own.format)) {
        return own;
    }
    for (const config_candidate *other = config_candidates(c->arena); other && other->text;
         other++) {
        if (!other->format->gives_mac && suits(c, other->format)) {
            return *other;
        }
    }
    return (config_candidate){0};
}

static match_attachment sent_by_successor(const chooser *c) {
    const watch_witness *w = c->doubt->witnesses;
    while (watch_sojourn_port(w->move->to)->device != c->doubt->successor) {
        w = w->next;
    }
    return watch_sent_read(w->move->to->last->sent, c->arena);
}

// Another doubt's repair, or a person, may have been quicker.
static bool is_described_already(const chooser *c, const config_switches *switches,
                                 const char *format) {
    config_readings id;
    config_identifier_read(&id, CONFIG_SWITCH_ID, sent_by_successor(c).switch_id);
    return strcmp(format, config_switch_format(c->device)) == 0 &&
           config_switches_by_id(switches, &id) == c->device;
}

// Gives the replaced switch what its successor sends.
static void describe_successor(const chooser *c, const char *format, sheet_switch_cells *cells) {
    const match_attachment sent = sent_by_successor(c);
    cells->texts[SHEET_SWITCH_FORMAT] = format;
    cells->columns[SHEET_SWITCH_FORMAT] = 1;
    if (!c->doubt->has_new_id) {
        return;
    }
    BASE_BUFFER(text, CONFIG_VALUE_TEXT_MAX);
    const config_switch_column column =
        sent.switch_id.length > 0 ? SHEET_SWITCH_IDS : SHEET_SWITCH_RELAYS;
    if (column == SHEET_SWITCH_IDS) {
        config_switch_id_spell(&text, sent.switch_id);
    } else {
        config_address_format(&text, &sent.relay);
    }
    cells->texts[column] = base_arena_string(c->arena, base_buffer_bytes(&text));
    cells->columns[column] = 1;
}

watch_replacement watch_replacement_find(const watch_doubt *doubt, const config_switches *switches,
                                         const config_switch *device, base_arena *arena) {
    const chooser c = {doubt, device, arena};
    watch_replacement found = {.format = choose_format(&c, keeps_labels)};
    found.keeps_ports = found.format.text != NULL;
    // With few witnesses, a wrong format might tell them apart by their VLANs.
    if (!found.keeps_ports && doubt->clients >= WATCH_WITNESSES_MIN) {
        found.format = choose_format(&c, tells_ports_apart);
    }
    if (!found.format.text || is_described_already(&c, switches, found.format.text)) {
        return (watch_replacement){0};
    }
    describe_successor(&c, found.format.text, &found.description);
    return found;
}
