// SPDX-License-Identifier: MPL-2.0
#include "base/text.h"
#include "civic/payload.h"
#include "cli/output/display.h"
#include "cli/output/jacks.h"

#include <stdlib.h>

enum { COLUMN_WIDTH_MAX = 48 };

// A binding, or a named location without one.
typedef struct {
    const char *name;     // NULL for a nameless location.
    const char *parent;   // NULL for none.
    const char *selector; // NULL for none.
    const char *address;
    const char *jack;    // NULL for none,
    const char *comment; // likewise.
    uint8_t what;
    db_standing standing;
} line;

typedef struct {
    db_store store;
    config_switches switches;
    base_arena *arena;
    base_bytes switch_id; // The filters; each is empty if it was not given.
    config_prefix subnet;
    base_bytes port;
    db_where where;
    const char *typed_text;
    base_buffer text;
    base_buffer lines;
    base_buffer scratch;
} listing;

static bool has_text(listing *l, const char *text) {
    l->scratch.length = 0;
    base_text_fold(&l->scratch, base_bytes_of(text ? text : ""));
    return strstr(base_buffer_string(&l->scratch), base_buffer_string(&l->text)) != NULL;
}

static bool location_has_text(listing *l, const db_location *location, const char *summary) {
    bool found = has_text(l, db_location_nearest_name(location)) || has_text(l, summary);
    for (size_t i = 0; !found && i < location->address.count; i++) {
        found = has_text(l, location->address.fields[i].value);
    }
    return found;
}

static bool binding_has_text(listing *l, const db_binding *binding, const char *selector) {
    return has_text(l, selector) || has_text(l, binding->jack) || has_text(l, binding->comment) ||
           db_binding_has_port(binding, base_bytes_of(l->typed_text));
}

static bool passes_filters(const listing *l, const db_binding *binding) {
    const config_selector *selector = binding ? &binding->selector : NULL;
    if ((l->switch_id.length > 0 && !(binding && db_binding_has_switch(binding, l->switch_id))) ||
        (l->port.length > 0 && !(binding && db_binding_has_port(binding, l->port)))) {
        return false;
    }
    if (l->subnet.size == 0 || !selector ||
        (selector->scope != CONFIG_SUBNET && selector->scope != CONFIG_RELAY)) {
        return l->subnet.size == 0;
    }
    const config_prefix prefix = config_prefix_from_key(selector->value);
    return config_prefix_contains(&l->subnet, &prefix) ||
           config_prefix_contains(&prefix, &l->subnet);
}

static void add_line(listing *l, const db_location *location, const db_binding *binding) {
    if (!passes_filters(l, binding) || !db_where_holds(l->where, location, binding)) {
        return;
    }
    BASE_BUFFER(selector, CONFIG_SELECTOR_TEXT_MAX);
    BASE_BUFFER(summary, CIVIC_PAYLOAD_MAX);
    const char *spelled = binding ? cli_spell_selector(&selector, binding) : NULL;
    if (location->problem) {
        base_buffer_text(&summary, "(invalid)");
    } else {
        cli_summarise_address(&summary, location->address);
    }
    if (l->text.length == 0 ||
        (binding && binding_has_text(l, binding, base_buffer_string(&selector))) ||
        location_has_text(l, location, base_buffer_string(&summary))) {
        const line added = {
            base_arena_text(l->arena, location->name),
            base_arena_text(l->arena, location->parent ? location->parent->name : NULL),
            base_arena_text(l->arena, spelled),
            base_arena_text(l->arena, base_buffer_string(&summary)),
            base_arena_text(l->arena, binding && binding->jack[0] ? binding->jack : NULL),
            base_arena_text(l->arena, binding && binding->comment[0] ? binding->comment : NULL),
            binding ? binding->what : CIVIC_WHAT_CLIENT,
            binding ? binding->standing : DB_NO_JACK};
        base_buffer_put(&l->lines, base_bytes_at(&added, sizeof added));
    }
}

static bool visit(void *context, const db_location *location, const db_binding bindings[],
                  size_t count) {
    listing *l = context;
    db_report_invalid(&l->store, location, bindings, count, DB_AS_WARNING);
    if (count == 0) {
        add_line(l, location, NULL);
    }
    for (size_t i = 0; i < count; i++) {
        add_line(l, location, bindings[i].problem ? NULL : &bindings[i]);
    }
    return !(l->lines.failed || l->scratch.failed || l->text.failed || l->arena->failed) ||
           db_store_out_of_memory(&l->store);
}

static const char *or_else(const char *text, const char *otherwise) {
    return text ? text : otherwise;
}

static const char *group_of(const line *l) {
    return or_else(l->name, or_else(l->parent, ""));
}

static int compare_lines(const void *left, const void *right) {
    const line *a = left;
    const line *b = right;
    const int order = strverscmp(group_of(a), group_of(b));
    if (order != 0) {
        return order;
    }
    // A named location comes before its nameless children.
    if (!a->name != !b->name) {
        return a->name ? -1 : 1;
    }
    const int by_selector = strverscmp(or_else(a->selector, ""), or_else(b->selector, ""));
    return by_selector != 0 ? by_selector : strverscmp(or_else(a->jack, ""), or_else(b->jack, ""));
}

