// SPDX-License-Identifier: MPL-2.0
#include "base/file/json.h"
#include "cli/output/display.h"
#include "db/find/location.h"
#include "db/scan.h"

// A list of {"selector", "what"}, with "jack" and "note" where there are any.
static json_t *read_bindings(db_store *store, int64_t id, base_arena *arena) {
    json_t *list = json_array();
    sqlite3_stmt *row = DB_QUERY(store, DB_BINDINGS(store, "WHERE location = ?"), DB_NUMBER(id));
    while (db_store_step(store, row)) {
        const db_binding binding = db_binding_read(row, arena);
        BASE_BUFFER(selector, CONFIG_SELECTOR_TEXT_MAX);
        if (binding.problem) {
            base_warning(store->findings, base_origin_in(store->path, 0), "%s", binding.problem);
            continue;
        }
        config_selector_format(&selector, &binding.selector);
        if (json_array_append_new(
                list, json_pack("{s:s, s:i, s:s*, s:s*}", "selector", base_buffer_string(&selector),
                                "what", binding.what, "jack", binding.jack[0] ? binding.jack : NULL,
                                "note", binding.comment[0] ? binding.comment : NULL)) != 0) {
            db_store_out_of_memory(store);
        }
    }
    return list;
}

static void print_heading(const db_location *location, const json_t *bindings) {
    printf("location: %s", location->name);
    for (const db_location *above = location->parent; above; above = above->parent) {
        printf(", in %s", above->name);
    }
    putchar('\n');
    for (size_t i = 0; i < json_array_size(bindings); i++) {
        const json_t *binding = json_array_get(bindings, i);
        printf("binding:  %s --what %d\n", base_json_text(binding, "selector", ""),
               (int)json_integer_value(json_object_get(binding, "what")));
        for (const char *const *key = (const char *const[]){"jack", "note", NULL}; *key; key++) {
            if (json_object_get(binding, *key)) {
                printf("  %s:   %s\n", *key, base_json_text(binding, *key, ""));
            }
        }
    }
    printf("payload:  %zu bytes\n", location->payload.length);
}

static void show(cli_context *context, const cli_display *display, db_store *store,
                 const db_location *location) {
    json_t *bindings = read_bindings(store, location->id, &context->arena);
    civic_draft draft;
    const civic_address address = cli_display_select(display, location->address, &draft);
    const bool ok = db_store_finish(store);
    if (ok && context->json) {
        cli_messages_json(
            &context->messages,
            civic_json_add_position(
                json_pack("{s:s, s:s?, s:O, s:o, s:o}", "name", location->name, "parent",
                          location->parent ? location->parent->name : NULL, "bindings", bindings,
                          "address", civic_json_address(address), "payload",
                          cli_json_hex(location->payload)),
                &location->position));
    } else if (ok) {
        if (display->form == CLI_AS_TEXT) {
            print_heading(location, bindings);
        }
        cli_print_address(context, display->form, address, &location->position);
    }
    json_decref(bindings);
}

static cli_status run(cli_context *context) {
    cli_display display;
    const cli_status status = cli_display_choose(context, CLI_AS_TEXT, &display);
    const char *name = status == CLI_DONE ? cli_location_name(context) : NULL;
    if (!name) {
        return status;
    }
    db_store store;
    db_resolver resolver = {.store = &store};
    const int64_t id = db_store_open(&store, context->database, context->findings)
                           ? db_location_require(&store, name, base_origin_in(store.path, 0))
                           : 0;
    const db_location *location = id != 0 ? db_location_get(&resolver, id) : NULL;
    if (location && !store.failed &&
        db_report_invalid(&store, location, NULL, 0, DB_AS_ERROR) == 0) {
        show(context, &display, &store, location);
    }
    db_resolver_free(&resolver);
    db_store_close(&store);
    return CLI_DONE;
}

const cli_command cli_show = {
    .name = "show",
    .usage = "NAME [--lang PREFS] [--format text|xml|pidf-lo]",
    .summary = "Print a location's address, with what it inherits",
    .example = "library --lang 'de, en;q=0.5'",
    .flags = CLI_BIT(CLI_LANG) | CLI_BIT(CLI_FORMAT) | CLI_BIT(CLI_JSON),
    .fewest_operands = 1,
    .most_operands = 1,
    .run = run,
};
