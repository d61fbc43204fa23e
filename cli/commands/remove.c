// SPDX-License-Identifier: MPL-2.0
#include "cli/change.h"
#include "db/edit/single.h"

static bool apply(db_store *store, db_changes *changes, void *name) {
    return db_remove(store, changes, *(const char **)name);
}

static bool apply_to_switch(db_store *store, db_changes *changes, void *selector) {
    return db_remove_switch(store, changes, ((const config_selector *)selector)->value);
}

static cli_status run(cli_context *context) {
    config_selector selector;
    if ((context->operand_count > 0) == (cli_option(context, CONFIG_SWITCH) != NULL)) {
        return cli_misuse(context, "give a location's name, or --switch");
    }
    if (context->operand_count == 0) {
        const cli_status status = cli_selector(context, &selector);
        return status == CLI_DONE ? cli_change(context, apply_to_switch, &selector) : status;
    }
    const char *name = cli_location_name(context);
    return name ? cli_change(context, apply, (void *)&name) : CLI_FAILED;
}

const cli_command cli_remove = {
    .name = "remove",
    .usage = "NAME | --switch NAME",
    .summary = "Remove a location, or a switch's description, that nothing uses",
    .example = "old-annex",
    .flags = CLI_BIT(CONFIG_SWITCH),
    .most_operands = 1,
    .run = run,
};
