// SPDX-License-Identifier: MPL-2.0
#include "base/tool/list.h"
#include "cli/change.h"
#include "cli/logbook.h"
#include "cli/mending.h"
#include "watch/pass.h"

// A phone and the PC behind it have made one move.
static bool share_move(const watch_habit *a, const watch_habit *b) {
    return a->usual->port == b->usual->port && a->now->outlet->port == b->now->outlet->port;
}

static bool is_first_of_move(const watch_doubt *doubt, const watch_habit *habit) {
    const watch_habit *first = doubt->moved;
    while (!share_move(first, habit)) {
        first = first->next;
    }
    return first == habit;
}

static const char *role_of(const watch_habit *habit) {
    if (habit->is_fixed) {
        return "fixed";
    }
    return habit->is_witness ? "witness" : "away";
}

static void print_move(db_store *logbook, const watch_habit *first) {
    const watch_place *from = &first->usual->place;
    const watch_place *to = &first->now->outlet->place;
    BASE_BUFFER(jack, WATCH_MESSAGE_MAX);
    watch_place_spell(&jack, from->jack, from->room);
    printf("  %s: %s %s -> %s %s\n", base_buffer_string(&jack), from->switch_name, from->port,
           to->switch_name, to->port);
    for (const watch_habit *habit = first; habit; habit = habit->next) {
        BASE_BUFFER(client, WATCH_MESSAGE_MAX);
        if (share_move(first, habit)) {
            printf("    %s, %s\n", watch_client_spell(&client, logbook, habit->now),
                   role_of(habit));
        }
    }
}

static json_t *port_json(const watch_place *place) {
    return json_pack("{s:o, s:o}", "switch", cli_json_string(place->switch_name), "port",
                     cli_json_string(place->port));
}

static json_t *move_json(cli_context *context, db_store *logbook, const watch_habit *first) {
    json_t *clients = json_array();
    for (const watch_habit *habit = first; habit; habit = habit->next) {
        if (share_move(first, habit)) {
            const watch_device device = watch_stay_device(logbook, habit->now, &context->arena);
            json_array_append_new(
                clients,
                json_pack("{s:o, s:o, s:o, s:s}", "ip", cli_json_string(device.address), "mac",
                          cli_json_string(device.mac[0] ? device.mac : NULL), "hostname",
                          cli_json_string(device.hostname[0] ? device.hostname : NULL), "role",
                          role_of(habit)));
        }
    }
    const watch_place *from = &first->usual->place;
    return json_pack("{s:o, s:o, s:o, s:o, s:o}", "jack", cli_json_string(from->jack), "room",
                     cli_json_string(from->room), "from", port_json(from), "to",
                     port_json(&first->now->outlet->place), "clients", clients);
}

// Prints a doubt's moves, or adds them to its JSON.
static void show_moves(cli_context *context, db_store *logbook, int64_t id, json_t *listed) {
    watch_verdict verdict;
    const watch_doubt *doubt =
        watch_verdict_reach(&verdict, logbook) ? cli_doubt_in(&verdict, id) : NULL;
    json_t *moves = json_array();
    for (const watch_habit *habit = doubt ? doubt->moved : NULL; habit; habit = habit->next) {
        if (is_first_of_move(doubt, habit) && context->json) {
            json_array_append_new(moves, move_json(context, logbook, habit));
        } else if (is_first_of_move(doubt, habit)) {
            print_move(logbook, habit);
        }
    }
    json_object_set_new(listed, "witnesses", moves);
    watch_verdict_free(&verdict);
}

static void tell_what_is_unknown(cli_context *context, db_store *logbook) {
    cli_notice_age(context, logbook);
    if (watch_logbook_state(logbook).time != 0 && db_file_state_of(context->database).error == 0 &&
        watch_inventory_has_changed(logbook, context->database)) {
        base_warning(context->findings, base_origin_in(context->database, 0),
                     "the database has changed since the last pass, so the next one may raise or "
                     "end a doubt");
    } else if (watch_has_unplaced(logbook)) {
        base_notice(context->findings, BASE_NOWHERE,
                    "some jacks are unplaced, and get no room; 'kea-civic check' lists them");
    }
}

static cli_status list(cli_context *context, db_store *logbook, const base_buffer *doubts,
                       int64_t id) {
    bool is_urgent = false;
    json_t *listed = json_array();
    tell_what_is_unknown(context, logbook);
    BASE_LIST_EACH (const watch_doubt, doubt, doubts) {
        is_urgent |= watch_kind_is_urgent(doubt->kind);
        cli_collect_doubt(listed, doubt);
        if (!context->json) {
            cli_print_doubt(doubt);
        }
    }
    if (id != 0) {
        show_moves(context, logbook, id, json_array_get(listed, 0));
    }
    if (context->json) {
        cli_messages_json(&context->messages, json_pack("{s:O}", "doubts", listed));
    } else if (doubts->length == 0) {
        puts("no doubts");
    }
    json_decref(listed);
    return is_urgent ? CLI_FAILED : CLI_DONE;
}

static void dismiss(cli_context *context, db_store *logbook, int64_t id) {
    watch_ledger_end(logbook, id, WATCH_DISMISSED, time(NULL));
    const bool is_done = db_store_finish(logbook);
    if (context->json) {
        cli_messages_json(&context->messages, json_object());
    } else if (is_done) {
        printf("doubt %lld is dismissed; 'kea-civic doubts %lld --reopen' takes that back, and "
               "'undo' does not\n",
               (long long)id, (long long)id);
    }
}

