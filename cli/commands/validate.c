// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/position_check.h"
#include "civic/xml/xml.h"
#include "cli/inputs.h"
#include "db/edit/import.h"
#include "db/edit/scratch.h"

// Sheets refer to each other and to XML files, so they are tried together on an empty database.
typedef struct {
    sheet_inventory inventory;
    sheet_inventory documents; // The XML files, by name, for sheets to refer to.
    sheet_options sheets;
    size_t files;
} validation;

static void check_xml(cli_context *context, validation *v, const char *path, base_bytes content) {
    base_findings *findings = context->findings;
    base_findings quiet = {0};
    civic_draft draft;
    sheet_row row = {.name = cli_name_after_file(path, &v->documents.arena, &quiet),
                     .origin = base_origin_in(path, 0)};
    civic_position position = {0};
    const bool valid = civic_xml_read(content, cli_option(context, CLI_REPAIR), &draft, &position,
                                      &v->documents.arena, &row.origin, findings);
    row.address = civic_draft_address(&draft);
    if (valid) {
        const bool has_country = civic_address_value(row.address, CIVIC_COUNTRY) != NULL;
        civic_check(&context->checker, row.address, has_country, row.origin, findings);
        civic_check_position(&position, civic_address_value(row.address, CIVIC_COUNTRY), row.origin,
                             findings);
        if (!has_country) {
            base_warning(findings, row.origin,
                         "the address has no country, so it is valid but cannot be imported or "
                         "sent; add one");
        }
    }
    if (row.name) {
        sheet_inventory_add(&v->documents, &row, &quiet);
    }
}

static void check_input(cli_context *context, void *state, const char *path, base_bytes content,
                        bool is_xml) {
    validation *v = state;
    v->files++;
    if (is_xml) {
        check_xml(context, v, path, content);
    } else {
        sheet_read(&v->inventory, content, path, &v->sheets, context->findings);
    }
}

static void check_sheets(cli_context *context, validation *v) {
    for (const sheet_location *document = v->documents.locations; document;
         document = document->next) {
        // Marked faulty only to keep it from being checked a second time.
        const sheet_row row = {.name = document->name,
                               .address = document->address,
                               .faulty = true,
                               .origin = document->origin};
        sheet_inventory_add(&v->inventory, &row, context->findings);
    }
    db_store store;
    db_changes changes = {0};
    db_import import = {.inventory = &v->inventory,
                        .checker = &context->checker,
                        .replace = true,
                        .changes = &changes,
                        .progress = cli_progress};
    if (db_scratch_open_trial(&store, NULL, context->findings)) {
        db_import_run(&store, &import);
    }
    db_store_close(&store);
}

static cli_status run(cli_context *context) {
    validation v = {0};
    const cli_status status = cli_sheet_options(context, &v.sheets);
    if (status != CLI_DONE || !cli_start_checker(context)) {
        sheet_mapping_free(&v.sheets.mapping);
        return status;
    }
    cli_inputs_read(context, check_input, &v);
    if (v.inventory.locations || v.inventory.bindings || v.inventory.switches.first) {
        check_sheets(context, &v);
    }
    cli_progress_clear();
    if (context->json) {
        cli_messages_json(&context->messages, json_pack("{s:I}", "files", (json_int_t)v.files));
    } else if (context->findings->errors == 0) {
        printf("valid: %zu file%s, %zu warning%s\n", v.files, v.files == 1 ? "" : "s",
               context->findings->warnings, context->findings->warnings == 1 ? "" : "s");
    }
    sheet_mapping_free(&v.sheets.mapping);
    sheet_inventory_free(&v.inventory);
    sheet_inventory_free(&v.documents);
    return CLI_DONE;
}

const cli_command cli_validate = {
    .name = "validate",
    .usage = "[--strict] [--repair] [--profile FILE|none] FILE|DIR...",
    .summary = "Check XML files and sheets without a database",
    .example = "--strict library.xml",
    .flags = CLI_INPUT_FLAGS,
    .repeatable = CLI_INPUT_REPEATABLE,
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
