// SPDX-License-Identifier: MPL-2.0
#include "cli/logbook.h"

#include "base/clock.h"
#include "base/file/json.h"
#include "base/tool/times.h"
#include "cli/servers.h"
#include "watch/ledger.h"

#include <errno.h>

json_t *cli_json_time(int64_t time) {
    char text[BASE_CLOCK_TEXT_SIZE];
    return time != 0 ? json_string(base_clock_format(text, time)) : json_null();
}

void cli_collect_doubt(void *array, const watch_doubt *doubt) {
    json_array_append_new(
        array,
        json_pack("{s:I, s:s, s:o, s:o, s:I, s:o}", "id", (json_int_t)doubt->id, "kind",
                  watch_kind_names[doubt->kind], "switch", cli_json_string(doubt->switch_name),
                  "since", cli_json_time(doubt->since), "clients", (json_int_t)doubt->clients,
                  "message", cli_json_string(doubt->message)));
}

void cli_print_doubt(const watch_doubt *doubt) {
    printf("doubt %lld, %s: %s\n", (long long)doubt->id, watch_kind_names[doubt->kind],
           doubt->message);
}

static json_t *text_or_null(const char *text) {
    return cli_json_string(text[0] ? text : NULL);
}

json_t *cli_json_stay(const watch_entry *entry) {
    const watch_place *place = &entry->place;
    json_t *stay = json_pack(
        "{s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:s, s:b}", "ip", text_or_null(entry->address),
        "mac", text_or_null(entry->mac), "switch", text_or_null(place->switch_name), "port",
        text_or_null(place->port), "jack", text_or_null(place->jack), "since",
        cli_json_time(entry->since), "until", cli_json_time(entry->until), "heard",
        cli_json_time(entry->heard), "basis", "logbook", "match", place->payload[0] != '\0');
    if (place->payload[0]) {
        json_object_update_new(stay, json_pack("{s:o, s:b, s:s}", "location",
                                               text_or_null(place->location), "nameless",
                                               (place->flags & WATCH_NAMELESS) != 0, "payload",
                                               place->payload));
        json_object_update_new(stay, json_loads(entry->answer, 0, NULL));
    }
    return stay;
}

void cli_warn_of_doubt(cli_context *context, const char *rooms, int64_t id, int64_t time) {
    base_warning(context->findings, BASE_NOWHERE,
                 "%s may be wrong, since doubt %lld %s; see 'kea-civic doubts %lld%s'", rooms,
                 (long long)id, time != 0 ? "touched that port then" : "touches that port",
                 (long long)id, time != 0 ? " --format csv" : "");
}

void cli_notice_age(cli_context *context, db_store *logbook) {
    const watch_state state = watch_logbook_state(logbook);
    BASE_BUFFER(age, 64);
    base_duration_format(&age, time(NULL) - state.time);
    if (state.time == 0 && !logbook->failed) {
        base_warning(context->findings, base_origin_in(logbook->path, 0),
                     "no pass has been made yet; run 'kea-civic watch'");
    } else if (time(NULL) - state.time > state.patience && !logbook->failed) {
        base_warning(context->findings, base_origin_in(logbook->path, 0),
                     "the last pass was %s ago; check that 'kea-civic watch' runs",
                     base_buffer_string(&age));
    }
}

bool cli_open_any_logbook(cli_context *context, db_store *logbook) {
    *logbook = (db_store){.fd = -1};
    base_forwarder *forwarder = base_arena_alloc(&context->arena, sizeof *forwarder);
    const bool is_named = cli_option(context, CLI_LOGBOOK) != NULL;
    return forwarder && (is_named || db_file_state_of(context->logbook).error != ENOENT) &&
           watch_logbook_open(logbook, context->logbook, WATCH_TO_READ,
                              cli_as_warnings(forwarder, context->findings));
}

static void count_doubt(void *counts, const watch_doubt *doubt) {
    ((json_int_t *)counts)[doubt->kind]++;
}

json_t *cli_logbook_summary(cli_context *context) {
    db_store logbook;
    json_t *summary = NULL;
    if (cli_open_any_logbook(context, &logbook)) {
        json_int_t counts[WATCH_KIND_COUNT] = {0};
        json_t *doubts = json_object();
        const int64_t last_pass = watch_logbook_state(&logbook).time;
        watch_ledger_list(&logbook, 0, count_doubt, counts);
        for (watch_kind kind = 0; kind < WATCH_KIND_COUNT; kind++) {
            json_object_set_new(doubts, watch_kind_names[kind], json_integer(counts[kind]));
        }
        summary = json_pack("{s:o, s:o, s:o}", "last-pass", cli_json_time(last_pass), "age",
                            last_pass != 0 ? json_integer(time(NULL) - last_pass) : json_null(),
                            "doubts", doubts);
    }
    if (logbook.failed) {
        json_decref(summary);
        summary = NULL;
    }
    db_store_close(&logbook);
    return summary ? summary : json_null();
}
