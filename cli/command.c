// SPDX-License-Identifier: MPL-2.0
#include "cli/command.h"

#include "base/tool/list.h"
#include "civic/payload.h"
#include "sheet/inventory.h"
#include "sheet/selector.h"

cli_status cli_misuse(cli_context *context, const char *message) {
    base_error(context->findings, BASE_NOWHERE, "%s", message);
    return CLI_USAGE;
}

config_parts cli_parts(const cli_context *context) {
    config_parts parts = {0};
    for (config_part part = 0; part < CONFIG_PART_COUNT; part++) {
        parts.texts[part] = cli_option(context, part);
    }
    return parts;
}

cli_status cli_selector(cli_context *context, config_selector *selector) {
    const config_parts parts = cli_parts(context);
    const char *conflict = config_parts_conflict(&parts);
    if (conflict) {
        return cli_misuse(context, conflict);
    }
    return config_selector_parse(&parts, selector, &context->arena, BASE_NOWHERE, context->findings)
               ? CLI_DONE
               : CLI_FAILED;
}

const char *cli_spell_part(cli_context *context, config_part part, const char *text) {
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    BASE_BUFFER(spelling, CONFIG_VALUE_TEXT_MAX);
    if (!config_part_parse(&bytes, part, text, BASE_NOWHERE, context->findings)) {
        return NULL;
    }
    config_part_format(&spelling, part, base_buffer_bytes(&bytes));
    return base_arena_string(&context->arena, base_buffer_bytes(&spelling));
}

bool cli_where_with(cli_context *context, uint64_t parts, db_where *where) {
    base_buffer texts = {0};
    for (const char **text = context->arguments.values[CLI_WHERE]; text && *text; text++) {
        BASE_LIST_ADD(&texts, *text);
    }
    for (config_part part = 0; part < CONFIG_PART_COUNT; part++) {
        const char *value = cli_option(context, part);
        if (value && (parts & CLI_BIT(part))) {
            // A sheet writes a switch that is bound whole with the port '*'.
            const bool is_whole = part == CONFIG_PORT && strcmp(value, "*") == 0;
            BASE_BUFFER(condition, 2 * CONFIG_VALUE_TEXT_MAX);
            base_buffer_printf(&condition, "%s=%s", config_part_names[part], is_whole ? "" : value);
            const char *text = base_arena_string(&context->arena, base_buffer_bytes(&condition));
            BASE_LIST_ADD(&texts, text);
        }
    }
    where->count = BASE_LIST_COUNT(&texts, const char *);
    where->conditions = sheet_assignments_parse(BASE_LIST_ITEMS(&texts, const char *), where->count,
                                                &context->arena, context->findings);
    const bool ok = !texts.failed || base_out_of_memory(context->findings);
    base_buffer_free(&texts);
    return ok && where->conditions && db_where_check(*where, context->findings);
}

bool cli_where(cli_context *context, db_where *where) {
    return cli_where_with(context, 0, where);
}

bool cli_what(cli_context *context, uint8_t *what) {
    const char *text = cli_option(context, CLI_WHAT);
    *what = CIVIC_WHAT_CLIENT;
    return !text || sheet_what_parse(text, what, BASE_NOWHERE, context->findings);
}

const char *cli_location_name(cli_context *context) {
    return sheet_name_parse(base_bytes_of(context->operands[0]), &context->arena, BASE_NOWHERE,
                            context->findings);
}

bool cli_start_checker(cli_context *context) {
    const char *path = cli_option(context, CLI_PROFILE);
    context->checker.overridden = path != NULL;
    if (!path || strcmp(path, "none") == 0) {
        return true;
    }
    context->checker.override = civic_profile_load(path, context->findings);
    return context->checker.override != NULL;
}
