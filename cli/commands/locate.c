// SPDX-License-Identifier: MPL-2.0
#include "base/file/json.h"
#include "base/tool/times.h"
#include "cli/logbook.h"
#include "cli/output/display.h"
#include "cli/servers.h"
#include "config/kea/control.h"
#include "watch/ledger.h"

static void print_client(const json_t *answer) {
    static const char *const keys[] = {"ip",   "mac",   "switch", "port", "jack",
                                       "seen", "since", "heard",  "until"};
    for (size_t i = 0; i < BASE_COUNT(keys); i++) {
        const char *text = base_json_text(answer, keys[i], NULL);
        if (text) {
            printf("%s:%*s%s\n", keys[i], (int)(strlen("location ") - strlen(keys[i])), "", text);
        }
    }
    if (strcmp(base_json_text(answer, "basis", ""), "logbook") == 0) {
        puts("basis:    the logbook, with the address that was served then");
    } else if (strcmp(base_json_text(answer, "basis", ""), "lease") == 0) {
        puts("basis:    its lease");
    } else if (json_is_true(json_object_get(answer, "match"))) {
        puts("basis:    its subnet only, since it has no lease");
    } else {
        puts("basis:    none, since it has no lease");
    }
}

static void keep_first(void *answer, const watch_entry *entry) {
    json_t **kept = answer;
    *kept = *kept ? *kept : cli_json_stay(entry);
}

static json_t *no_answer(const char *reason) {
    return json_pack("{s:b, s:s}", "match", false, "reason", reason);
}

static json_t *recall(db_store *logbook, watch_question question) {
    const bool is_ipv6 = question.address && strchr(question.address, ':');
    const int family = is_ipv6 ? 6 : 4;
    base_first_error unwatched;
    if (!watch_require_watched(logbook, question.address ? family : 0, question.time,
                               base_first_error_start(&unwatched))) {
        return logbook->failed ? NULL : no_answer(unwatched.message);
    }
    json_t *answer = NULL;
    watch_stays_find(logbook, question, keep_first, &answer);
    if (!answer) {
        return logbook->failed
                   ? NULL
                   : no_answer("no server that was watched had a current lease for it then");
    }
    BASE_BUFFER(reason, CONFIG_SELECTOR_TEXT_MAX + 64);
    if (json_is_true(json_object_get(answer, "match"))) {
        base_buffer_printf(&reason, "rank %lld, %s, as it was bound then",
                           (long long)json_integer_value(json_object_get(answer, "rank")),
                           base_json_text(answer, "selector", ""));
    } else {
        base_buffer_text(&reason, "no binding matched then");
    }
    json_object_set_new(answer, "reason", cli_json_string(base_buffer_string(&reason)));
    return answer;
}

// An answer like that of civic-locate, from the logbook; or NULL after reporting why there is none.
static json_t *locate_then(cli_context *context, const char *client, int64_t time) {
    watch_question question = {.time = time};
    const config_part part = cli_client_notation(context, client);
    if (part == CONFIG_PART_COUNT) {
        return NULL;
    }
    const char *spelling = cli_spell_part(context, part, client);
    question.mac = part == CONFIG_MAC ? spelling : NULL;
    question.address = part == CONFIG_MAC ? NULL : spelling;
    db_store logbook;
    const bool is_open =
        watch_logbook_open(&logbook, context->logbook, WATCH_TO_READ, context->findings);
    json_t *answer = is_open ? recall(&logbook, question) : NULL;
    db_store_close(&logbook);
    return answer;
}

// The answer is given all the same, since nothing better is known.
static void add_doubt(cli_context *context, json_t *answer, int64_t time) {
    const char *switch_name = base_json_text(answer, "switch", NULL);
    db_store logbook = {.fd = -1};
    const int64_t id =
        switch_name && cli_open_any_logbook(context, &logbook)
            ? watch_ledger_doubt_on(&logbook, switch_name, base_json_text(answer, "port", ""), time)
            : 0;
    db_store_close(&logbook);
    if (id != 0) {
        json_object_set_new(answer, "doubt", json_integer(id));
        cli_warn_of_doubt(context, "this room", id, time);
    }
}

static cli_status run(cli_context *context) {
    const char *at = cli_option(context, CLI_AT);
    int64_t time = 0;
    if (at && !base_time_parse(at, &time, context->findings)) {
        return CLI_FAILED;
    }
    json_t *answer = at ? locate_then(context, context->operands[0], time)
                        : cli_locate_client(context, context->operands[0]);
    if (!answer) {
        return CLI_FAILED;
    }
    civic_draft draft = {0};
    civic_position position = {0};
    const char *reason = base_json_text(answer, "reason", "");
    const bool found =
        json_is_true(json_object_get(answer, "match"))
            ? config_kea_read_match(answer, &draft, &position, &context->arena, context->findings)
            : base_error(context->findings, BASE_NOWHERE, "no match: %s", reason);
    if (context->json) {
        add_doubt(context, answer, time);
        if (found) {
            json_object_set_new(answer, "address", civic_json_address(civic_draft_address(&draft)));
            civic_json_add_position(answer, &position);
        }
        cli_messages_json(&context->messages, json_incref(answer));
    } else if (base_json_text(answer, "basis", NULL)) {
        print_client(answer);
    }
    if (found && !context->json) {
        cli_print_match(base_json_text(answer, "location", NULL),
                        json_is_true(json_object_get(answer, "nameless")), reason);
        cli_print_address(context, CLI_AS_TEXT, civic_draft_address(&draft), &position);
    }
    // A pass may hold the logbook for a moment, and the room must not wait for that.
    if (!context->json) {
        fflush(stdout);
        add_doubt(context, answer, time);
    }
    json_decref(answer);
    return CLI_DONE;
}

const cli_command cli_locate = {
    .name = "locate",
    .usage = "IP|MAC [--at TIME] [--socket PATH]",
    .summary = "Ask Kea where a client is, and why; or the logbook where it was",
    .example = "192.0.2.57",
    .flags = CLI_BIT(CLI_AT) | CLI_BIT(CLI_LOGBOOK) | CLI_BIT(CLI_SOCKET) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_SOCKET),
    .fewest_operands = 1,
    .most_operands = 1,
    .run = run,
};
