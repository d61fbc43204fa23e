// SPDX-License-Identifier: MPL-2.0
#include "cli/change.h"
#include "db/edit/single.h"

typedef struct {
    civic_checker *checker;
    const char *name;
    config_selector selector;
    uint8_t what;
} request;

static bool apply(db_store *store, db_changes *changes, void *context) {
    const request *r = context;
    return db_bind(store, changes, r->checker, r->name, &r->selector, r->what);
}

static cli_status run(cli_context *context) {
    request r = {.checker = &context->checker};
    const cli_status status = cli_selector(context, &r.selector);
    if (status != CLI_USAGE) {
        const bool is_sound = status == CLI_DONE && cli_what(context, &r.what) &&
                              (r.name = cli_location_name(context)) && cli_start_checker(context);
        cli_change(context, (db_job){.change = is_sound ? apply : NULL, .context = &r},
                   CLI_SILENTLY);
    }
    return status;
}

const cli_command cli_bind = {
    .name = "bind",
    .usage = "NAME SELECTOR [--what N] [--profile FILE|none] [--dry-run]",
    .summary = "Send a location to the clients that a selector matches",
    .example = "library --switch lib-sw1 --port Gi1/0/5",
    .flags = CLI_SELECTOR | CLI_BIT(CLI_WHAT) | CLI_BIT(CLI_PROFILE) | CLI_CHANGE_FLAGS,
    .fewest_operands = 1,
    .most_operands = 1,
    .run = run,
};
