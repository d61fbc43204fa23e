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
    cli_change(context, (db_job){.change = n.old_name && n.new_name ? apply : NULL, .context = &n},
               CLI_WITH_COUNTS);
    return CLI_DONE;
}

const cli_command cli_rename = {
    .name = "rename",
    .usage = "OLD NEW [--dry-run]",
    .summary = "Give a location another name; its children and bindings stay",
    .example = "annex east-wing",
    .flags = CLI_CHANGE_FLAGS,
    .fewest_operands = 2,
    .most_operands = 2,
    .run = run,
};
