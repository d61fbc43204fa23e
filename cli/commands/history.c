// SPDX-License-Identifier: MPL-2.0
#include "db/edit/history.h"

#include "base/clock.h"
#include "base/file/json.h"
#include "base/text.h"
#include "cli/output/changes.h"
#include "db/find/binding.h"
#include "db/find/location.h"
#include "db/find/typed.h"
#include "db/location.h"
#include "sheet/labelling.h"
#include "sheet/selector.h"

typedef struct {
    cli_context *context;
    db_store store;
    base_arena scratch;
    const char *name;         // That the location had at the entry being read; NULL for all.
    config_selector selector; // If the name is one.
    config_switches switches;
    const config_switch *device; // If the selector is a port of a described switch,
    const char *start;           // and then what the selectors of all its ports begin with.
    const char *switch_name;     // If the selector is a whole switch.
    json_t *entries;
} reading;

// The file may have been edited, so its text is made safe for a terminal. NULL for NULL.
static const char *text_at(reading *r, sqlite3_stmt *row, int column) {
    base_buffer safe = {0};
    base_text_escape(&safe, db_column(row, column));
    const char *kept = base_arena_string(&r->scratch, base_buffer_bytes(&safe));
    base_buffer_free(&safe);
    return sqlite3_column_type(row, column) == SQLITE_NULL ? NULL : kept;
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
static json_t *read_changes(reading *r, int64_t id) {
    json_t *list = json_array();
    const char *earlier = r->name;
    sqlite3_stmt *row = db_history_changes(&r->store, id, r->name, r->start, r->switch_name);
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
        base_buffer line = {0};
        cli_difference_spell(&line, &d);
        json_array_append_new(list, r->context->json ? cli_difference_json(&d)
                                                     : cli_json_string(base_buffer_string(&line)));
        base_buffer_free(&line);
        if (base_string_same(property, "name") && base_string_same(d.after, r->name) && d.before) {
            earlier = base_arena_string(&r->context->arena, base_bytes_of(d.before));
        }
    }
    r->name = earlier;
    return list;
}

static json_t *split_lines(reading *r, base_bytes text) {
    json_t *list = json_array();
    while (text.length > 0) {
        base_buffer safe = {0};
        base_text_escape(&safe, base_bytes_take_until(&text, '\n'));
        json_array_append_new(list, cli_json_string(base_buffer_string(&safe)));
        r->scratch.failed |= safe.failed;
        base_buffer_free(&safe);
    }
    return list;
}

static json_t *new_entry(json_t *id, time_t time, const char *user, const char *command,
                         const char *summary, bool is_whole) {
    char text[BASE_CLOCK_TEXT_SIZE];
    const bool is_outside = base_string_same(command, DB_HISTORY_OUTSIDE);
    return json_pack("{s:o, s:s, s:s?, s:s?, s:b, s:s?, s:b, s:[]}", "id", id, "time",
                     base_clock_format(text, time), "user", is_outside ? NULL : user, "command",
                     command, "outside", is_outside, "summary", summary, "whole", is_whole,
                     "files");
}

static void read_entries(reading *r) {
    if (db_history_is_outdated(&r->store)) {
        json_array_append_new(r->entries, new_entry(json_null(), r->store.status.st_mtime, NULL,
                                                    DB_HISTORY_OUTSIDE, "", false));
    }
    sqlite3_stmt *row = db_history_entries(&r->store);
    while (db_store_step(&r->store, row)) {
        const int64_t id = sqlite3_column_int64(row, 0);
        const bool is_whole = sqlite3_column_int(row, 5) != 0;
        json_t *changes = r->name ? read_changes(r, id) : NULL;
        // An entry that does not list all its changes may concern any location.
        if (!changes || json_array_size(changes) > 0 || !is_whole) {
            json_t *entry =
                new_entry(json_integer(id), sqlite3_column_int64(row, 1), text_at(r, row, 2),
                          text_at(r, row, 3), text_at(r, row, 4), is_whole);
            json_object_set_new(entry, "files", split_lines(r, db_column(row, 6)));
            if (changes) {
                json_object_set(entry, "changes", changes);
            }
            r->scratch.failed |= json_array_append_new(r->entries, entry) != 0;
        }
        json_decref(changes);
        base_arena_reset(&r->scratch);
    }
}

static void print_lines(const json_t *list, const char *start) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        printf("    %s%s\n", start, json_string_value(json_array_get(list, i)));
    }
}

static void print_entry(const json_t *entry) {
    const json_t *changes = json_object_get(entry, "changes");
    printf("%s  %s  %s\n", base_json_text(entry, "time", ""), base_json_text(entry, "user", "?"),
           base_json_text(entry, "command", ""));
    if (json_is_true(json_object_get(entry, "outside"))) {
        return;
    }
    print_lines(json_object_get(entry, "files"), "from ");
    printf("    #%" JSON_INTEGER_FORMAT ": %s%s\n",
           json_integer_value(json_object_get(entry, "id")), base_json_text(entry, "summary", ""),
           changes && json_is_false(json_object_get(entry, "whole")) ? "; not every value is kept"
                                                                     : "");
    print_lines(changes, "");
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
    r.entries = json_array();
    if (db_store_open(&r.store, context->database, context->findings) &&
        (!by_selector || db_typed_visit(&r.store, &typed, take_selector, &r)) &&
        r.store.format > 1) {
        read_entries(&r);
    }
    if (r.scratch.failed) {
        db_store_out_of_memory(&r.store);
    }
    if (!r.store.failed && name && json_array_size(r.entries) == 0) {
        db_location_require(&r.store, name, base_origin_in(r.store.path, 0));
    }
    int64_t what;
    if (context->findings->errors == 0 && by_selector && json_array_size(r.entries) == 0 &&
        db_binding_find(&r.store, &r.selector, &what) == 0) {
        db_typed_report_unbound(&r.store, &r.selector);
    }
    const bool ok = !r.store.failed && db_store_finish(&r.store);
    if (ok && context->json) {
        cli_messages_json(&context->messages, json_pack("{s:O}", "entries", r.entries));
    }
    for (size_t i = 0; ok && !context->json && i < json_array_size(r.entries); i++) {
        print_entry(json_array_get(r.entries, i));
    }
    json_decref(r.entries);
    config_switches_free(&r.switches);
    base_arena_free(&r.scratch);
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
