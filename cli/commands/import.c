// SPDX-License-Identifier: MPL-2.0
#include "db/edit/import.h"

#include "civic/xml/xml.h"
#include "cli/inputs.h"
#include "db/edit/publish.h"
#include "db/edit/scratch.h"

#include <sys/stat.h>

typedef struct {
    config_inventory inventory;
    config_sheet_options sheets;
    config_row single; // What the flags say about the one XML file.
    db_import import;
    base_buffer lines; // The differences of a dry run, shown once it is known to succeed,
    json_t *changes;   // or the same for --json.
} importing;

static void add_input(cli_context *context, void *state, const char *path, base_bytes content,
                      bool is_xml) {
    importing *im = state;
    base_findings *findings = context->findings;
    if (!is_xml && (im->single.name || im->single.selector)) {
        base_error(findings, base_place_in(path, 0),
                   "--name and a selector are for an XML file; put them in the sheet's columns");
    } else if (!is_xml) {
        config_sheet_read(&im->inventory, content, path, &im->sheets, findings);
    } else {
        civic_draft draft;
        config_row row = {.place = base_place_in(path, 0)};
        row.name = im->single.name ? im->single.name
                                   : cli_name_after_file(path, &im->inventory.arena, findings);
        row.faulty = !civic_xml_read(content, cli_option(context, CLI_REPAIR), &draft,
                                     &im->inventory.arena, &row.place, findings);
        row.address = civic_draft_address(&draft);
        if (row.name && config_inventory_add(&im->inventory, &row, findings) &&
            im->single.selector) {
            row.selector = im->single.selector;
            row.what = im->single.what;
            config_inventory_add(&im->inventory, &row, findings);
        }
    }
}

static void note_as_json(void *context, const db_difference *d) {
    importing *im = context;
    im->lines.failed |=
        json_array_append_new(im->changes, json_pack("{s:s, s:s, s:o, s:s?, s:o, s:o}", "action",
                                                     db_outcome_names[d->outcome], "kind",
                                                     db_kind_names[d->kind], "subject",
                                                     cli_json_string(d->subject), "property",
                                                     d->property, "old", cli_json_string(d->before),
                                                     "new", cli_json_string(d->after))) != 0;
}

static void put_value(base_buffer *out, const char *value) {
    base_buffer_printf(out, value ? "'%s'" : "%s", value ? value : "nothing");
}

static void note_as_text(void *context, const db_difference *d) {
    static const char *const verbs[] = {"add", "change", "remove"};
    base_buffer *out = &((importing *)context)->lines;
    base_buffer_printf(out, "%s %s %s: ", verbs[d->outcome], db_kind_names[d->kind], d->subject);
    if (d->outcome == DB_CHANGED) {
        base_buffer_printf(out, "%s ", d->property);
        put_value(out, d->before);
        base_buffer_text(out, " -> ");
        put_value(out, d->after);
    } else {
        base_buffer_text(out, d->outcome == DB_ADDED ? d->after : d->before ? d->before : "");
    }
    base_buffer_byte(out, '\n');
}

static bool apply(db_store *store, void *context) {
    return db_import_run(store, context);
}

static void run_dry(cli_context *context, importing *im) {
    db_store store;
    im->import.differs = context->json ? note_as_json : note_as_text;
    im->import.context = im;
    if (db_scratch_open_trial(&store, context->database, context->findings)) {
        db_import_run(&store, &im->import);
    }
    db_store_close(&store);
    if (im->lines.failed) {
        base_out_of_memory(context->findings);
    }
}

static json_t *json_counts(const size_t counts[DB_OUTCOME_COUNT]) {
    json_t *object = json_object();
    for (size_t i = 0; i < DB_OUTCOME_COUNT; i++) {
        json_object_set_new(object, db_outcome_names[i], json_integer((json_int_t)counts[i]));
    }
    return object;
}

