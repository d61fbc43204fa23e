// SPDX-License-Identifier: MPL-2.0
#include "base/clock.h"
#include "base/tool/list.h"
#include "base/tool/times.h"
#include "cli/logbook.h"
#include "cli/output/display.h"
#include "cli/output/table.h"
#include "watch/choice.h"
#include "watch/ledger.h"

typedef struct {
    cli_context *context;
    watch_choice choice;
    config_prefix subnet; // Each has no size if it was not given.
    config_prefix relay;
    base_buffer stays; // Of watch_entry, with their texts in the context's arena.
} listing;

static bool has_address(const listing *l, const watch_entry *entry) {
    config_prefix address;
    if (l->subnet.size > 0 &&
        !(config_address_parse(entry->address, &address, "", BASE_NOWHERE, &(base_findings){0}) &&
          config_prefix_contains(&l->subnet, &address))) {
        return false;
    }
    return l->relay.size == 0 || config_prefix_contains(&l->relay, &entry->sent.relay);
}

static void consider(void *context, const watch_entry *entry) {
    listing *l = context;
    if (!has_address(l, entry) || !watch_choice_takes(&l->choice, &entry->place, entry->answer)) {
        return;
    }
    base_arena *arena = &l->context->arena;
    watch_entry kept = *entry;
    kept.place = watch_place_outline(&entry->place, arena);
    kept.place.location = base_arena_text(arena, entry->place.location);
    kept.place.payload = base_arena_text(arena, entry->place.payload);
    kept.answer = base_arena_text(arena, entry->answer);
    kept.address = base_arena_text(arena, entry->address);
    kept.mac = base_arena_text(arena, entry->mac);
    kept.sent = (match_attachment){0};
    BASE_LIST_ADD(&l->stays, kept);
}

static int compare_stays(const void *left, const void *right) {
    const watch_entry *a = left;
    const watch_entry *b = right;
    int order = strverscmp(a->place.switch_name, b->place.switch_name);
    order = order != 0 ? order : strverscmp(a->place.port, b->place.port);
    return order != 0 ? order : strverscmp(a->address, b->address);
}

static void print_json(void *context) {
    const listing *l = context;
    const char *separator = "\n    ";
    base_arena arena = {0};
    BASE_LIST_EACH (const watch_entry, entry, &l->stays) {
        json_t *stay = cli_json_stay(entry);
        if (entry->place.payload[0]) {
            civic_draft draft;
            const civic_position position = watch_answer_position(entry->answer);
            watch_payload_decode(entry->place.payload, &draft, &arena);
            json_object_set_new(stay, "address", civic_json_address(civic_draft_address(&draft)));
            civic_json_add_position(stay, &position);
        }
        if (entry->doubt != 0) {
            json_object_set_new(stay, "doubt", json_integer(entry->doubt));
        }
        fputs(separator, stdout);
        json_dumpf(stay, stdout, JSON_REAL_PRECISION(15));
        json_decref(stay);
        base_arena_reset(&arena);
        separator = ",\n    ";
    }
    base_arena_free(&arena);
}

static void print_table(const listing *l) {
    cli_table table = {.width = 8};
    cli_table_add(
        &table, (const char *[]){"IP", "MAC", "SWITCH", "PORT", "JACK", "SINCE", "HEARD", "WHERE"});
    BASE_LIST_EACH (const watch_entry, entry, &l->stays) {
        const watch_place *place = &entry->place;
        char since[BASE_CLOCK_TEXT_SIZE];
        char heard[BASE_CLOCK_TEXT_SIZE];
        BASE_BUFFER(where, WATCH_MESSAGE_MAX);
        base_buffer_printf(&where, "%s%s%s", place->room, place->room[0] ? ", " : "",
                           place->street);
        if (entry->doubt != 0) {
            base_buffer_printf(&where, " (doubt %lld)", (long long)entry->doubt);
        }
        cli_table_add(&table,
                      (const char *[]){entry->address, entry->mac, place->switch_name, place->port,
                                       place->jack, base_clock_format(since, entry->since),
                                       base_clock_format(heard, entry->heard),
                                       base_buffer_string(&where)});
    }
    cli_table_finish(&table, l->context->findings);
}

