// SPDX-License-Identifier: MPL-2.0
#include "watch/census.h"

#include "base/file/json.h"
#include "base/tool/list.h"
#include "base/tool/times.h"
#include "config/kea/control.h"
#include "watch/place.h"

// A page holds Kea's packets back for a few milliseconds.
enum { BRIEF_PAGE = 500, PATIENCE_MILLISECONDS = 3000 };

bool watch_list_clients(const char *socket, watch_detail detail,
                        void (*receive)(void *context, const json_t *entry), void *context,
                        base_findings *findings) {
    const bool is_brief = detail == WATCH_BRIEFLY;
    json_t *question = json_pack("{s:b, s:i}", "brief", is_brief, "limit",
                                 is_brief ? BRIEF_PAGE : WATCH_DESCRIBED_AT_ONCE);
    bool ok = question || base_out_of_memory(findings);
    for (bool has_more = ok; has_more;) {
        json_t *page =
            config_kea_ask(socket, "civic-clients", question, PATIENCE_MILLISECONDS, findings);
        const json_t *entries = json_object_get(page, "clients");
        json_t *next = json_object_get(page, "next");
        for (size_t i = 0; i < json_array_size(entries); i++) {
            receive(context, json_array_get(entries, i));
        }
        ok = page != NULL;
        has_more = json_is_string(next) && !json_equal(next, json_object_get(question, "from"));
        if (has_more && json_object_set(question, "from", next) != 0) {
            ok = base_out_of_memory(findings);
            has_more = false;
        }
        json_decref(page);
    }
    json_decref(question);
    return ok;
}

json_t *watch_describe_clients(const char *socket, json_t *addresses, base_findings *findings) {
    json_t *question = json_pack("{s:O}", "addresses", addresses);
    json_t *answer = question ? config_kea_ask(socket, "civic-clients", question,
                                               PATIENCE_MILLISECONDS, findings)
                              : NULL;
    if (!question) {
        base_out_of_memory(findings);
    }
    json_decref(question);
    return answer;
}

static json_t *describe(void *findings, const watch_server *server, json_t *addresses) {
    return watch_describe_clients(server->socket, addresses, findings);
}

typedef struct {
    watch_census *census;
    watch_server *server;
} collector;

static const char *text_at(const json_t *list, size_t index) {
    const char *text = json_string_value(json_array_get(list, index));
    return text ? text : "";
}

static void collect(void *context, const json_t *entry) {
    const collector *c = context;
    base_arena *arena = &c->census->arena;
    const watch_lease lease = {.address = base_arena_text(arena, text_at(entry, 0)),
                               .client = base_arena_text(arena, text_at(entry, 1)),
                               .place = watch_place_id(text_at(entry, 2)),
                               .heard = json_integer_value(json_array_get(entry, 3)),
                               .named = json_integer_value(json_array_get(entry, 4)),
                               .server = c->server};
    BASE_LIST_ADD(&c->census->leases, lease);
}

static void ask_server(watch_census *census, watch_server *server, base_findings *findings) {
    json_t *status =
        config_kea_ask(server->socket, "civic-status", NULL, PATIENCE_MILLISECONDS, findings);
    const size_t length = census->leases.length;
    if (status && watch_list_clients(server->socket, WATCH_BRIEFLY, collect,
                                     &(collector){census, server}, findings)) {
        server->family = json_integer_value(json_object_get(status, "family")) == 6 ? 6 : 4;
        server->database =
            base_arena_text(&census->arena, base_json_text(status, "database", NULL));
        if (!base_time_parse(base_json_text(status, "loaded-at", ""), &server->loaded_at,
                             &(base_findings){0})) {
            server->loaded_at = 0;
        }
    } else {
        census->leases.length = length;
    }
    json_decref(status);
}

bool watch_census_take(watch_census *census, const char *const sockets[], base_findings *findings) {
    *census = (watch_census){.describe = describe, .context = findings};
    size_t count = 0;
    while (sockets[count]) {
        count++;
    }
    census->servers = base_arena_alloc(&census->arena, (count + 1) * sizeof *census->servers);
    bool has_answer = false;
    for (size_t i = 0; census->servers && i < count; i++) {
        census->servers[i] = (watch_server){.socket = sockets[i]};
        census->server_count++;
        ask_server(census, &census->servers[i], findings);
        has_answer |= census->servers[i].family != 0;
    }
    return census->arena.failed || census->leases.failed ? base_out_of_memory(findings)
                                                         : has_answer;
}

void watch_census_free(watch_census *census) {
    base_buffer_free(&census->leases);
    base_arena_free(&census->arena);
}
