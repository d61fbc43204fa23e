// SPDX-License-Identifier: MPL-2.0
#include "cli/mending.h"

#include "base/tool/list.h"
#include "base/tool/times.h"
#include "cli/change.h"
#include "db/edit/scratch.h"
#include "sheet/sheet.h"
#include "watch/claims.h"
#include "watch/mend.h"

typedef struct {
    base_buffer *doubts;
    base_arena *arena;
    watch_kind kind;
} chooser;

static void choose(void *context, const watch_doubt *doubt) {
    const chooser *c = context;
    if (c->kind == WATCH_KIND_COUNT || c->kind == doubt->kind) {
        watch_doubt kept = *doubt;
        kept.switch_name = base_arena_text(c->arena, doubt->switch_name);
        kept.message = base_arena_text(c->arena, doubt->message);
        BASE_LIST_ADD(c->doubts, kept);
    }
}

void cli_doubts_choose(base_buffer *doubts, cli_context *context, db_store *logbook,
                       cli_doubt_choice choice) {
    watch_ledger_list(logbook, choice.id, choose, &(chooser){doubts, &context->arena, choice.kind});
    if (doubts->failed || context->arena.failed) {
        db_store_out_of_memory(logbook);
    }
}

const watch_doubt *cli_doubt_in(const watch_verdict *verdict, int64_t id) {
    const watch_doubt *doubt = verdict->doubts;
    while (doubt && doubt->id != id) {
        doubt = doubt->next;
    }
    return doubt;
}

typedef struct {
    const base_buffer *doubts;
    watch_verdict verdict;
    watch_mending job;
    db_severity if_nothing;
    bool is_for_real;
    bool is_recorded; // The logbook has it, so the database must get it too.
} applier;

static bool start(applier *a, cli_context *context, db_store *logbook) {
    static const char *const none[] = {NULL};
    const char **excepted = context->arguments.values[CLI_EXCEPT];
    a->job.habits = &a->verdict.habits;
    a->job.logbook = logbook;
    a->job.checker = &context->checker;
    a->job.now = time(NULL);
    a->job.excepted = excepted ? excepted : none;
    a->job.only_witnesses = cli_option(context, CLI_ONLY_WITNESSES) != NULL;
    return watch_verdict_reach(&a->verdict, logbook) && cli_start_checker(context);
}

static void record_move(void *context, const watch_mended *jack) {
    const applier *a = context;
    if (a->is_for_real) {
        watch_ledger_add_mended(a->job.logbook, a->job.doubt->id, jack);
    }
}

static void record_end(const watch_mending *job) {
    watch_ledger_end(job->logbook, job->doubt->id, WATCH_APPLIED, job->now);
    for (const watch_habit *habit = job->doubt->moved; habit; habit = habit->next) {
        if (watch_is_excepted(job->excepted, habit->usual->place.jack, habit->usual->place.room)) {
            watch_ledger_except(job->logbook, habit);
        }
    }
}

static void report_nothing(const applier *a, const db_store *store, int64_t id) {
    BASE_BUFFER(text, BASE_MESSAGE_MAX);
    base_buffer_printf(
        &text,
        "there is nothing to apply for doubt %lld: its witnesses contradict each "
        "other, or their jacks have been changed meanwhile; walk those jacks, correct "
        "them with an import, or dismiss it",
        (long long)id);
    db_store_report(store, base_buffer_string(&text), a->if_nothing);
}

// The logbook is written first. If that fails, the database stays as it is.
static bool mend_all(db_store *store, db_changes *changes, void *context) {
    applier *a = context;
    bool has_changed = false;
    BASE_LIST_EACH (const watch_doubt, listed, a->doubts) {
        const watch_doubt *doubt = cli_doubt_in(&a->verdict, listed->id);
        a->job.doubt = doubt ? doubt : listed;
        const bool is_mended = watch_mend(store, changes, &a->job);
        if (is_mended && a->is_for_real) {
            record_end(&a->job);
        } else if (!is_mended && store->findings->errors == 0) {
            report_nothing(a, store, listed->id);
        }
        has_changed |= is_mended;
    }
    a->is_recorded = has_changed && a->is_for_real && store->findings->errors == 0 &&
                     db_store_finish(a->job.logbook);
    return has_changed;
}

