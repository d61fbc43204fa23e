// SPDX-License-Identifier: MPL-2.0
#include "build_config.h"
#include "civic/payload.h"
#include "cli/command.h"
#include "cli/output/display.h"
#include "cli/output/jacks.h"
#include "cli/output/table.h"
#include "config/kea/hook_check.h"
#include "db/audit/audit.h"

enum { LISTED_MAX = 100 }; // Of each standing.

// The jacks that are not served.
typedef struct {
    size_t counts[DB_STANDING_COUNT];
    cli_table table;
    json_t *list; // Instead of the table, unless it is NULL.
} listing;

static void list_jack(void *context, const db_location *location, const db_binding *jack) {
    listing *l = context;
    l->counts[jack->standing]++;
    if (jack->standing == DB_SERVED || l->counts[jack->standing] > LISTED_MAX) {
        return;
    }
    BASE_BUFFER(storage, CONFIG_SELECTOR_TEXT_MAX);
    BASE_BUFFER(summary, CIVIC_PAYLOAD_MAX);
    const char *standing = db_standing_names[jack->standing];
    const char *selector = cli_spell_selector(&storage, jack);
    cli_summarise_address(&summary, location->address);
    if (l->list) {
        json_array_append_new(l->list,
                              json_pack("{s:s, s:s?, s:s?, s:s?, s:s}", "standing", standing,
                                        "jack", jack->jack[0] ? jack->jack : NULL, "selector",
                                        selector, "location", db_location_nearest_name(location),
                                        "summary", base_buffer_string(&summary)));
    } else {
        cli_table_add(&l->table, (const char *[]){standing, jack->jack, selector ? selector : "",
                                                  base_buffer_string(&summary)});
    }
}

static void print_result(const db_audit *audit, const base_findings *findings) {
    for (db_standing standing = DB_COARSE; standing < DB_STANDING_COUNT; standing++) {
        if (audit->jacks.counts[standing] > LISTED_MAX) {
            printf("%zu more are %s; 'kea-civic list --where standing=%s' has all\n",
                   audit->jacks.counts[standing] - LISTED_MAX, db_standing_names[standing],
                   db_standing_names[standing]);
        }
    }
    cli_print_census(&audit->jacks);
    printf("locations: %zu, bindings: %zu, errors: %zu, warnings: %zu\n", audit->locations,
           audit->bindings, findings->errors, findings->warnings);
}

static cli_status run(cli_context *context) {
    const char **configs = context->arguments.values[CLI_KEA_CONFIG];
    config_kea kea = {0};
    for (const char **path = configs; path && *path; path++) {
        config_kea_check(&kea, *path, context->database, context->findings);
    }
    listing unserved = {.table.width = 4, .list = context->json ? json_array() : NULL};
    db_audit audit = {
        .checker = &context->checker,
        .kea = configs ? &kea : NULL,
        .visit_jack = list_jack,
        .context = &unserved,
    };
    bool audited = false;
    if (context->findings->errors == 0 && cli_start_checker(context)) {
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
                          json_pack("{s:I, s:I, s:o, s:o}", "locations",
                                    (json_int_t)audit.locations, "bindings",
                                    (json_int_t)audit.bindings, "jacks",
                                    audited ? cli_json_census(&audit.jacks) : json_null(),
                                    "not-served", unserved.list));
    } else if (audited) {
        cli_table_finish(&unserved.table, context->findings);
        print_result(&audit, context->findings);
    }
    config_kea_free(&kea);
    return CLI_DONE;
}

const cli_command cli_check = {
    .name = "check",
    .usage = "[--kea-config FILE] [--strict] [--profile FILE|none]",
    .summary = "Audit the database, and list the jacks that are not served",
    .example = "--kea-config " CIVIC_KEA_CONFIG_DIR "/kea-dhcp4.conf",
    .flags =
        CLI_BIT(CLI_KEA_CONFIG) | CLI_BIT(CLI_STRICT) | CLI_BIT(CLI_PROFILE) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_KEA_CONFIG),
    .run = run,
};
