// SPDX-License-Identifier: MPL-2.0
#include "cli/inputs.h"

#include "base/file/input.h"
#include "base/text.h"
#include "base/tool/forwarder.h"
#include "civic/rules/position_check.h"
#include "civic/xml/xml.h"
#include "cli/folders.h"
#include "db/switches.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>

enum { PROGRESS_FILES = 512, FILES_RECORDED_MAX = 20 };

typedef struct {
    cli_context *context;
    cli_inputs *inputs;
} reading;

// NULL after reporting that the file's name cannot be a location's.
static const char *name_after_file(const char *path, base_arena *arena, base_findings *findings) {
    if (strcmp(path, "-") == 0) {
        base_error(findings, base_origin_in(path, 0),
                   "standard input has no name for the location; give one with --name");
        return NULL;
    }
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    return sheet_name_parse(
        base_bytes_at(name, dot && dot > name ? (size_t)(dot - name) : strlen(name)), arena,
        base_origin_in(path, 0), findings);
}

static void check_alone(cli_context *context, const sheet_row *row) {
    base_findings *findings = context->findings;
    const char *country = civic_address_value(row->address, CIVIC_COUNTRY);
    if (row->faulty) {
        return;
    }
    civic_check(&context->checker, row->address, country != NULL, row->origin, findings);
    civic_check_position(&row->position, country, row->origin, findings);
    if (!country) {
        base_warning(
            findings, row->origin,
            "the address has no country, so it is valid but cannot be imported or sent; add one");
    }
}

// Two XML files of one name are each valid, though an import would refuse them together.
static void add_for_validation(cli_context *context, sheet_inventory *inventory, sheet_row *row) {
    const sheet_location *namesake =
        row->name ? sheet_inventory_location(inventory, row->name) : NULL;
    const bool has_country = civic_address_value(row->address, CIVIC_COUNTRY) != NULL;
    if (!row->name || namesake || !has_country) {
        check_alone(context, row);
    }
    base_forwarder forwarder = {.to = context->findings};
    if (namesake && !namesake->origin.headers) {
        forwarder.errors = BASE_AS_WARNING;
    }
    row->faulty |= !has_country;
    if (row->name) {
        sheet_inventory_add(inventory, row, base_forwarder_start(&forwarder));
    }
}

static void read_document(cli_context *context, cli_inputs *inputs, const char *path,
                          base_bytes content) {
    sheet_inventory *inventory = &inputs->inventory;
    base_findings *findings = context->findings;
    base_findings quiet = {0};
    civic_draft draft;
    sheet_row row = {.name = inputs->single.name, .origin = base_origin_in(path, 0)};
    if (!row.name) {
        row.name =
            name_after_file(path, &inventory->arena, inputs->only_validates ? &quiet : findings);
    }
    row.faulty = !civic_xml_read(content, cli_option(context, CLI_REPAIR), &draft, &row.position,
                                 &inventory->arena, &row.origin, findings);
    row.address = civic_draft_address(&draft);
    if (inputs->only_validates) {
        add_for_validation(context, inventory, &row);
    } else if (row.name && sheet_inventory_add(inventory, &row, findings) &&
               inputs->single.selector) {
        row.selector = inputs->single.selector;
        row.what = inputs->single.what;
        sheet_inventory_add(inventory, &row, findings);
    }
}

// For the history.
static void record_file(base_buffer *list, size_t number, const char *path) {
    char whole[PATH_MAX];
    if (number == FILES_RECORDED_MAX) {
        base_buffer_text(list, "\n...");
    } else if (number < FILES_RECORDED_MAX) {
        base_buffer_text(list, number > 0 ? "\n" : "");
        base_text_escape(list, base_bytes_of(realpath(path, whole) ? whole : path));
    }
}

static void read_file(void *state, const char *given) {
    cli_context *context = ((const reading *)state)->context;
    cli_inputs *inputs = ((const reading *)state)->inputs;
    const char *path = base_arena_text(&context->arena, given);
    if (context->arena.failed) {
        base_out_of_memory(context->findings);
        return;
    }
    const bool named_xml = cli_has_ending(path, "xml");
    base_buffer content = {0};
    if (base_input_read(path, named_xml ? CIVIC_XML_SIZE_MAX : SHEET_SIZE_MAX, &content,
                        context->findings)) {
        const base_bytes bytes = base_buffer_bytes(&content);
        if (named_xml || base_input_is_markup(bytes)) {
            read_document(context, inputs, path, bytes);
        } else if (inputs->single.name || inputs->single.selector) {
            base_error(
                context->findings, base_origin_in(path, 0),
                "--name and a selector are for an XML file; put them in the sheet's columns");
        } else {
            sheet_read(&inputs->inventory, bytes, path, &inputs->options, context->findings);
        }
    }
    base_buffer_free(&content);
    record_file(&context->files, inputs->files, path);
    inputs->files++;
    if (inputs->files % PROGRESS_FILES == 0) {
        cli_progress("files read", inputs->files);
    }
}

