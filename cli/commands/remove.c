// SPDX-License-Identifier: MPL-2.0
#include "cli/change.h"
#include "db/edit/single.h"

typedef struct {
    const char *name;         // Of a location; or NULL,
    config_selector selector; // and then this names a switch.
} request;

static bool apply(db_store *store, db_changes *changes, void *context) {
    const request *r = context;
    return r->name ? db_remove(store, changes, r->name)
                   : db_remove_switch(store, changes, r->selector.value);
}

static cli_status run(cli_context *context) {
    request r = {0};
    const bool has_name = context->operand_count > 0;
    if (has_name == (cli_option(context, CONFIG_SWITCH) != NULL)) {
        return cli_misuse(context, "give a location's name, or --switch");
    }
    if (has_name) {
        r.name = cli_location_name(context);
    } else {
        cli_selector(context, &r.selector);
    }
    cli_change(context,
               (db_job){.change = context->findings->errors == 0 ? apply : NULL, .context = &r},
               CLI_SILENTLY);
    return CLI_DONE;
}

const cli_command cli_remove = {
    .name = "remove",
    .usage = "NAME | --switch NAME [--dry-run]",
    .summary = "Remove a location, or a switch's description, that nothing uses",
    .example = "old-annex",
    .flags = CLI_BIT(CONFIG_SWITCH) | CLI_CHANGE_FLAGS,
    .most_operands = 1,
    .run = run,
};
