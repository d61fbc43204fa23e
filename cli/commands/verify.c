// SPDX-License-Identifier: MPL-2.0
#include "base/clock.h"
#include "base/file/json.h"
#include "civic/rules/fields.h"
#include "cli/change.h"
#include "cli/logbook.h"
#include "cli/output/table.h"
#include "cli/servers.h"
#include "watch/census.h"
#include "watch/choice.h"
#include "watch/walk.h"

#include <stdlib.h>

// The entry of civic-clients from the server that has heard of the client last; or NULL after
// reporting that none has it on a port.
static json_t *find_client(cli_context *context, const char *client) {
    json_t *located = cli_locate_client(context, client);
    json_t *addresses = json_pack("[s]", base_json_text(located, "ip", "::"));
    json_t *best = NULL;
    base_findings quiet = {0};
    for (const char *const *socket = cli_sockets(context, &quiet); located && *socket; socket++) {
        json_t *answer = watch_describe_clients(*socket, addresses, &quiet);
        json_t *entry = json_array_get(json_object_get(answer, "clients"), 0);
        if (base_json_text(entry, "port", NULL) &&
            json_integer_value(json_object_get(entry, "heard")) >
                json_integer_value(json_object_get(best, "heard"))) {
            json_decref(best);
            best = json_incref(entry);
        }
        json_decref(answer);
    }
    if (located && !best) {
        base_error(
            context->findings, BASE_NOWHERE,
            "%s has no lease that names a port, so no jack is tested; plug it in again, and see "
            "'kea-civic locate'",
            client);
    }
    json_decref(addresses);
    json_decref(located);
    return best;
}

static void print_result(cli_context *context, const watch_place *place, const watch_test *test,
                         const char *refuted, int64_t doubt) {
    BASE_BUFFER(served, WATCH_MESSAGE_MAX);
    watch_place_spell(&served, place->jack, place->room);
    if (!test->has_passed) {
        base_error(context->findings, BASE_NOWHERE,
                   "port %s of %s is given %s, and not %s; this is doubt %lld, until that jack is "
                   "corrected or passes a test",
                   place->port, watch_switch_spell(place->switch_name), base_buffer_string(&served),
                   refuted, (long long)doubt);
    } else if (!context->json) {
        printf("passed: port %s of %s is given %s\n", place->port,
               watch_switch_spell(place->switch_name), base_buffer_string(&served));
    }
    if (context->json) {
        cli_messages_json(&context->messages,
                          json_pack("{s:b, s:s, s:s, s:s?, s:o}", "passed", test->has_passed,
                                    "switch", place->switch_name, "port", place->port, "jack",
                                    place->jack[0] ? place->jack : NULL, "doubt",
                                    doubt != 0 ? json_integer(doubt) : json_null()));
    }
}

static void put_condition(base_buffer *out, const sheet_assignment *a) {
    base_buffer_printf(out, "%s%.*s=%s", out->length > 0 ? ", " : "", (int)strcspn(a->text, "="),
                       a->text, a->value);
}

// A floor proves nothing about a jack that is given a room.
static bool is_exact_enough(db_where claim, civic_address served) {
    for (size_t i = 0; i < claim.count; i++) {
        const sheet_column *column = &claim.conditions[i].column;
        if (column->kind == SHEET_COLUMN_JACK || column->kind == SHEET_COLUMN_NAME ||
            (column->kind == SHEET_COLUMN_ELEMENT && column->element->level >= CIVIC_LEVEL_PART)) {
            return true;
        }
    }
    return civic_address_level(served) < CIVIC_LEVEL_PART;
}

// A room that has a name and no number, such as a gym, is often kept in LOC.
static sheet_assignment as_meant(sheet_assignment condition, civic_address served) {
    if (condition.column.kind == SHEET_COLUMN_ELEMENT &&
        civic_element_is(condition.column.element, CIVIC_ROOM) && condition.value[0] &&
        !civic_address_value(served, CIVIC_ROOM)) {
        condition.column.element = &civic_elements[CIVIC_LOC];
    }
    return condition;
}

