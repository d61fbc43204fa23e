// SPDX-License-Identifier: MPL-2.0
#include "cli/inputs.h"
#include "db/edit/import.h"
#include "db/edit/scratch.h"

// The files refer to each other, so they are tried together on an empty database.
static void try_import(cli_context *context, sheet_inventory *inventory) {
    db_store store;
    db_changes changes = {0};
    db_import import = {.inventory = inventory,
                        .checker = &context->checker,
                        .replace = true,
                        .changes = &changes,
                        .progress = cli_progress};
    if (db_scratch_open_trial(&store, NULL, context->findings)) {
        db_import_run(&store, &import);
    }
    db_store_close(&store);
}

static void print_result(cli_context *context, size_t files) {
    const size_t warnings = context->findings->warnings;
    cli_progress_clear();
    if (context->json) {
        cli_messages_json(&context->messages, json_pack("{s:I}", "files", (json_int_t)files));
    } else if (context->findings->errors == 0) {
        printf("valid: %zu file%s, %zu warning%s\n", files, files == 1 ? "" : "s", warnings,
               warnings == 1 ? "" : "s");
    }
}

static cli_status run(cli_context *context) {
    cli_inputs inputs = {.only_validates = true};
    const cli_status status = cli_inputs_start(context, &inputs);
    if (status == CLI_DONE) {
        if (cli_inputs_read(context, &inputs)) {
            try_import(context, &inputs.inventory);
        }
        print_result(context, inputs.files);
    }
    cli_inputs_free(&inputs);
    return status;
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