// A folded name stands for a switch that the database has in another spelling.
static void load_described(const cli_context *context, cli_inputs *inputs) {
    const sheet_rule *rule = inputs->options.mapping.first;
    while (rule && rule->kind != SHEET_RULE_FOLD_NAMES) {
        rule = rule->next;
    }
    if (!rule || inputs->only_validates || cli_option(context, CLI_REPLACE) ||
        db_file_state_of(context->database).error == ENOENT) {
        return;
    }
    db_store store;
    if (db_store_open(&store, context->database, context->findings) &&
        db_switches_load(&store, &inputs->described)) {
        inputs->options.described = &inputs->described;
    }
    db_store_close(&store);
}

static void print_proposal(const cli_context *context, sheet_proposal *proposal) {
    if (proposal->is_needed && proposal->text.length > 0 && !context->json) {
        printf(
            "# A mapping to start from. Save it, and give it with --mapping. For each column "
            "that is to be\n"
            "# read, write a line such as: column 'Wall socket=jack'\n"
            "# If a title was taken for the header, give --header-row. examples/district.mapping\n"
            "# is a whole mapping for a cabling workbook.\n%s",
            base_buffer_string(&proposal->text));
    }
}

bool cli_inputs_read(cli_context *context, cli_inputs *inputs) {
    sheet_inventory *inventory = &inputs->inventory;
    load_described(context, inputs);
    for (size_t i = 0; i < context->operand_count; i++) {
        cli_visit_files(context->operands[i], read_file, &(reading){context, inputs},
                        context->findings);
    }
    sheet_finish(inventory, &inputs->options, context->findings);
    context->skipped_rows = inventory->skipped_rows;
    print_proposal(context, &inventory->proposal);
    return (inventory->locations || inventory->bindings || inventory->switches.first ||
            inventory->jacks) &&
           !inventory->arena.failed;
}

// Of two lengths, the first is for IPv4. One alone is for the family that it suits.
static bool read_prefix_lengths(const char *const *values, sheet_options *options) {
    uint32_t lengths[3];
    size_t count = 0;
    for (; values && *values; values++) {
        base_bytes rest = base_bytes_of(*values);
        do {
            if (count == 2 || !base_bytes_number(base_bytes_take_until(&rest, ','),
                                                 CONFIG_PREFIX_BITS_MAX, &lengths[count++])) {
                return false;
            }
        } while (rest.length > 0);
    }
    for (size_t i = 0; i < count; i++) {
        const bool is_ipv6 = lengths[i] > 8 * CONFIG_IPV4_SIZE || options->has_prefix_length[0];
        if (options->has_prefix_length[is_ipv6]) {
            return false;
        }
        options->has_prefix_length[is_ipv6] = true;
        options->prefix_length[is_ipv6] = (uint8_t)lengths[i];
    }
    return true;
}

static bool read_mapping(const char *path, sheet_mapping *mapping, base_findings *findings) {
    enum { MAPPING_SIZE_MAX = 64 * 1024 };
    base_buffer content = {0};
    const bool ok = base_input_read(path, MAPPING_SIZE_MAX, &content, findings) &&
                    sheet_mapping_read(mapping, base_buffer_bytes(&content), path, findings);
    base_buffer_free(&content);
    return ok;
}

cli_status cli_inputs_start(cli_context *context, cli_inputs *inputs) {
    sheet_options *options = &inputs->options;
    const char **const *values = context->arguments.values;
    *options = (sheet_options){
        .encoding = cli_option(context, CLI_ENCODING),
        .tabs = values[CLI_TAB],
        .countries = &context->checker.iso,
        .progress = cli_progress,
    };
    if (!read_prefix_lengths(values[CLI_PREFIX_LENGTH], options)) {
        return cli_misuse(
            context,
            "--prefix-length takes a number from 0 to 128, or one for each family, as in 24,64");
    }
    for (sheet_rule_kind kind = 0; kind <= SHEET_RULE_HEADER_ROW; kind++) {
        for (const char **text = values[CLI_IGNORE_COLUMN + kind]; text && *text; text++) {
            if (!sheet_mapping_add(&options->mapping, kind, *text, BASE_NOWHERE,
                                   context->findings)) {
                return CLI_USAGE;
            }
        }
    }
    for (const char **path = values[CLI_MAPPING]; path && *path; path++) {
        if (!read_mapping(*path, &options->mapping, context->findings)) {
            return CLI_FAILED;
        }
    }
    const bool ok = sheet_mapping_add_built_in(&options->mapping, context->findings) &&
                    cli_start_checker(context);
    return ok ? CLI_DONE : CLI_FAILED;
}

void cli_inputs_free(cli_inputs *inputs) {
    config_switches_free(&inputs->described);
    sheet_mapping_free(&inputs->options.mapping);
    sheet_inventory_free(&inputs->inventory);
}