static void verify(cli_context *context, db_where claim, const json_t *client) {
    const watch_place place = watch_place_of(client, &context->arena);
    civic_draft draft;
    watch_payload_decode(place.payload, &draft, &context->arena);
    const civic_address served = civic_draft_address(&draft);
    if (!is_exact_enough(claim, served)) {
        base_error(context->findings, BASE_NOWHERE,
                   "that would not prove this jack; say which room or jack it is, as in room=204 "
                   "or jack=A05");
        return;
    }
    char *answer = json_dumps(client, JSON_COMPACT);
    watch_choice choice;
    db_store logbook = {.fd = -1};
    if (watch_choice_start(&choice, claim, context->database, context->findings) &&
        watch_logbook_open(&logbook, context->logbook, WATCH_TO_CHANGE_OR_MAKE,
                           context->findings)) {
        BASE_BUFFER(said, WATCH_MESSAGE_MAX / 4);
        BASE_BUFFER(refuted, WATCH_MESSAGE_MAX / 4);
        bool has_passed = true;
        for (size_t i = 0; i < claim.count; i++) {
            const sheet_assignment condition = as_meant(claim.conditions[i], served);
            choice.where = (db_where){&condition, 1};
            put_condition(&said, &condition);
            if (!watch_choice_takes(&choice, &place, answer ? answer : "")) {
                put_condition(&refuted, &condition);
                has_passed = false;
            }
        }
        const watch_test test = {.time = time(NULL),
                                 .user = cli_author(context).user,
                                 .claim = base_buffer_string(&said),
                                 .has_passed = has_passed};
        const int64_t doubt = watch_test_record(&logbook, client, &test);
        if (db_store_finish(&logbook)) {
            print_result(context, &place, &test, base_buffer_string(&refuted), doubt);
        }
    }
    db_store_close(&logbook);
    watch_choice_free(&choice);
    free(answer);
}

static void collect_test(void *array, const watch_test *test) {
    json_array_append_new(
        array, json_pack("{s:o, s:o, s:o, s:o, s:o, s:o, s:b}", "switch",
                         cli_json_string(test->switch_name), "port", cli_json_string(test->port),
                         "jack", cli_json_string(test->jack[0] ? test->jack : NULL), "time",
                         cli_json_time(test->time), "user", cli_json_string(test->user), "claim",
                         cli_json_string(test->claim), "passed", test->has_passed));
}

static void add_test_row(void *table, const watch_test *test) {
    char time[BASE_CLOCK_TEXT_SIZE];
    cli_table_add(table, (const char *[]){test->switch_name, test->port, test->jack,
                                          base_clock_format(time, test->time), test->user,
                                          test->has_passed ? "passed" : "failed", test->claim});
}

static void list_tests(cli_context *context, db_store *logbook) {
    if (context->json) {
        json_t *tests = json_array();
        watch_tests_list(logbook, collect_test, tests);
        cli_messages_json(&context->messages, json_pack("{s:o}", "tests", tests));
        return;
    }
    cli_table table = {.width = 7};
    cli_table_add(&table,
                  (const char *[]){"SWITCH", "PORT", "JACK", "TESTED", "BY", "RESULT", "FOUND"});
    watch_tests_list(logbook, add_test_row, &table);
    cli_table_finish(&table, context->findings);
}

static cli_status run(cli_context *context) {
    if (context->operand_count == 0) {
        db_store logbook;
        if (watch_logbook_open(&logbook, context->logbook, WATCH_TO_READ, context->findings)) {
            list_tests(context, &logbook);
        }
        db_store_close(&logbook);
        return CLI_DONE;
    }
    if (context->operand_count == 1) {
        return cli_misuse(context, "say where you stand, as in room=204 or jack=A05");
    }
    db_where claim = {.count = context->operand_count - 1};
    claim.conditions = sheet_assignments_parse(context->operands + 1, claim.count, &context->arena,
                                               context->findings);
    json_t *client = claim.conditions && db_where_check(claim, context->findings)
                         ? find_client(context, context->operands[0])
                         : NULL;
    if (client) {
        verify(context, claim, client);
    }
    json_decref(client);
    return CLI_DONE;
}

const cli_command cli_verify = {
    .name = "verify",
    .usage = "[IP|MAC COLUMN=VALUE...]",
    .summary = "Test that a client is given the room that it stands in; or list the tests",
    .example = "192.0.2.57 room=204 jack=A05",
    .flags = CLI_BIT(CLI_LOGBOOK) | CLI_BIT(CLI_SOCKET) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_SOCKET),
    .most_operands = SIZE_MAX,
    .run = run,
};