static bool read_flags(cli_context *context, listing *l, watch_question *question) {
    const char *at = cli_option(context, CLI_AT);
    const char *mac = cli_option(context, CONFIG_MAC);
    const char *subnet = cli_option(context, CONFIG_SUBNET);
    const char *relay = cli_option(context, CONFIG_RELAY);
    base_findings *findings = context->findings;
    question->mac = mac ? cli_spell_part(context, CONFIG_MAC, mac) : NULL;
    return (!mac || question->mac) && (!at || base_time_parse(at, &question->time, findings)) &&
           (!subnet ||
            config_prefix_parse(subnet, &l->subnet, "the subnet", BASE_NOWHERE, findings)) &&
           (!relay || config_address_parse(relay, &l->relay, "the relay", BASE_NOWHERE, findings));
}

static void add_doubts(listing *l, db_store *logbook, int64_t time) {
    int64_t told = 0;
    BASE_LIST_EACH (watch_entry, entry, &l->stays) {
        entry->doubt =
            watch_ledger_doubt_on(logbook, entry->place.switch_name, entry->place.port, time);
        if (entry->doubt != 0 && entry->doubt != told) {
            BASE_BUFFER(rooms, CONFIG_PREFIX_TEXT_MAX + 64);
            base_buffer_printf(&rooms, "the room of %s, among others,", entry->address);
            cli_warn_of_doubt(l->context, base_buffer_string(&rooms), entry->doubt, time);
            told = entry->doubt;
        }
    }
}

static void list(listing *l, db_store *logbook, watch_question question) {
    cli_context *context = l->context;
    if (!cli_option(context, CLI_AT)) {
        cli_notice_age(context, logbook);
    } else if (!watch_require_watched(logbook, 0, question.time, context->findings)) {
        return;
    }
    watch_stays_find(logbook, question, consider, l);
    base_list_sort(&l->stays, sizeof(watch_entry), compare_stays);
    add_doubts(l, logbook, question.time);
    if (l->stays.failed || context->arena.failed) {
        base_out_of_memory(context->findings);
    }
}

static cli_status run(cli_context *context) {
    listing l = {.context = context};
    watch_question question = {0};
    db_where where;
    db_store logbook = {.fd = -1};
    if (read_flags(context, &l, &question) &&
        cli_where_with(context, CLI_BIT(CONFIG_SWITCH) | CLI_BIT(CONFIG_PORT), &where) &&
        watch_choice_start(&l.choice, where, context->database, context->findings) &&
        watch_logbook_open(&logbook, context->logbook, WATCH_TO_READ, context->findings)) {
        list(&l, &logbook, question);
    }
    // A reader that is slow to take the output must not hold the watcher up.
    db_store_close(&logbook);
    if (context->json) {
        cli_messages_json_with(&context->messages, json_object(),
                               &(cli_json_list){"clients", print_json, &l});
    } else if (context->findings->errors == 0) {
        print_table(&l);
    }
    watch_choice_free(&l.choice);
    base_buffer_free(&l.stays);
    return CLI_DONE;
}

const cli_command cli_clients = {
    .name = "clients",
    .usage = "[--where COLUMN=VALUE] [SELECTOR] [--at TIME]",
    .summary = "List from the logbook who is in a room or on a switch, or was at some time",
    .example = "--where room=204",
    .flags = CLI_BIT(CONFIG_SWITCH) | CLI_BIT(CONFIG_PORT) | CLI_BIT(CONFIG_MAC) |
             CLI_BIT(CONFIG_SUBNET) | CLI_BIT(CONFIG_RELAY) | CLI_BIT(CLI_WHERE) | CLI_BIT(CLI_AT) |
             CLI_BIT(CLI_LOGBOOK) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_WHERE),
    .run = run,
};
