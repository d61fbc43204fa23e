// SPDX-License-Identifier: MPL-2.0
#include "cli/change.h"
#include "db/edit/single.h"

typedef struct {
    const char *name;         // Of a location; or NULL,
    config_selector selector; // and then this names a switch,
    db_where where;           // unless this chooses jacks.
} request;

static bool apply(db_store *store, db_changes *changes, void *context) {
    const request *r = context;
    if (r->where.count > 0) {
        return db_remove_jacks(store, changes, r->where);
    }
    return r->name ? db_remove(store, changes, r->name)
                   : db_remove_switch(store, changes, r->selector.value);
}

static cli_status run(cli_context *context) {
    request r = {0};
    const bool has_name = context->operand_count > 0;
    const bool has_switch = cli_option(context, CONFIG_SWITCH) != NULL;
    const bool has_where = cli_option(context, CLI_WHERE) != NULL;
    if (has_where ? has_name || has_switch : has_name == has_switch) {
        return cli_misuse(context, "give a location's name, --switch or --where");
    }
    if (has_name) {
        r.name = cli_location_name(context);
    } else if (has_switch) {
        cli_selector(context, &r.selector);
    } else {
        cli_where(context, &r.where);
    }
    cli_change(context,
               (db_job){.change = context->findings->errors == 0 ? apply : NULL, .context = &r},
               has_where ? CLI_WITH_COUNTS : CLI_SILENTLY);
    return CLI_DONE;
}

const cli_command cli_remove = {
    .name = "remove",
    .usage = "NAME | --switch NAME | --where COLUMN=VALUE [--dry-run]",
    .summary = "Remove an unused location or switch, or jacks that are on no port",
    .example = "old-annex",
    .flags = CLI_BIT(CONFIG_SWITCH) | CLI_BIT(CLI_WHERE) | CLI_CHANGE_FLAGS,
    .repeatable = CLI_BIT(CLI_WHERE),
    .most_operands = 1,
    .run = run,
};
