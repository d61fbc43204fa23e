// SPDX-License-Identifier: MPL-2.0
#include "base/clock.h"
#include "base/file/json.h"
#include "base/tool/times.h"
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
    const int64_t named = json_integer_value(json_object_get(best, "named"));
    if (named != 0 && time(NULL) - named > WATCH_TEST_AGE_MAX) {
        BASE_BUFFER(age, 64);
        base_duration_format(&age, time(NULL) - named);
        base_error(context->findings, BASE_NOWHERE,
                   "a switch last named the port of %s %s ago, and its cable may have been moved "
                   "since; unplug it, plug it in again, and repeat the test",
                   client, base_buffer_string(&age));
        json_decref(best);
        best = NULL;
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

static void record(cli_context *context, db_store *logbook, const json_t *client,
                   const watch_test *test, const char *refuted) {
    const watch_place place = watch_place_of(client, &context->arena);
    const int64_t doubt = watch_test_record(logbook, client, test);
    if (db_store_finish(logbook)) {
        print_result(context, &place, test, refuted, doubt);
    }
}

static void put_condition(base_buffer *out, const sheet_assignment *a) {
    base_buffer_printf(out, "%s%.*s=%s", out->length > 0 ? ", " : "", (int)strcspn(a->text, "="),
                       a->text, a->value);
}

static bool names_part(db_where claim) {
    for (size_t i = 0; i < claim.count; i++) {
        const sheet_column *column = &claim.conditions[i].column;
        if (column->kind == SHEET_COLUMN_ELEMENT && column->element->level >= CIVIC_LEVEL_PART) {
            return true;
        }
    }
    return false;
}

// A floor proves nothing.
static bool names_jack_or_room(db_where claim) {
    for (size_t i = 0; i < claim.count; i++) {
        const sheet_column_kind kind = claim.conditions[i].column.kind;
        if (kind == SHEET_COLUMN_JACK || kind == SHEET_COLUMN_NAME) {
            return true;
        }
    }
    return names_part(claim);
}

static const char *without_zeros(const char *number) {
    return number + strspn(number, "0");
}

// A room that has a name and no number, such as a gym, is often kept in LOC. And the door of room
// 0001 says 1.
static sheet_assignment as_meant(sheet_assignment condition, civic_address served) {
    if (condition.column.kind != SHEET_COLUMN_ELEMENT || !condition.value[0]) {
        return condition;
    }
    if (civic_element_is(condition.column.element, CIVIC_ROOM) &&
        !civic_address_value(served, CIVIC_ROOM)) {
        condition.column.element = &civic_elements[CIVIC_LOC];
    }
    const civic_field *field = civic_address_find(served, condition.column.element, NULL);
    if (field && strcasecmp(without_zeros(field->value), without_zeros(condition.value)) == 0) {
        condition.value = field->value;
    }
    return condition;
}

static void verify(cli_context *context, db_where claim, const json_t *client) {
    const watch_place place = watch_place_of(client, &context->arena);
    civic_draft draft;
    watch_payload_decode(place.payload, &draft, &context->arena);
    const civic_address served = civic_draft_address(&draft);
    if (!names_jack_or_room(claim)) {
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
        BASE_BUFFER(conditions, WATCH_MESSAGE_MAX / 4);
        bool has_passed = true;
        for (size_t i = 0; i < claim.count; i++) {
            const sheet_assignment condition = as_meant(claim.conditions[i], served);
            choice.where = (db_where){&condition, 1};
            put_condition(&said, &claim.conditions[i]);
            base_buffer_printf(&conditions, "%s\n", condition.text);
            if (!watch_choice_takes(&choice, &place, answer ? answer : "")) {
                put_condition(&refuted, &claim.conditions[i]);
                has_passed = false;
            }
        }
        const watch_test test = {.time = time(NULL),
                                 .user = cli_author(context).user,
                                 .claim = base_buffer_string(&said),
                                 .conditions =
                                     conditions.failed ? "" : base_buffer_string(&conditions),
                                 .has_passed = has_passed};
        if (has_passed && !civic_address_has_room(served) && !names_part(claim)) {
            base_error(
                context->findings, BASE_NOWHERE,
                "port %s of %s is given no room, so there is nothing to prove; give its jack "
                "one, or say where you stand, as in room=204",
                place.port, watch_switch_spell(place.switch_name));
        } else {
            record(context, &logbook, client, &test, base_buffer_string(&refuted));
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
