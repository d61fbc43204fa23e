// SPDX-License-Identifier: MPL-2.0
#include "civic/payload.h"
#include "cli/output/display.h"
#include "db/find/typed.h"
#include "match/file/source.h"
#include "match/query.h"

static bool read_query(cli_context *context, match_query *query) {
    for (unsigned flag = 0; flag <= CLI_ADDRESS; flag++) {
        for (const char **value = context->arguments.values[flag]; value && *value; value++) {
            match_query_set(query, cli_flag_name(flag), *value, context->findings);
        }
    }
    return context->findings->errors == 0;
}

static void print_match(cli_context *context, const match_result *match,
                        const db_location *location, const char *reason) {
    BASE_BUFFER(payload, CIVIC_PAYLOAD_MAX);
    BASE_BUFFER(selector, CONFIG_SELECTOR_TEXT_MAX);
    match_payload(&payload, match);
    config_selector_format(&selector, &match->selector);
    const match_entry *entry = match->entry;
    if (context->json) {
        cli_messages_json(
            &context->messages,
            civic_json_add_position(
                json_pack("{s:b, s:s*, s:s?, s:b, s:i, s:s, s:s, s:i, s:o, s:o}", "match", true,
                          "jack", entry->jack, "location", entry->name, "nameless", entry->nameless,
                          "rank", (int)match->rank, "selector", base_buffer_string(&selector),
                          "reason", reason, "what", entry->what, "payload",
                          cli_json_hex(base_buffer_bytes(&payload)), "address",
                          civic_json_address(location->address)),
                &location->position));
    } else if (cli_option(context, CLI_HEX)) {
        cli_print_hex(base_buffer_bytes(&payload));
    } else {
        cli_print_match(entry->name, entry->nameless, reason);
        printf("payload:  %zu bytes, what %u\n", payload.length, entry->what);
        if (entry->jack) {
            printf("jack:     %s\n", entry->jack);
        }
        cli_print_address(context, CLI_AS_TEXT, location->address, &location->position);
    }
}

static void look_up(cli_context *context, db_store *store, match_client *client) {
    match_file_source file;
    match_result match;
    BASE_BUFFER(reason, MATCH_EXPLANATION_MAX);
    match_file_source_start(&file, store);
    const bool found = match_by_all_ranks(&match, &file.source, client);
    match_explain(&reason, &match);
    const bool sound = db_store_finish(store);
    if (sound && found) {
        print_match(context, &match, file.location, base_buffer_string(&reason));
    } else if (sound) {
        BASE_BUFFER(hint, CONFIG_SELECTOR_TEXT_MAX);
        db_typed_hint_switch(&hint, &file.switches, client->attachment.switch_id);
        base_error(context->findings, base_origin_in(store->path, 0),
                   "no match: %s%s; see 'kea-civic list'", base_buffer_string(&reason),
                   base_buffer_string(&hint));
        if (context->json) {
            cli_messages_json(&context->messages, json_pack("{s:b, s:s}", "match", false, "reason",
                                                            base_buffer_string(&reason)));
        }
    }
    match_file_source_free(&file);
}

static cli_status run(cli_context *context) {
    if (context->json && cli_option(context, CLI_HEX)) {
        return cli_misuse(context, "give --hex or --json, not both");
    }
    match_query query = {0};
    if (read_query(context, &query)) {
        db_store store;
        if (db_store_open(&store, context->database, context->findings)) {
            look_up(context, &store, &query.client);
        }
        db_store_close(&store);
    }
    match_query_free(&query);
    return CLI_DONE;
}

const cli_command cli_lookup = {
    .name = "lookup",
    .usage = "[--address IP] [--subnet-id N] [--relay IP] [--switch ID] [--port ID] [--mac MAC] "
             "[--class C] [--hex]",
    .summary = "Show the address that a client gets, which binding wins, and why",
    .example = "--address 192.0.2.57 --switch lib-sw1 --port Gi1/0/5",
    .flags = (CLI_SELECTOR & ~CLI_BIT(CONFIG_DEFAULT)) | CLI_BIT(CLI_ADDRESS) | CLI_BIT(CLI_HEX) |
             CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CONFIG_CLASS),
    .run = run,
};