// Walk tests need no pass.
static bool can_apply(cli_context *context, db_store *logbook, const watch_doubt *doubt) {
    const watch_state state = watch_logbook_state(logbook);
    const int64_t age = time(NULL) - state.time;
    if (!watch_can_mend(doubt->kind)) {
        return base_error(context->findings, BASE_NOWHERE,
                          "a doubt of the kind %s cannot be applied, since nothing shows what is "
                          "right; correct the inventory, or dismiss it",
                          watch_kind_names[doubt->kind]);
    }
    BASE_BUFFER(text, 64);
    base_duration_format(&text, age);
    return doubt->kind == WATCH_FAILED_TEST || age <= state.patience || age <= watch_day(state) ||
           base_error(context->findings, base_origin_in(logbook->path, 0),
                      "the last pass was %s ago, and the clients may have moved since; run "
                      "'kea-civic watch' first",
                      base_buffer_string(&text));
}

void cli_doubts_apply(cli_context *context, db_store *logbook, const base_buffer *doubts,
                      bool is_by_kind) {
    applier a = {.doubts = doubts,
                 .if_nothing = is_by_kind ? DB_AS_WARNING : DB_AS_ERROR,
                 .is_for_real = !cli_option(context, CLI_DRY_RUN)};
    a.job = (watch_mending){.receive = record_move, .context = &a};
    const watch_doubt *first = doubts->length > 0 ? BASE_LIST_ITEMS(doubts, watch_doubt) : NULL;
    const bool can_mend =
        first && can_apply(context, logbook, first) && start(&a, context, logbook);
    cli_change(context, (db_job){.change = can_mend ? mend_all : NULL, .context = &a},
               CLI_WITH_COUNTS);
    BASE_LIST_EACH (const watch_doubt, doubt, doubts) {
        if (a.is_recorded && context->findings->errors > 0) {
            watch_ledger_reopen(logbook, doubt->id, WATCH_APPLIED);
        }
    }
    watch_verdict_free(&a.verdict);
}

static void put_move(void *out, const watch_mended *jack) {
    const char *const texts[] = {
        jack->parent,   jack->jack,        jack->room, jack->old_switch,
        jack->old_port, jack->switch_name, jack->port, jack->port[0] ? "" : "unplaced"};
    sheet_cell cells[BASE_COUNT(texts)];
    for (size_t i = 0; i < BASE_COUNT(texts); i++) {
        cells[i] = (sheet_cell){.text = base_bytes_of(texts[i])};
    }
    sheet_put_csv(out, cells, BASE_COUNT(texts));
}

void cli_doubt_print_moves(cli_context *context, db_store *logbook, int64_t id,
                           const base_buffer *doubts) {
    base_buffer out = {0};
    base_buffer_text(&out, "parent,jack,where,old-switch,old-port,switch,port,standing\n");
    applier a = {.doubts = doubts, .job = {.receive = put_move, .context = &out}};
    db_store store = {.fd = -1};
    if (doubts->length == 0 && watch_ledger_list_mended(logbook, id, put_move, &out) == 0) {
        base_error(context->findings, base_origin_in(logbook->path, 0),
                   "doubt %lld is not open, and no jack was moved for it", (long long)id);
    } else if (doubts->length > 0 && start(&a, context, logbook) &&
               db_scratch_open_trial(&store, context->database, context->findings)) {
        mend_all(&store, &(db_changes){0}, &a);
    }
    if (out.failed) {
        base_out_of_memory(context->findings);
    } else if (context->findings->errors == 0) {
        fwrite(out.data, 1, out.length, stdout);
    }
    db_store_close(&store);
    watch_verdict_free(&a.verdict);
    base_buffer_free(&out);
}
