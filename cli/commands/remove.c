// SPDX-License-Identifier: MPL-2.0
#include "cli/command.h"
#include "db/edit/publish.h"
#include "db/edit/single.h"

static bool apply(db_store *store, void *name) {
    return db_remove(store, *(const char **)name);
}

static cli_status run(cli_context *context) {
    const char *name = cli_location_name(context);
    return name && db_publish(context->database, false, apply, &name, context->findings)
               ? CLI_DONE
               : CLI_FAILED;
}

const cli_command cli_remove = {
    .name = "remove",
    .usage = "NAME",
    .summary = "Remove a location that has no bindings and no children",
    .example = "old-annex",
    .fewest_operands = 1,
    .most_operands = 1,
    .run = run,
};