static int widen(int width, size_t length) {
    return length > (size_t)width && length <= COLUMN_WIDTH_MAX ? (int)length : width;
}

static void print_table(const line lines[], size_t count) {
    int name_width = 0;
    int selector_width = 0;
    for (const line *l = lines; l < lines + count; l++) {
        name_width = widen(name_width, strlen(group_of(l)) + (l->name ? 0 : strlen("(in )")));
        selector_width = widen(selector_width, strlen(l->selector ? l->selector : "-"));
    }
    for (const line *l = lines; l < lines + count; l++) {
        BASE_BUFFER(name, 8 * CIVIC_VALUE_MAX);
        if (!l->name && l->parent) {
            base_buffer_printf(&name, "(in %s)", l->parent);
        } else {
            base_buffer_text(&name, or_else(l->name, "-"));
        }
        printf("%-*s  %-*s  %s", name_width, base_buffer_string(&name), selector_width,
               l->selector ? l->selector : "-", l->address);
        if (l->jack) {
            printf("  [jack %s]", l->jack);
        }
        if (l->standing == DB_SPARE || l->standing == DB_UNPLACED) {
            printf("  [%s]", db_standing_names[l->standing]);
        }
        if (l->comment) {
            printf("  (%s)", l->comment);
        }
        putchar('\n');
    }
}

// One object at a time: a million of them would not fit into memory as JSON.
static void print_json(const line lines[], size_t count, base_findings *findings) {
    putchar('[');
    for (const line *l = lines; l < lines + count; l++) {
        json_t *object = json_pack(
            "{s:s?, s:s?, s:s?, s:o, s:s, s:s*, s:s*, s:s*}", "name", l->name, "parent", l->parent,
            "selector", l->selector, "what", l->selector ? json_integer(l->what) : json_null(),
            "summary", l->address, "jack", l->jack, "note", l->comment, "standing",
            l->standing != DB_NO_JACK ? db_standing_names[l->standing] : NULL);
        if (!object) {
            base_out_of_memory(findings);
            return;
        }
        fputs(l > lines ? ",\n  " : "\n  ", stdout);
        json_dumpf(object, stdout, 0);
        json_decref(object);
    }
    puts(count > 0 ? "\n]" : "]");
}

static cli_status run(cli_context *context) {
    listing l = {.arena = &context->arena};
    const char *switch_id = cli_option(context, CONFIG_SWITCH);
    const char *subnet = cli_option(context, CONFIG_SUBNET);
    const char *text = cli_option(context, CLI_TEXT);
    const char *port = cli_option(context, CONFIG_PORT);
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    BASE_BUFFER(port_bytes, CONFIG_IDENTIFIER_MAX);
    if (!cli_where(context, &l.where) ||
        (port &&
         !config_part_parse(&port_bytes, CONFIG_PORT, port, BASE_NOWHERE, context->findings)) ||
        (switch_id &&
         !config_part_parse(&bytes, CONFIG_SWITCH, switch_id, BASE_NOWHERE, context->findings)) ||
        (subnet &&
         !config_prefix_parse(subnet, &l.subnet, "subnet", BASE_NOWHERE, context->findings))) {
        return CLI_FAILED;
    }
    l.switch_id = base_buffer_bytes(&bytes);
    l.port = base_buffer_bytes(&port_bytes);
    l.typed_text = text;
    base_text_fold(&l.text, base_bytes_of(text ? text : ""));
    if (db_store_open(&l.store, context->database, context->findings) &&
        db_scan_jacks(&l.store, &l.switches, visit, &l) && db_store_finish(&l.store)) {
        db_switches_report(&l.store, &l.switches, DB_AS_WARNING);
        line none;
        line *lines = l.lines.data ? (line *)l.lines.data : &none;
        const size_t count = l.lines.length / sizeof *lines;
        qsort(lines, count, sizeof *lines, compare_lines);
        if (context->json) {
            print_json(lines, count, context->findings);
        } else {
            print_table(lines, count);
        }
    }
    db_store_close(&l.store);
    config_switches_free(&l.switches);
    base_buffer_free(&l.text);
    base_buffer_free(&l.lines);
    base_buffer_free(&l.scratch);
    return CLI_DONE;
}

const cli_command cli_list = {
    .name = "list",
    .usage = "[--switch ID] [--port ID] [--subnet CIDR] [--text TEXT] [--where COLUMN=VALUE]",
    .summary = "List locations with their bindings",
    .example = "--switch lib-sw1",
    .flags = CLI_BIT(CONFIG_SWITCH) | CLI_BIT(CONFIG_PORT) | CLI_BIT(CONFIG_SUBNET) |
             CLI_BIT(CLI_TEXT) | CLI_BIT(CLI_WHERE) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_WHERE),
    .run = run,
};