static void print_counts(const char *kind, const size_t counts[DB_OUTCOME_COUNT]) {
    for (size_t i = 0; i < DB_OUTCOME_COUNT; i++) {
        printf("%s %zu %s", i == 0 ? kind : ",", counts[i], db_outcome_names[i]);
    }
    putchar('\n');
}

static void print_result(cli_context *context, importing *im, bool dry) {
    const bool ok = context->findings->errors == 0;
    cli_progress_clear();
    if (context->json) {
        cli_messages_json(&context->messages,
                          ok ? json_pack("{s:b, s:o, s:o, s:o, s:O*}", "dry-run", dry, "locations",
                                         json_counts(im->import.locations), "bindings",
                                         json_counts(im->import.bindings), "switches",
                                         json_counts(im->import.switches), "changes",
                                         dry ? im->changes : NULL)
                             : json_object());
    } else if (ok) {
        printf("%s%s", base_buffer_string(&im->lines), dry ? "dry run: nothing was written\n" : "");
        print_counts("locations:", im->import.locations);
        print_counts("bindings:", im->import.bindings);
        if (im->inventory.switches.count + im->import.switches[DB_REMOVED] > 0) {
            print_counts("switches:", im->import.switches);
        }
    } else {
        fputs("kea-civic: nothing was imported\n", stderr);
    }
}

static cli_status read_flags(cli_context *context, importing *im, config_selector *selector) {
    const config_parts parts = cli_parts(context);
    const char *name = cli_option(context, CLI_NAME);
    const bool binds = config_parts_any(&parts);
    struct stat status;
    if ((name || binds) &&
        (context->operand_count > 1 ||
         (stat(context->operands[0], &status) == 0 && S_ISDIR(status.st_mode)))) {
        return cli_misuse(context, "--name and a selector are for one XML file");
    }
    if (!binds && cli_option(context, CLI_WHAT)) {
        return cli_misuse(context, "--what needs a selector");
    }
    const cli_status result = binds ? cli_selector(context, selector) : CLI_DONE;
    im->single.selector = binds ? selector : NULL;
    im->single.name = name ? config_name_parse(base_bytes_of(name), &context->arena, BASE_NOWHERE,
                                               context->findings)
                           : NULL;
    cli_what(context, &im->single.what);
    return result == CLI_DONE ? cli_sheet_options(context, &im->sheets) : result;
}

static cli_status run(cli_context *context) {
    importing im = {.import = {.inventory = &im.inventory,
                               .checker = &context->checker,
                               .progress = cli_progress}};
    config_selector selector;
    const cli_status status = read_flags(context, &im, &selector);
    if (status != CLI_DONE || context->findings->errors > 0 || !cli_start_checker(context)) {
        return status;
    }
    const bool dry = cli_option(context, CLI_DRY_RUN) != NULL;
    im.import.replace = cli_option(context, CLI_REPLACE) != NULL;
    im.changes = json_array();
    cli_inputs_read(context, add_input, &im);
    // After errors in the files the import still runs, to find the remaining ones; it is not kept.
    if (dry) {
        run_dry(context, &im);
    } else if (context->findings->errors == 0 || im.inventory.locations || im.inventory.bindings ||
               im.inventory.switches.first) {
        db_publish(context->database, true, apply, &im.import, context->findings);
    }
    print_result(context, &im, dry);
    json_decref(im.changes);
    base_buffer_free(&im.lines);
    config_inventory_free(&im.inventory);
    return CLI_DONE;
}

const cli_command cli_import = {
    .name = "import",
    .usage = "[--name NAME] [SELECTOR] [--repair] [--strict] [--replace] [--dry-run] FILE|DIR...",
    .summary = "Add or update locations and bindings from XML files and sheets, all or nothing",
    .example = "--name library --subnet 192.0.2.0/24 library.xml",
    .flags = CLI_INPUT_FLAGS | CLI_SELECTOR | CLI_BIT(CLI_NAME) | CLI_BIT(CLI_WHAT) |
             CLI_BIT(CLI_REPLACE) | CLI_BIT(CLI_DRY_RUN),
    .repeatable = CLI_INPUT_REPEATABLE,
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
