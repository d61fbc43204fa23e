// SPDX-License-Identifier: MPL-2.0
#include "cli/change.h"
#include "db/edit/single.h"

static bool apply(db_store *store, db_changes *changes, void *selector) {
    return db_unbind(store, changes, selector);
}

static cli_status run(cli_context *context) {
    config_selector selector;
    const cli_status status = cli_selector(context, &selector);
    if (status != CLI_USAGE) {
        cli_change(context,
                   (db_job){.change = status == CLI_DONE ? apply : NULL, .context = &selector},
                   CLI_SILENTLY);
    }
    return status;
}

const cli_command cli_unbind = {
    .name = "unbind",
    .usage = "SELECTOR [--dry-run]",
    .summary = "Remove a binding, and with it a nameless location",
    .example = "--switch lib-sw1 --port Gi1/0/5",
    .flags = CLI_SELECTOR | CLI_CHANGE_FLAGS,
    .run = run,
};
