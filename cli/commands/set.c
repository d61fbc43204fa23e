// SPDX-License-Identifier: MPL-2.0
#include "db/edit/set.h"

#include "cli/change.h"
#include "sheet/selector.h"

static bool apply(db_store *store, db_changes *changes, void *setting) {
    return db_set(store, changes, setting);
}

static bool are_assignments(const char *const words[], size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!strchr(words[i], '=')) {
            return false;
        }
    }
    return count > 0;
}

static cli_status run(cli_context *context) {
    const config_parts parts = cli_parts(context);
    const bool by_selector = sheet_parts_any(&parts);
    const bool by_name = !by_selector && !cli_option(context, CLI_WHERE);
    const size_t first = by_name ? 1 : 0;
    db_setting setting = {.count = context->operand_count - first, .checker = &context->checker};
    if (!are_assignments(context->operands + first, setting.count)) {
        return cli_misuse(context,
                          "give each value as ELEMENT=VALUE, after a name, a selector or --where");
    }
    config_selector selector;
    if (by_selector && cli_selector(context, &selector) == CLI_USAGE) {
        return CLI_USAGE;
    }
    setting.selector = by_selector ? &selector : NULL;
    setting.name = by_name ? cli_location_name(context) : NULL;
    setting.assignments = sheet_assignments_parse(context->operands + first, setting.count,
                                                  &context->arena, context->findings);
    const bool is_sound = cli_where(context, &setting.where) && cli_start_checker(context) &&
                          context->findings->errors == 0;
    cli_change(context, (db_job){.change = is_sound ? apply : NULL, .context = &setting},
               CLI_WITH_COUNTS);
    return CLI_DONE;
}

const cli_command cli_set = {
    .name = "set",
    .usage = "NAME|SELECTOR|--where COLUMN=VALUE ELEMENT=VALUE... [--dry-run] [--strict]",
    .summary = "Change single values of a location, of jacks or of a switch, and leave the rest",
    .example = "library postcode=97001 'street[de]=Erlenweg' landmark=",
    .flags = CLI_SELECTOR | CLI_BIT(CLI_WHERE) | CLI_CHANGE_FLAGS | CLI_BIT(CLI_STRICT) |
             CLI_BIT(CLI_PROFILE),
    .repeatable = CLI_BIT(CLI_WHERE),
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
