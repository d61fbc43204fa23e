// SPDX-License-Identifier: MPL-2.0
#include "db/edit/set.h"

#include "cli/change.h"
#include "sheet/selector.h"

static bool apply(db_store *store, db_changes *changes, void *setting) {
    return db_set(store, changes, setting);
}

static cli_status run(cli_context *context) {
    const config_parts parts = cli_parts(context);
    const size_t first = sheet_parts_any(&parts) ? 0 : 1;
    config_selector selector;
    db_setting setting = {.selector = &selector,
                          .assignments = context->operands + first,
                          .count = context->operand_count - first,
                          .checker = &context->checker};
    bool is_whole = setting.count > 0;
    for (size_t i = 0; i < setting.count; i++) {
        is_whole &= strchr(setting.assignments[i], '=') != NULL;
    }
    if (!is_whole) {
        return cli_misuse(context, "give each value as ELEMENT=VALUE, after a name or a selector");
    }
    const cli_status status = first == 0 ? cli_selector(context, &selector)
                              : (setting.name = cli_location_name(context)) ? CLI_DONE
                                                                            : CLI_FAILED;
    if (status == CLI_DONE && cli_start_checker(context)) {
        cli_change(context, (db_job){.change = apply, .context = &setting}, CLI_WITH_COUNTS);
    }
    return status;
}

const cli_command cli_set = {
    .name = "set",
    .usage = "NAME|SELECTOR ELEMENT=VALUE... [--dry-run] [--strict]",
    .summary = "Change single values of a location, of jacks or of a switch, and leave the rest",
    .example = "library postcode=97001 'street[de]=Erlenweg' landmark=",
    .flags = CLI_SELECTOR | CLI_BIT(CLI_DRY_RUN) | CLI_BIT(CLI_STRICT) | CLI_BIT(CLI_PROFILE) |
             CLI_BIT(CLI_JSON),
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
