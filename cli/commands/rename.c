// SPDX-License-Identifier: MPL-2.0
#include "cli/change.h"
#include "db/edit/single.h"
#include "sheet/inventory.h"

typedef struct {
    const char *old_name;
    const char *new_name;
} names;

static bool apply(db_store *store, db_changes *changes, void *context) {
    const names *n = context;
    return db_rename(store, changes, n->old_name, n->new_name);
}

static cli_status run(cli_context *context) {
    names n = {cli_location_name(context),
               sheet_name_parse(base_bytes_of(context->operands[1]), &context->arena, BASE_NOWHERE,
                                context->findings)};
    cli_change_and_count(
        context, (db_job){.change = n.old_name && n.new_name ? apply : NULL, .context = &n});
    return CLI_DONE;
}

const cli_command cli_rename = {
    .name = "rename",
    .usage = "OLD NEW [--dry-run]",
    .summary = "Give a location another name; its children and bindings stay",
    .example = "annex east-wing",
    .flags = CLI_BIT(CLI_DRY_RUN) | CLI_BIT(CLI_JSON),
    .fewest_operands = 2,
    .most_operands = 2,
    .run = run,
};
