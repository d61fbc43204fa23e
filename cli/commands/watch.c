// SPDX-License-Identifier: MPL-2.0
#include "base/clock.h"
#include "base/tool/list.h"
#include "base/tool/times.h"
#include "cli/logbook.h"
#include "cli/mending.h"
#include "cli/servers.h"
#include "watch/ledger.h"
#include "watch/pass.h"

enum {
    // Single passes, as from cron, count as unbroken watching up to this far apart.
    USUAL_PATIENCE = 15 * BASE_MINUTE,
    PASSES_OF_PATIENCE = 3,
};

typedef struct {
    int64_t patience;
    int64_t settled; // Each is 0 if it is not given.
    int64_t keep;
} pass_flags;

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
static bool make_pass(cli_context *context, pass_flags flags, watch_counts *counts,
                      base_buffer *doubts) {
    const char *const *sockets = cli_sockets(context, context->findings);
    db_store logbook;
    watch_census census = {0};
    bool is_made = false;
    if (watch_logbook_open(&logbook, context->logbook, WATCH_TO_CHANGE_OR_MAKE,
                           context->findings)) {
        watch_logbook_configure(&logbook, flags.settled, flags.keep);
        if (watch_census_take(&census, sockets, context->findings)) {
            const watch_settings settings = {time(NULL), flags.patience,
                                             choose_database(context, &census)};
            is_made = watch_pass(&logbook, &census, &settings, counts);
            cli_doubts_choose(doubts, context, &logbook, (cli_doubt_choice){0, WATCH_KIND_COUNT});
            is_made = is_made && db_store_finish(&logbook);
        } else {
            watch_record_failure(&logbook);
            db_store_finish(&logbook);
        }
    }
    watch_census_free(&census);
    db_store_close(&logbook);
    return is_made;
}

static void pass_once(cli_context *context, pass_flags flags) {
    watch_counts counts = {0};
    base_buffer open = {0};
    const bool is_made = make_pass(context, flags, &counts, &open);
    json_t *doubts = json_array();
    BASE_LIST_EACH (const watch_doubt, doubt, &open) {
        cli_collect_doubt(doubts, doubt);
    }
    base_buffer_free(&open);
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

// Of the `known` ones, only the ids are read.
static void print_new_doubts(const base_buffer *doubts, const base_buffer *known) {
    BASE_LIST_EACH (const watch_doubt, doubt, doubts) {
        bool is_known = false;
        BASE_LIST_EACH (const watch_doubt, other, known) {
            is_known |= other->id == doubt->id;
        }
        if (!is_known) {
            cli_print_doubt(doubt);
        }
    }
    fflush(stdout);
}

// A signal ends it. That is safe at any moment.
static _Noreturn void pass_for_ever(cli_context *context, pass_flags flags, int64_t every) {
    base_buffer known = {0};
    for (;;) {
        const struct timespec next = base_clock_timespec(base_clock_milliseconds() + every * 1000);
        watch_counts counts;
        base_buffer doubts = {0};
        if (make_pass(context, flags, &counts, &doubts)) {
            print_new_doubts(&doubts, &known);
            known.length = 0;
            base_buffer_put(&known, base_buffer_bytes(&doubts));
        }
        base_buffer_free(&doubts);
        cli_messages_finish(&context->messages);
        cli_messages_start(&context->messages);
        base_arena_free(&context->arena);
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &next, NULL);
    }
}

static cli_status run(cli_context *context) {
    pass_flags flags = {.patience = USUAL_PATIENCE};
    int64_t every = 0;
    if (!read_duration(context, CLI_EVERY, &every) ||
        !read_duration(context, CLI_SETTLED, &flags.settled) ||
        !read_duration(context, CLI_KEEP, &flags.keep)) {
        return CLI_USAGE;
    }
    if (every > 0 && context->json) {
        return cli_misuse(context, "--json is for one pass, and does not go with --every");
    }
    if (every > 0) {
        flags.patience = PASSES_OF_PATIENCE * every;
        pass_for_ever(context, flags, every);
    }
    pass_once(context, flags);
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
