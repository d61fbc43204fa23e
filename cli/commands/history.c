// SPDX-License-Identifier: MPL-2.0
#include "db/edit/history.h"

#include "base/clock.h"
#include "base/text.h"
#include "base/tool/list.h"
#include "cli/output/changes.h"
#include "db/find/binding.h"
#include "db/find/location.h"
#include "db/find/typed.h"
#include "db/location.h"
#include "sheet/labelling.h"
#include "sheet/selector.h"

// Its texts are safe for a terminal.
typedef struct {
    int64_t id; // 0 for an edit by other means that has no entry yet.
    time_t time;
    const char *user; // NULL if it is not known.
    const char *command;
    const char *summary;
    bool is_whole;
    const char *const *files; // Up to a NULL.
    const db_difference *changes;
    size_t change_count;
} entry;

typedef struct {
    cli_context *context;
    db_store store;
    base_arena arena;
    const char *name;         // That the location had at the entry being read; NULL for all.
    config_selector selector; // If the name is one.
    config_switches switches;
    const config_switch *device; // If the selector is a port of a described switch,
    const char *start;           // and then what the selectors of all its ports begin with.
    const char *switch_name;     // If the selector is a whole switch.
    base_buffer entries;
} reading;

// The file may have been edited, so its text is made safe for a terminal.
static const char *safe_text(reading *r, base_bytes text) {
    base_buffer safe = {0};
    base_text_escape(&safe, text);
    const char *kept = base_arena_string(&r->arena, base_buffer_bytes(&safe));
    r->arena.failed |= safe.failed;
    base_buffer_free(&safe);
    return kept;
}

// NULL for NULL.
static const char *text_at(reading *r, sqlite3_stmt *row, int column) {
    return sqlite3_column_type(row, column) == SQLITE_NULL ? NULL
                                                           : safe_text(r, db_column(row, column));
}

// Moves a list to the arena. NULL if it is empty.
static const void *keep_list(reading *r, base_buffer *list) {
    const void *kept =
        list->length > 0 ? base_arena_copy(&r->arena, list->data, list->length) : NULL;
    r->arena.failed |= list->failed;
    base_buffer_free(list);
    return kept;
}

static size_t index_in(const char *const names[], size_t count, const char *name) {
    size_t i = count - 1;
    while (i > 0 && !base_string_same(names[i], name)) {
        i--;
    }
    return i;
}

// Whether a subject that is some port of the switch is this one, in any spelling.
static bool is_same_jack(const reading *r, base_bytes subject) {
    base_bytes label = base_bytes_after(subject, strlen(r->start));
    if (label.length > 2 && label.data[0] == '\'') {
        label = base_bytes_at(label.data + 1, label.length - 2);
    }
    return sheet_labels_same(r->device, label, r->selector.port);
}

static bool concerns(const reading *r, base_bytes subject) {
    const bool is_port = r->device && base_bytes_start_with(subject, base_bytes_of(r->start));
    return !is_port || base_bytes_equal(subject, base_bytes_of(r->name)) ||
           is_same_jack(r, subject);
}

// Those of an entry that concern the name. Before a rename, the location had another.
static void read_changes(reading *r, entry *e) {
    base_buffer list = {0};
    const char *earlier = r->name;
    sqlite3_stmt *row = db_history_changes(&r->store, e->id, r->name, r->start, r->switch_name);
    while (db_store_step(&r->store, row)) {
        if (!concerns(r, db_column(row, 2))) {
            continue;
        }
        const char *property = text_at(r, row, 3);
        const db_difference d = {
            (db_outcome)index_in(db_outcome_names, DB_UNCHANGED, text_at(r, row, 0)),
            (db_kind)index_in(db_kind_names, DB_KIND_COUNT, text_at(r, row, 1)),
            text_at(r, row, 2),
            property,
            text_at(r, row, 4),
            text_at(r, row, 5),
            NULL};
        BASE_LIST_ADD(&list, d);
        if (base_string_same(property, "name") && base_string_same(d.after, r->name) && d.before) {
            earlier = d.before;
        }
    }
    r->name = earlier;
    const size_t count = BASE_LIST_COUNT(&list, db_difference);
    e->changes = keep_list(r, &list);
    e->change_count = e->changes ? count : 0;
}

static const char *const *read_files(reading *r, base_bytes text) {
    base_buffer list = {0};
    const char *file = "";
    while (file) {
        file = text.length > 0 ? safe_text(r, base_bytes_take_until(&text, '\n')) : NULL;
        base_buffer_put(&list, base_bytes_at((const void *)&file, sizeof(const char *)));
    }
    return keep_list(r, &list);
}

static bool is_outside(const entry *e) {
    return base_string_same(e->command, DB_HISTORY_OUTSIDE);
}

static void read_entries(reading *r) {
    if (db_history_is_outdated(&r->store)) {
        const entry e = {
            .time = r->store.status.st_mtime, .command = DB_HISTORY_OUTSIDE, .summary = ""};
        BASE_LIST_ADD(&r->entries, e);
    }
    sqlite3_stmt *row = db_history_entries(&r->store);
    while (db_store_step(&r->store, row)) {
        entry e = {.id = sqlite3_column_int64(row, 0),
                   .time = sqlite3_column_int64(row, 1),
                   .command = text_at(r, row, 3),
                   .summary = text_at(r, row, 4),
                   .is_whole = sqlite3_column_int(row, 5) != 0,
                   .files = read_files(r, db_column(row, 6))};
        e.user = is_outside(&e) ? NULL : text_at(r, row, 2);
        if (r->name) {
            read_changes(r, &e);
        }
        // An entry that does not list all its changes may concern any location.
        if (!r->name || e.change_count > 0 || !e.is_whole) {
            BASE_LIST_ADD(&r->entries, e);
        }
    }
}