static void reopen(cli_context *context, db_store *logbook, int64_t id) {
    const bool is_done =
        watch_ledger_reopen(logbook, id, WATCH_DISMISSED)
            ? db_store_finish(logbook)
            : !logbook->failed &&
                  base_error(context->findings, base_origin_in(logbook->path, 0),
                             "there is no dismissed doubt %lld; 'kea-civic undo' takes back one "
                             "that was applied",
                             (long long)id);
    if (context->json) {
        cli_messages_json(&context->messages, json_object());
    } else if (is_done) {
        printf("doubt %lld is open again\n", (long long)id);
    }
}

static cli_status act(cli_context *context, db_store *logbook, cli_doubt_choice choice) {
    base_buffer doubts = {0};
    cli_status status = CLI_DONE;
    cli_doubts_choose(&doubts, context, logbook, choice);
    if (logbook->failed) {
        status = CLI_FAILED;
    } else if (cli_option(context, CLI_REOPEN)) {
        reopen(context, logbook, choice.id);
    } else if (cli_option(context, CLI_FORMAT)) {
        cli_doubt_print_moves(context, logbook, choice.id, &doubts);
    } else if (choice.id != 0 && doubts.length == 0) {
        base_error(context->findings, base_origin_in(logbook->path, 0),
                   "there is no open doubt %lld; 'kea-civic doubts' lists them",
                   (long long)choice.id);
    } else if (cli_option(context, CLI_APPLY)) {
        cli_doubts_apply(context, logbook, &doubts, choice.id == 0);
    } else if (cli_option(context, CLI_DISMISS)) {
        dismiss(context, logbook, choice.id);
    } else {
        status = list(context, logbook, &doubts, choice.id);
    }
    base_buffer_free(&doubts);
    return status;
}

// What is wrong with the flags; or NULL.
static const char *check_flags(const cli_context *context, cli_doubt_choice choice) {
    const bool applies = cli_option(context, CLI_APPLY) != NULL;
    const char *format = cli_option(context, CLI_FORMAT);
    const int for_one = (cli_option(context, CLI_DISMISS) != NULL) +
                        (cli_option(context, CLI_REOPEN) != NULL) + (format != NULL);
    if (applies + for_one > 1 || (for_one > 0 && choice.id == 0) ||
        (applies && context->operand_count == 0)) {
        return "give one doubt's id, with --apply, --dismiss, --reopen or --format; or a kind, "
               "with --apply";
    }
    if (format && (strcmp(format, "csv") != 0 || context->json)) {
        return "--format takes csv, and does not go with --json";
    }
    if (cli_option(context, CLI_DRY_RUN) && !applies) {
        return "--dry-run goes with --apply";
    }
    if ((cli_option(context, CLI_EXCEPT) || cli_option(context, CLI_ONLY_WITNESSES)) &&
        !(choice.id != 0 && (applies || format))) {
        return "--except and --only-witnesses go with one doubt's id, and --apply or --format";
    }
    return NULL;
}

static cli_status run(cli_context *context) {
    const char *operand = context->operand_count > 0 ? context->operands[0] : NULL;
    cli_doubt_choice choice = {.kind = operand ? watch_kind_named(operand) : WATCH_KIND_COUNT};
    uint32_t id = 0;
    if (operand && choice.kind == WATCH_KIND_COUNT &&
        (!base_bytes_number(base_bytes_of(operand), UINT32_MAX, &id) || id == 0)) {
        return cli_misuse(context, "a doubt's id is the number that 'kea-civic doubts' shows, and "
                                   "its kind the word after that");
    }
    choice.id = id;
    const char *fault = check_flags(context, choice);
    if (fault) {
        return cli_misuse(context, fault);
    }
    const bool changes = cli_option(context, CLI_APPLY) || cli_option(context, CLI_DISMISS) ||
                         cli_option(context, CLI_REOPEN);
    db_store logbook;
    const bool is_open = watch_logbook_open(
        &logbook, context->logbook, changes ? WATCH_TO_CHANGE : WATCH_TO_READ, context->findings);
    const cli_status status = is_open ? act(context, &logbook, choice) : CLI_FAILED;
    db_store_close(&logbook);
    return status;
}

const cli_command cli_doubts = {
    .name = "doubts",
    .usage = "[ID|KIND] [--apply [--dry-run] | --dismiss | --reopen | --format csv]",
    .summary = "List the signs that the inventory is no longer true; mend or dismiss one",
    .example = "3 --apply --dry-run",
    .flags = CLI_BIT(CLI_APPLY) | CLI_BIT(CLI_EXCEPT) | CLI_BIT(CLI_ONLY_WITNESSES) |
             CLI_BIT(CLI_DISMISS) | CLI_BIT(CLI_REOPEN) | CLI_BIT(CLI_FORMAT) | CLI_CHANGE_FLAGS |
             CLI_BIT(CLI_PROFILE) | CLI_BIT(CLI_LOGBOOK),
    .repeatable = CLI_BIT(CLI_EXCEPT),
    .most_operands = 1,
    .run = run,
};
