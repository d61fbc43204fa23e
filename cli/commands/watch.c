// SPDX-License-Identifier: MPL-2.0
#include "base/clock.h"
#include "base/tool/times.h"
#include "cli/logbook.h"
#include "cli/servers.h"
#include "watch/ledger.h"
#include "watch/pass.h"

enum {
    USUAL_SETTLED = 3 * BASE_DAY,
    USUAL_KEEP = 90 * BASE_DAY,
    // Single passes, as from cron, count as unbroken watching up to this far apart.
    USUAL_PATIENCE = 15 * BASE_MINUTE,
    PASSES_OF_PATIENCE = 3,
};

static bool read_duration(cli_context *context, cli_flag flag, int64_t *seconds) {
    const char *text = cli_option(context, flag);
    BASE_BUFFER(name, 32);
    base_buffer_printf(&name, "--%s", cli_flag_name(flag));
    return !text ||
           base_duration_parse(text, seconds, base_buffer_string(&name), context->findings);
}

// The one that is served, unless another is named.
static const char *choose_database(const cli_context *context, const watch_census *census) {
    for (size_t i = 0; i < census->server_count && !cli_option(context, CLI_DB); i++) {
        if (census->servers[i].database) {
            return census->servers[i].database;
        }
    }
    return context->database;
}

// Adds the open doubts to `doubts`, and returns whether the pass is in the logbook. Kea is asked
// under the logbook's lock, so that of two watchers neither writes the older census last.
static bool make_pass(cli_context *context, watch_settings settings, watch_counts *counts,
                      json_t *doubts) {
    const char *const *sockets = cli_sockets(context, context->findings);
    db_store logbook;
    watch_census census = {0};
    bool is_made = false;
    if (watch_logbook_open(&logbook, context->logbook, WATCH_TO_CHANGE_OR_MAKE,
                           context->findings)) {
        if (watch_census_take(&census, sockets, context->findings)) {
            settings.now = time(NULL);
            settings.database = choose_database(context, &census);
            is_made = watch_pass(&logbook, &census, &settings, counts);
            watch_ledger_list(&logbook, 0, cli_collect_doubt, doubts);
            is_made = is_made && db_store_finish(&logbook);
        } else {
            watch_record_failure(&logbook);
            watch_logbook_forget(&logbook, time(NULL) - settings.keep);
            db_store_finish(&logbook);
        }
    }
    watch_census_free(&census);
    db_store_close(&logbook);
    return is_made;
}

static void pass_once(cli_context *context, watch_settings settings) {
    watch_counts counts = {0};
    json_t *doubts = json_array();
    const bool is_made = make_pass(context, settings, &counts, doubts);
    if (context->json) {
        cli_messages_json(&context->messages,
                          is_made ? json_pack("{s:I, s:I, s:I, s:O}", "clients",
                                              (json_int_t)counts.clients, "begun",
                                              (json_int_t)counts.begun, "ended",
                                              (json_int_t)counts.ended, "doubts", doubts)
                                  : json_object());
    } else if (is_made) {
        printf("clients: %zu; stays: %zu begun, %zu ended; doubts: %zu\n", counts.clients,
               counts.begun, counts.ended, json_array_size(doubts));
    }
    json_decref(doubts);
}

static void print_new_doubts(const json_t *doubts, const json_t *known) {
    for (size_t i = 0; i < json_array_size(doubts); i++) {
        const json_t *doubt = json_array_get(doubts, i);
        bool is_known = false;
        for (size_t k = 0; k < json_array_size(known) && !is_known; k++) {
            is_known = json_equal(json_object_get(doubt, "id"),
                                  json_object_get(json_array_get(known, k), "id"));
        }
        if (!is_known) {
            cli_print_doubt(doubt);
        }
    }
    fflush(stdout);
}

// A signal ends it. That is safe at any moment.
static _Noreturn void pass_for_ever(cli_context *context, watch_settings settings, int64_t every) {
    json_t *known = NULL;
    for (;;) {
        const struct timespec next = base_clock_timespec(base_clock_milliseconds() + every * 1000);
        watch_counts counts;
        json_t *doubts = json_array();
        if (make_pass(context, settings, &counts, doubts)) {
            print_new_doubts(doubts, known);
            json_decref(known);
            known = json_incref(doubts);
        }
        json_decref(doubts);
        cli_messages_finish(&context->messages);
        cli_messages_start(&context->messages);
        base_arena_free(&context->arena);
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &next, NULL);
    }
}

static cli_status run(cli_context *context) {
    watch_settings settings = {
        .settled = USUAL_SETTLED, .keep = USUAL_KEEP, .patience = USUAL_PATIENCE};
    int64_t every = 0;
    if (!read_duration(context, CLI_EVERY, &every) ||
        !read_duration(context, CLI_SETTLED, &settings.settled) ||
        !read_duration(context, CLI_KEEP, &settings.keep)) {
        return CLI_USAGE;
    }
    if (every > 0 && context->json) {
        return cli_misuse(context, "--json is for one pass, and does not go with --every");
    }
    if (every > 0) {
        settings.patience = PASSES_OF_PATIENCE * every;
        pass_for_ever(context, settings, every);
    }
    pass_once(context, settings);
    return CLI_DONE;
}

const cli_command cli_watch = {
    .name = "watch",
    .usage = "[--every DURATION] [--settled DURATION] [--keep DURATION]",
    .summary = "Write into the logbook who is on which jack, and raise doubts",
    .example = "--every 1m",
    .flags = CLI_BIT(CLI_EVERY) | CLI_BIT(CLI_SETTLED) | CLI_BIT(CLI_KEEP) | CLI_BIT(CLI_LOGBOOK) |
             CLI_BIT(CLI_SOCKET) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_SOCKET),
    .run = run,
};
