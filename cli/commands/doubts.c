// SPDX-License-Identifier: MPL-2.0
#include "base/file/json.h"
#include "cli/change.h"
#include "cli/logbook.h"
#include "watch/ledger.h"
#include "watch/mend.h"
#include "watch/pass.h"

static bool is_silent(const json_t *doubt) {
    return strcmp(base_json_text(doubt, "kind", ""), watch_kind_names[WATCH_SILENT]) == 0;
}

static const watch_doubt *find_witnessed(const watch_verdict *verdict, int64_t id) {
    const watch_doubt *doubt = verdict->doubts;
    while (doubt && (doubt->id != id || !doubt->witnesses)) {
        doubt = doubt->next;
    }
    return doubt;
}

static json_t *port_json(const watch_place *place) {
    return json_pack("{s:o, s:o}", "switch", cli_json_string(place->switch_name), "port",
                     cli_json_string(place->port));
}

// A phone and the PC behind it give one entry.
static void add_witnesses(db_store *logbook, int64_t id, json_t *listed) {
    watch_verdict verdict;
    const watch_doubt *doubt =
        watch_verdict_reach(&verdict, logbook) ? find_witnessed(&verdict, id) : NULL;
    json_t *list = json_array();
    for (const watch_witness *w = doubt ? doubt->witnesses : NULL; w; w = w->next) {
        json_t *entry = json_pack(
            "{s:o, s:o, s:o, s:o}", "jack", cli_json_string(w->move->home->place.jack), "room",
            cli_json_string(w->move->home->place.room), "from",
            port_json(watch_witness_old_place(w)), "to", port_json(watch_witness_new_place(w)));
        if (!base_json_contains(list, entry)) {
            json_array_append(list, entry);
        }
        json_decref(entry);
    }
    json_object_set_new(listed, "witnesses", list);
    watch_verdict_free(&verdict);
}

static void print_witnesses(const json_t *list) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *witness = json_array_get(list, i);
        const json_t *from = json_object_get(witness, "from");
        const json_t *to = json_object_get(witness, "to");
        BASE_BUFFER(jack, WATCH_MESSAGE_MAX);
        watch_place_spell(&jack, base_json_text(witness, "jack", ""),
                          base_json_text(witness, "room", ""));
        printf("  %s: %s %s -> %s %s\n", base_buffer_string(&jack),
               base_json_text(from, "switch", ""), base_json_text(from, "port", ""),
               base_json_text(to, "switch", ""), base_json_text(to, "port", ""));
    }
}

static cli_status list(cli_context *context, db_store *logbook, json_t *doubts) {
    bool is_urgent = false;
    cli_notice_age(context, logbook);
    if (watch_logbook_state(logbook).time != 0 && db_file_state_of(context->database).error == 0 &&
        watch_inventory_has_changed(logbook, context->database)) {
        base_warning(context->findings, base_origin_in(context->database, 0),
                     "the database has changed since the last pass, so the next one may raise or "
                     "end a doubt");
    }
    for (size_t i = 0; i < json_array_size(doubts); i++) {
        is_urgent |= !is_silent(json_array_get(doubts, i));
        if (!context->json) {
            cli_print_doubt(json_array_get(doubts, i));
            print_witnesses(json_object_get(json_array_get(doubts, i), "witnesses"));
        }
    }
    if (context->json) {
        cli_messages_json(&context->messages, json_pack("{s:O}", "doubts", doubts));
    } else if (json_array_size(doubts) == 0) {
        puts("no doubts");
    }
    return is_urgent ? CLI_FAILED : CLI_DONE;
}

static void apply(cli_context *context, db_store *logbook, int64_t id, const json_t *listed) {
    watch_verdict verdict;
    watch_mending mending = {.checker = &context->checker, .logbook = logbook};
    if (watch_verdict_reach(&verdict, logbook)) {
        mending.doubt = find_witnessed(&verdict, id);
        if (!mending.doubt) {
            base_error(
                context->findings, BASE_NOWHERE,
                "a doubt of the kind %s cannot be applied, since nothing shows what is right; "
                "correct the inventory, or dismiss it",
                base_json_text(listed, "kind", ""));
        }
    }
    const bool can_mend = cli_start_checker(context) && context->findings->errors == 0;
    cli_change(context, (db_job){.change = can_mend ? watch_mend : NULL, .context = &mending},
               CLI_WITH_COUNTS);
    if (context->findings->errors == 0 && !cli_option(context, CLI_DRY_RUN)) {
        watch_ledger_end(logbook, id, WATCH_APPLIED, time(NULL));
        db_store_finish(logbook);
    }
    watch_verdict_free(&verdict);
}

static void dismiss(cli_context *context, db_store *logbook, int64_t id) {
    watch_ledger_end(logbook, id, WATCH_DISMISSED, time(NULL));
    const bool is_done = db_store_finish(logbook);
    if (context->json) {
        cli_messages_json(&context->messages, json_object());
    } else if (is_done) {
        printf("doubt %lld is dismissed\n", (long long)id);
    }
}

static cli_status act(cli_context *context, db_store *logbook, int64_t id) {
    json_t *doubts = json_array();
    cli_status status = CLI_DONE;
    const size_t count = watch_ledger_list(logbook, id, cli_collect_doubt, doubts);
    if (logbook->failed) {
        status = CLI_FAILED;
    } else if (id != 0 && count == 0) {
        base_error(context->findings, base_origin_in(logbook->path, 0),
                   "there is no open doubt %lld; 'kea-civic doubts' lists them", (long long)id);
    } else if (cli_option(context, CLI_APPLY)) {
        apply(context, logbook, id, json_array_get(doubts, 0));
    } else if (cli_option(context, CLI_DISMISS)) {
        dismiss(context, logbook, id);
    } else {
        if (id != 0) {
            add_witnesses(logbook, id, json_array_get(doubts, 0));
        }
        status = list(context, logbook, doubts);
    }
    json_decref(doubts);
    return status;
}

static cli_status run(cli_context *context) {
    const bool applies = cli_option(context, CLI_APPLY) != NULL;
    const bool dismisses = cli_option(context, CLI_DISMISS) != NULL;
    uint32_t id = 0;
    if (context->operand_count > 0 &&
        (!base_bytes_number(base_bytes_of(context->operands[0]), UINT32_MAX, &id) || id == 0)) {
        return cli_misuse(context, "a doubt's id is the number that 'kea-civic doubts' shows");
    }
    if ((applies && dismisses) || ((applies || dismisses) && id == 0)) {
        return cli_misuse(context, "give one doubt's id, with --apply or with --dismiss");
    }
    if (cli_option(context, CLI_DRY_RUN) && !applies) {
        return cli_misuse(context, "--dry-run goes with --apply");
    }
    db_store logbook;
    const bool is_open = watch_logbook_open(&logbook, context->logbook,
                                            applies || dismisses ? WATCH_TO_CHANGE : WATCH_TO_READ,
                                            context->findings);
    const cli_status status = is_open ? act(context, &logbook, id) : CLI_FAILED;
    db_store_close(&logbook);
    return status;
}

const cli_command cli_doubts = {
    .name = "doubts",
    .usage = "[ID [--apply [--dry-run] | --dismiss]]",
    .summary = "List the signs that the inventory is no longer true; mend or dismiss one",
    .example = "3 --apply --dry-run",
    .flags = CLI_BIT(CLI_APPLY) | CLI_BIT(CLI_DISMISS) | CLI_CHANGE_FLAGS | CLI_BIT(CLI_PROFILE) |
             CLI_BIT(CLI_LOGBOOK),
    .most_operands = 1,
    .run = run,
};