static json_t *entry_json(const reading *r, const entry *e) {
    char time[BASE_CLOCK_TEXT_SIZE];
    json_t *files = json_array();
    for (const char *const *file = e->files; file && *file; file++) {
        json_array_append_new(files, json_string(*file));
    }
    json_t *result = json_pack("{s:o, s:s, s:s?, s:s?, s:b, s:s?, s:b, s:o}", "id",
                               e->id != 0 ? json_integer(e->id) : json_null(), "time",
                               base_clock_format(time, e->time), "user", e->user, "command",
                               e->command, "outside", is_outside(e), "summary", e->summary, "whole",
                               e->is_whole, "files", files);
    if (r->name && e->id != 0) {
        json_t *changes = json_array();
        for (size_t i = 0; i < e->change_count; i++) {
            json_array_append_new(changes, cli_difference_json(&e->changes[i]));
        }
        json_object_set_new(result, "changes", changes);
    }
    return result;
}

static void print_json(const reading *r) {
    json_t *entries = json_array();
    BASE_LIST_EACH (const entry, e, &r->entries) {
        json_array_append_new(entries, entry_json(r, e));
    }
    cli_messages_json(&r->context->messages, json_pack("{s:o}", "entries", entries));
}

static void print_entry(const reading *r, const entry *e) {
    char time[BASE_CLOCK_TEXT_SIZE];
    printf("%s  %s  %s\n", base_clock_format(time, e->time), e->user ? e->user : "?",
           e->command ? e->command : "");
    if (is_outside(e)) {
        return;
    }
    for (const char *const *file = e->files; file && *file; file++) {
        printf("    from %s\n", *file);
    }
    const char *caveat = r->name && !e->is_whole ? "; not every value is kept" : "";
    printf("    #%lld: %s%s\n", (long long)e->id, e->summary ? e->summary : "", caveat);
    for (size_t i = 0; i < e->change_count; i++) {
        base_buffer line = {0};
        cli_difference_spell(&line, &e->changes[i]);
        printf("    %s\n", base_buffer_string(&line));
        base_buffer_free(&line);
    }
}

// The history knows a binding, and its nameless location, by the selector as it was spelled then.
static bool take_selector(void *context, const config_selector *selector) {
    reading *r = context;
    BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX);
    config_selector_format(&text, selector);
    if (r->name) {
        return base_error(
            r->store.findings, BASE_NOWHERE,
            "the history is for one port at a time; give one, or its building's name");
    }
    r->name = base_arena_string(&r->context->arena, base_buffer_bytes(&text));
    r->selector = sheet_selector_copy(selector, &r->context->arena);
    db_switches_load(&r->store, &r->switches);
    const config_switch *device = config_switches_of(&r->switches, selector);
    if (selector->scope == CONFIG_SWITCH && selector->port.length == 0) {
        db_spelling spelling;
        db_binding_spell(&spelling, selector);
        r->switch_name = base_arena_text(&r->context->arena, spelling.value);
    }
    if (device && !device->problem && selector->port.length > 0) {
        text.length = 0;
        config_selector_format(&text,
                               &(config_selector){.scope = CONFIG_SWITCH, .value = device->name});
        base_buffer_text(&text, " --port ");
        r->device = device;
        r->start = base_arena_string(&r->context->arena, base_buffer_bytes(&text));
    }
    return true;
}

static cli_status run(cli_context *context) {
    reading r = {.context = context};
    const config_parts parts = cli_parts(context);
    const bool by_selector = sheet_parts_any(&parts);
    config_selector typed;
    if (by_selector && context->operand_count > 0) {
        return cli_misuse(context, "give a name or a selector, not both");
    }
    if (context->operand_count > 0 && !(r.name = cli_location_name(context))) {
        return CLI_FAILED;
    }
    const cli_status status = by_selector ? cli_selector(context, &typed) : CLI_DONE;
    if (status != CLI_DONE) {
        return status;
    }
    const char *name = r.name;
    if (db_store_open(&r.store, context->database, context->findings) &&
        (!by_selector || db_typed_visit(&r.store, &typed, take_selector, &r)) &&
        r.store.format > 1) {
        read_entries(&r);
    }
    if (r.arena.failed || r.entries.failed) {
        db_store_out_of_memory(&r.store);
    }
    if (!r.store.failed && name && r.entries.length == 0) {
        db_location_require(&r.store, name, base_origin_in(r.store.path, 0));
    }
    int64_t what;
    if (context->findings->errors == 0 && by_selector && r.entries.length == 0 &&
        db_binding_find(&r.store, &r.selector, &what) == 0) {
        db_typed_report_unbound(&r.store, &r.selector);
    }
    const bool ok = !r.store.failed && db_store_finish(&r.store);
    if (ok && context->json) {
        print_json(&r);
    } else if (ok) {
        BASE_LIST_EACH (const entry, e, &r.entries) {
            print_entry(&r, e);
        }
    }
    base_buffer_free(&r.entries);
    config_switches_free(&r.switches);
    base_arena_free(&r.arena);
    db_store_close(&r.store);
    return CLI_DONE;
}

const cli_command cli_history = {
    .name = "history",
    .usage = "[NAME|SELECTOR]",
    .summary =
        "Show who changed what, the latest first; for a name or a jack, with old and new values",
    .example = "library",
    .flags = CLI_SELECTOR | CLI_BIT(CLI_JSON),
    .most_operands = 1,
    .run = run,
};
