// SPDX-License-Identifier: MPL-2.0
#include "cli/command.h"
#include "config/kea/hook_check.h"
#include "db/audit/audit.h"

static cli_status run(cli_context *context) {
    const char **configs = context->arguments.values[CLI_KEA_CONFIG];
    config_kea kea = {0};
    for (const char **path = configs; path && *path; path++) {
        config_kea_check(&kea, *path, context->database, context->findings);
    }
    db_audit audit = {
        .checker = &context->checker,
        .kea = configs ? &kea : NULL,
    };
    const base_findings *findings = context->findings;
    bool audited = false;
    if (findings->errors == 0 && cli_start_checker(context)) {
        db_store store;
        audited = db_store_open(&store, context->database, context->findings);
        if (audited) {
            db_audit_run(&store, &audit);
            db_store_finish(&store);
        }
        db_store_close(&store);
    }
    if (context->json) {
        cli_messages_json(&context->messages,
                          json_pack("{s:I, s:I}", "locations", (json_int_t)audit.locations,
                                    "bindings", (json_int_t)audit.bindings));
    } else if (audited) {
        printf("locations: %zu, bindings: %zu, errors: %zu, warnings: %zu\n", audit.locations,
               audit.bindings, findings->errors, findings->warnings);
    }
    config_kea_free(&kea);
    return CLI_DONE;
}

const cli_command cli_check = {
    .name = "check",
    .usage = "[--kea-config FILE] [--strict] [--profile FILE|none]",
    .summary = "Audit the database for damage, gaps and bindings that can never win",
    .example = "--kea-config /etc/kea/kea-dhcp4.conf",
    .flags =
        CLI_BIT(CLI_KEA_CONFIG) | CLI_BIT(CLI_STRICT) | CLI_BIT(CLI_PROFILE) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_KEA_CONFIG),
    .run = run,
};
