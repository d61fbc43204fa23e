// SPDX-License-Identifier: MPL-2.0
#include "watch/record.h"

#include "base/file/json.h"
#include "base/tool/list.h"
#include "base/tool/times.h"
#include "watch/place.h"
#include "watch/sent.h"

typedef struct {
    const char *client;
    const char *address;
    int64_t serial;
    int64_t place;
    int64_t heard;
    int64_t server;
    int64_t named;
    bool goes_on;
} open_stay;

typedef struct {
    db_store *logbook;
    watch_census *census;
    watch_state pass;
    watch_counts *counts;
    base_buffer stays;    // Of open_stay, by client.
    base_buffer arrivals; // Of watch_lease: those that begin a stay.
    base_arena arena;
} recorder;

// All that is known of one client.
typedef struct {
    const watch_lease *leases; // The latest first.
    size_t lease_count;
    open_stay *stays;
    size_t stay_count;
} client_facts;

static int64_t later(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static int64_t earlier(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static void load_servers(recorder *r) {
    for (size_t i = 0; i < r->census->server_count; i++) {
        watch_server *server = &r->census->servers[i];
        DB_RUN(r->logbook, "INSERT OR IGNORE INTO server (socket) VALUES (?)",
               DB_TEXT(server->socket));
        sqlite3_stmt *row = DB_QUERY(r->logbook, "SELECT id, answered FROM server WHERE socket = ?",
                                     DB_TEXT(server->socket));
        while (db_store_step(r->logbook, row)) {
            server->id = sqlite3_column_int64(row, 0);
            server->answered = sqlite3_column_int64(row, 1);
        }
    }
}

static void load_stays(recorder *r) {
    sqlite3_stmt *row =
        db_store_query(r->logbook,
                       "SELECT client, address, serial, place, heard, server, named FROM "
                       "stay WHERE until IS NULL ORDER BY client, serial",
                       NULL, 0);
    while (db_store_step(r->logbook, row)) {
        const open_stay stay = {.client = base_arena_string(&r->arena, db_column(row, 0)),
                                .address = base_arena_string(&r->arena, db_column(row, 1)),
                                .serial = sqlite3_column_int64(row, 2),
                                .place = sqlite3_column_int64(row, 3),
                                .heard = sqlite3_column_int64(row, 4),
                                .server = sqlite3_column_int64(row, 5),
                                .named = sqlite3_column_int64(row, 6)};
        BASE_LIST_ADD(&r->stays, stay);
    }
}

static int compare_servers(const void *left, const void *right) {
    const watch_lease *a = left;
    const watch_lease *b = right;
    if (a->server != b->server) {
        return a->server < b->server ? -1 : 1;
    }
    return strcmp(a->address, b->address);
}

static int compare_leases(const void *left, const void *right) {
    const watch_lease *a = left;
    const watch_lease *b = right;
    const int order = strcmp(a->client, b->client);
    if (order != 0 || a->heard == b->heard) {
        return order != 0 ? order : compare_servers(a, b);
    }
    return a->heard > b->heard ? -1 : 1;
}

static open_stay *stay_for(const client_facts *facts, const watch_lease *lease) {
    for (size_t i = 0; i < facts->stay_count; i++) {
        if (strcmp(facts->stays[i].address, lease->address) == 0) {
            return &facts->stays[i];
        }
    }
    return NULL;
}

static bool is_recorded(const client_facts *facts, const watch_lease *lease) {
    const open_stay *stay = stay_for(facts, lease);
    return stay && stay->place == lease->place;
}

// HA partners both have each lease. The one that has heard last counts, and else the first.
static bool is_copy(const client_facts *facts, const watch_lease *lease) {
    for (const watch_lease *other = facts->leases; other < lease; other++) {
        if (strcmp(other->address, lease->address) == 0) {
            return true;
        }
    }
    return false;
}

// Whether the logbook knows of something later. Within one second, the order of the stays tells.
static bool is_stale(const recorder *r, const watch_lease *lease) {
    return db_store_number(
               r->logbook,
               DB_QUERY(
                   r->logbook,
                   "SELECT 1 FROM stay WHERE client = ?1 AND (heard > ?2 OR (heard = ?2 AND place "
                   "!= ?4 AND until IS NULL AND serial > (SELECT max(serial) FROM stay WHERE "
                   "client = ?1 AND +address = ?3 AND until IS NOT NULL) AND +address != ?3))",
                   DB_TEXT(lease->client), DB_NUMBER(lease->heard), DB_TEXT(lease->address),
                   DB_NUMBER(lease->place))) != 0;
}

// The lease that says where the client is; NULL if none tells anything newer than the logbook.
static const watch_lease *find_latest(const recorder *r, const client_facts *facts) {
    const watch_lease *recorded = NULL;
    for (const watch_lease *lease = facts->leases; lease < facts->leases + facts->lease_count;
         lease++) {
        if (recorded && lease->heard < recorded->heard) {
            break;
        }
        if (is_copy(facts, lease)) {
            continue;
        }
        if (is_recorded(facts, lease)) {
            recorded = recorded ? recorded : lease;
        } else if (!is_stale(r, lease)) {
            return lease;
        }
    }
    return recorded;
}

// For how long it has renewed without passing a relay.
static int64_t link_of(const watch_lease *lease) {
    return lease->named != 0 ? lease->heard - lease->named : 0;
}

static void keep_open(const recorder *r, open_stay *stay, const watch_lease *lease) {
    stay->goes_on = true;
    if (lease->heard > stay->heard || lease->named > stay->named ||
        lease->server->id != stay->server) {
        DB_RUN(r->logbook,
               "UPDATE stay SET heard = max(heard, ?), named = max(named, ?), link = max(link, ?), "
               "server = ? WHERE client = ? AND serial = ?",
               DB_NUMBER(lease->heard), DB_NUMBER(lease->named), DB_NUMBER(link_of(lease)),
               DB_NUMBER(lease->server->id), DB_TEXT(stay->client), DB_NUMBER(stay->serial));
    }
}

// A lease that was only out of sight, as while a server took its leases from its partner.
static bool reopen(const recorder *r, const watch_lease *lease) {
    DB_RUN(
        r->logbook,
        "UPDATE stay SET until = NULL, server = ?5 WHERE client = ?1 AND +address = ?2 AND "
        "place = ?3 AND heard >= ?4 AND serial = (SELECT max(serial) FROM stay WHERE client = ?1)",
        DB_TEXT(lease->client), DB_TEXT(lease->address), DB_NUMBER(lease->place),
        DB_NUMBER(lease->heard), DB_NUMBER(lease->server->id));
    return !r->logbook->failed && sqlite3_changes(r->logbook->sql) > 0;
}

static void compare_client(recorder *r, const client_facts *facts) {
    const watch_lease *latest = find_latest(r, facts);
    bool is_here = latest != NULL;
    for (const watch_lease *lease = facts->leases; lease < facts->leases + facts->lease_count;
         lease++) {
        if (is_copy(facts, lease)) {
            continue;
        }
        // A client may have several addresses on one jack.
        const bool is_current = latest && lease->place == latest->place;
        open_stay *stay = stay_for(facts, lease);
        if (stay && (!latest || stay->place == latest->place)) {
            keep_open(r, stay, lease);
            is_here = true;
        } else if (is_current && !reopen(r, lease)) {
            BASE_LIST_ADD(&r->arrivals, *lease);
        }
    }
    if (is_here) {
        r->counts->clients++;
    }
}

// Both lists are in the order of their clients.
static void compare_all(recorder *r) {
    const watch_lease *leases = BASE_LIST_ITEMS(&r->census->leases, watch_lease);
    const size_t lease_count = BASE_LIST_COUNT(&r->census->leases, watch_lease);
    open_stay *stays = BASE_LIST_ITEMS(&r->stays, open_stay);
    const size_t stay_count = BASE_LIST_COUNT(&r->stays, open_stay);
    size_t next_stay = 0;
    for (size_t next = 0; next < lease_count && !r->logbook->failed;) {
        const char *client = leases[next].client;
        client_facts facts = {.leases = &leases[next]};
        for (; next < lease_count && strcmp(leases[next].client, client) == 0; next++) {
            facts.lease_count++;
        }
        for (; next_stay < stay_count && strcmp(stays[next_stay].client, client) <= 0;
             next_stay++) {
            if (strcmp(stays[next_stay].client, client) == 0) {
                facts.stays = facts.stays ? facts.stays : &stays[next_stay];
                facts.stay_count++;
            }
        }
        compare_client(r, &facts);
    }
}

// The best guess at when the stay began. It was not there at the server's last pass.
static int64_t start_of(const recorder *r, const watch_lease *lease, const json_t *entry,
                        const char *sent) {
    const watch_server *server = lease->server;
    int64_t start = lease->heard;
    int64_t earliest = server->answered;
    sqlite3_stmt *row =
        DB_QUERY(r->logbook,
                 "SELECT sent = ?2, until IS NULL AND address = ?3, max(since, ifnull(until, 0)) "
                 "FROM stay WHERE client = ?1 ORDER BY serial DESC LIMIT 1",
                 DB_TEXT(lease->client), DB_TEXT(sent), DB_TEXT(lease->address));
    while (db_store_step(r->logbook, row)) {
        const bool is_same_jack = sqlite3_column_int(row, 0) != 0;
        const bool is_same_lease = sqlite3_column_int(row, 1) != 0;
        int64_t seen;
        if (is_same_jack && is_same_lease) {
            // It has not moved, so its answer has changed.
            start = server->loaded_at >= server->answered ? server->loaded_at : r->pass.time;
        } else if (!is_same_jack &&
                   base_time_parse(base_json_text(entry, "seen", ""), &seen, &(base_findings){0})) {
            start = seen;
        }
        earliest = later(earliest, sqlite3_column_int64(row, 2));
    }
    return earlier(later(start, earliest), r->pass.time);
}

static void begin_stay(const recorder *r, watch_server *server, const json_t *entry) {
    db_store *logbook = r->logbook;
    const watch_lease lease = {.client = base_json_text(entry, "client", ""),
                               .address = base_json_text(entry, "ip", ""),
                               .place = watch_place_store(logbook, entry),
                               .heard = json_integer_value(json_object_get(entry, "heard")),
                               .named = json_integer_value(json_object_get(entry, "named")),
                               .server = server};
    BASE_BUFFER(text, WATCH_SENT_MAX);
    base_arena arena = {0};
    const match_attachment ids = watch_sent_of(json_object_get(entry, "sent"), &arena);
    const char *sent = watch_sent_spell(&text, &ids);
    if (arena.failed) {
        db_store_out_of_memory(logbook);
    }
    base_arena_free(&arena);
    const int64_t since = start_of(r, &lease, entry, sent);
    DB_RUN(
        logbook,
        "UPDATE stay SET until = max(since, ?) WHERE client = ? AND until IS NULL AND place != ?",
        DB_NUMBER(since), DB_TEXT(lease.client), DB_NUMBER(lease.place));
    DB_RUN(logbook, "UPDATE stay SET until = max(since, ?) WHERE address = ? AND until IS NULL",
           DB_NUMBER(since), DB_TEXT(lease.address));
    DB_RUN(
        logbook,
        "INSERT INTO stay (client, serial, since, heard, place, server, address, mac, sent, named, "
        "link, hostname) VALUES (?1, ifnull((SELECT max(serial) FROM stay WHERE client = ?1), 0) + "
        "1, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        DB_TEXT(lease.client), DB_NUMBER(since), DB_NUMBER(lease.heard), DB_NUMBER(lease.place),
        DB_NUMBER(server->id), DB_TEXT(lease.address), DB_TEXT(base_json_text(entry, "mac", "")),
        DB_TEXT(sent), DB_NUMBER(lease.named), DB_NUMBER(link_of(&lease)),
        DB_TEXT(base_json_text(entry, "hostname", "")));
    r->counts->begun++;
}

// The arrivals are all from one server.
static bool begin_stays(const recorder *r, const watch_lease arrivals[], size_t count) {
    json_t *addresses = json_array();
    for (size_t i = 0; i < count; i++) {
        json_array_append_new(addresses, json_string(arrivals[i].address));
    }
    json_t *answer = r->census->describe(r->census->context, arrivals[0].server, addresses);
    const json_t *entries = json_object_get(answer, "clients");
    for (size_t i = 0; i < json_array_size(entries); i++) {
        begin_stay(r, arrivals[0].server, json_array_get(entries, i));
    }
    const bool ok = answer != NULL;
    json_decref(answer);
    json_decref(addresses);
    return ok && !r->logbook->failed;
}

static bool begin_all(recorder *r) {
    base_list_sort(&r->arrivals, sizeof(watch_lease), compare_servers);
    const watch_lease *arrivals = BASE_LIST_ITEMS(&r->arrivals, watch_lease);
    const size_t count = BASE_LIST_COUNT(&r->arrivals, watch_lease);
    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < count; first = end) {
        while (end < count && end - first < WATCH_DESCRIBED_AT_ONCE &&
               arrivals[end].server == arrivals[first].server) {
            end++;
        }
        ok = begin_stays(r, &arrivals[first], end - first);
    }
    return ok;
}

static bool has_answered(const recorder *r, int64_t server) {
    for (size_t i = 0; i < r->census->server_count; i++) {
        if (r->census->servers[i].id == server && r->census->servers[i].family != 0) {
            return true;
        }
    }
    return false;
}

// While a server is down, nobody knows what has become of its leases.
static void end_stay(const recorder *r, const open_stay *stay) {
    const int64_t last_known =
        db_store_number(r->logbook, DB_QUERY(r->logbook, "SELECT answered FROM server WHERE id = ?",
                                             DB_NUMBER(stay->server)));
    const int64_t unknown_for = r->pass.time - last_known;
    const bool is_up = has_answered(r, stay->server);
    if (is_up || unknown_for > later(r->pass.settled, r->pass.patience)) {
        DB_RUN(r->logbook,
               "UPDATE stay SET until = max(since, ?) WHERE client = ? AND serial = ? AND until IS "
               "NULL",
               DB_NUMBER(unknown_for <= r->pass.patience ? r->pass.time : last_known + 1),
               DB_TEXT(stay->client), DB_NUMBER(stay->serial));
        r->counts->ended++;
    }
}

static void record_family(const recorder *r, int family) {
    bool is_watched = false;
    for (size_t i = 0; i < r->census->server_count; i++) {
        is_watched |= r->census->servers[i].family == family;
    }
    DB_RUN(r->logbook,
           "UPDATE watched SET goes_on = 0 WHERE family = ? AND goes_on AND (NOT ? OR until < ?)",
           DB_NUMBER(family), DB_NUMBER(is_watched), DB_NUMBER(r->pass.time - r->pass.patience));
    DB_RUN(r->logbook, "UPDATE watched SET until = ? WHERE family = ? AND goes_on",
           DB_NUMBER(r->pass.time), DB_NUMBER(family));
    if (is_watched && !r->logbook->failed && sqlite3_changes(r->logbook->sql) == 0) {
        DB_RUN(r->logbook, "INSERT INTO watched VALUES (?1, ?2, ?2, 1)", DB_NUMBER(family),
               DB_NUMBER(r->pass.time));
    }
}

static void record_pass(const recorder *r) {
    record_family(r, 4);
    record_family(r, 6);
    for (size_t i = 0; i < r->census->server_count; i++) {
        const watch_server *server = &r->census->servers[i];
        if (server->family != 0) {
            DB_RUN(r->logbook, "UPDATE server SET answered = ? WHERE id = ?",
                   DB_NUMBER(r->pass.time), DB_NUMBER(server->id));
        }
    }
    DB_RUN(r->logbook, "UPDATE state SET time = ?, patience = ?", DB_NUMBER(r->pass.time),
           DB_NUMBER(r->pass.patience));
}

bool watch_record(db_store *logbook, watch_census *census, watch_state pass, watch_counts *counts) {
    recorder r = {.logbook = logbook, .census = census, .pass = pass, .counts = counts};
    *counts = (watch_counts){0};
    load_servers(&r);
    load_stays(&r);
    base_list_sort(&census->leases, sizeof(watch_lease), compare_leases);
    compare_all(&r);
    if (r.stays.failed || r.arrivals.failed || r.arena.failed) {
        db_store_out_of_memory(logbook);
    }
    const bool ok = !logbook->failed && begin_all(&r);
    BASE_LIST_EACH (const open_stay, stay, &r.stays) {
        if (ok && !stay->goes_on) {
            end_stay(&r, stay);
        }
    }
    record_pass(&r);
    base_buffer_free(&r.stays);
    base_buffer_free(&r.arrivals);
    base_arena_free(&r.arena);
    return ok && !logbook->failed;
}

void watch_record_failure(db_store *logbook) {
    db_store_run_script(logbook, "UPDATE watched SET goes_on = 0 WHERE goes_on");
}
