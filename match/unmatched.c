// SPDX-License-Identifier: MPL-2.0
#include "match/unmatched.h"

#include <ctype.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/queue.h>
#include <xxhash.h>

typedef struct port {
    TAILQ_ENTRY(port) by_age;
    LIST_ENTRY(port) in_bucket;
    match_client client;
    base_bytes key;
    uint64_t count;
    time_t last_seen;
    uint8_t bytes[]; // What `client` and `key` point to.
} port;

struct match_unmatched {
    pthread_mutex_t mutex;
    TAILQ_HEAD(ports_by_age, port) by_age; // The latest first.
    LIST_HEAD(ports_in_bucket, port) buckets[MATCH_UNMATCHED_MAX];
    size_t count;
    uint64_t forgotten;
};

match_unmatched *match_unmatched_new(void) {
    match_unmatched *unmatched = calloc(1, sizeof *unmatched);
    if (unmatched) {
        pthread_mutex_init(&unmatched->mutex, NULL);
        TAILQ_INIT(&unmatched->by_age);
    }
    return unmatched;
}

// The narrowest selector for the client's port.
static config_selector suggest(const match_result *match) {
    match_client *client = match->client;
    config_selector selector = {.scope = CONFIG_SWITCH};
    match_name_jack(match, &selector.value, &selector.port);
    if (selector.value.length > 0) {
        return selector;
    }
    if (!config_prefix_is_zero(&client->attachment.relay)) {
        return (config_selector){CONFIG_RELAY, config_prefix_key(&client->attachment.relay),
                                 selector.port};
    }
    match_client_learn(client, MATCH_KNOWS_SUBNET);
    return client->subnet_id != 0
               ? (config_selector){CONFIG_SUBNET_ID,
                                   base_bytes_at(&client->subnet_id, sizeof client->subnet_id),
                                   selector.port}
               : (config_selector){.scope = CONFIG_PORT, .port = selector.port};
}

// Whether there is nothing left to bind, after match_by_port() has found nothing.
static bool is_settled(match_result *match) {
    const match_jack *jack = &match->jack;
    const bool has_port =
        jack->device ? jack->misfit || jack->label.length > 0 : match->ports.count > 0;
    return !has_port &&
           ((!jack->device && match->switches[0].count == 0) || match_has_switch(match));
}

static bool ends_in_number_after(base_bytes text, const char *mark) {
    size_t start = text.length;
    while (start > 0 && isdigit(text.data[start - 1])) {
        start--;
    }
    const size_t length = strlen(mark);
    return start < text.length && start >= length &&
           strncasecmp((const char *)text.data + start - length, mark, length) == 0;
}

// What follows the last colon may be the port, a breakout or the end of a MAC. It is the VLAN only
// in the layouts of Junos, Arista and TR-101.
static base_bytes any_vlan(const match_result *match) {
    const config_readings *ports = &match->ports;
    if (match->jack.device || ports->plainest + 1 >= ports->count) {
        return base_bytes_of("");
    }
    const base_bytes text = ports->readings[ports->plainest];
    const base_bytes wildcard = ports->readings[ports->count - 1];
    const base_bytes head = base_bytes_at(text.data, wildcard.length - strlen(":*"));
    const bool is_aristas = ends_in_number_after(text, ":vlan") ||
                            (ports->readings[0].data[0] == 0 && ends_in_number_after(text, ":"));
    const bool is_sure = config_label_type_length(head) > 0
                             ? is_aristas || ends_in_number_after(head, ".")
                             : memmem(head.data, head.length, " eth ", 5) &&
                                   ends_in_number_after(head, "/") &&
                                   ends_in_number_after(text, ":");
    return is_sure ? wildcard : base_bytes_of("");
}

static base_bytes keep(base_buffer *storage, base_bytes bytes) {
    base_buffer_put(storage, bytes);
    return base_bytes_at(storage->data + storage->length - bytes.length, bytes.length);
}

static port *new_port(const match_result *match, base_bytes key) {
    match_client_learn(match->client, MATCH_KNOWS_SUBNET);
    const match_client *client = match->client;
    const base_bytes none = {NULL, 0};
    const base_bytes switch_id = match->switches[0].count > 0 ? client->attachment.switch_id : none;
    const base_bytes whole_id =
        match->switches[1].count > 0 ? client->attachment.whole_switch_id : none;
    const base_bytes port_id = match->ports.count > 0 ? client->attachment.port : none;
    const size_t size = key.length + port_id.length + switch_id.length + whole_id.length + 1;
    port *p = calloc(1, sizeof *p + size);
    if (p) {
        base_buffer storage = base_buffer_over(p->bytes, size);
        p->key = keep(&storage, key);
        p->client = (match_client){
            .subnet_id = client->subnet_id, .address = client->address, .subnet = client->subnet};
        p->client.attachment.relay = client->attachment.relay;
        p->client.attachment.port = keep(&storage, port_id);
        p->client.attachment.switch_id = keep(&storage, switch_id);
        p->client.attachment.whole_switch_id = keep(&storage, whole_id);
    }
    return p;
}

static void forget(match_unmatched *unmatched, port *p) {
    TAILQ_REMOVE(&unmatched->by_age, p, by_age);
    LIST_REMOVE(p, in_bucket);
    unmatched->count--;
    free(p);
}

void match_unmatched_note(match_unmatched *unmatched, match_result *match) {
    if (is_settled(match)) {
        return;
    }
    const config_selector selector = suggest(match);
    uint8_t storage[CONFIG_SELECTOR_KEY_MAX];
    const base_bytes key = config_selector_key(&selector, storage);
    struct ports_in_bucket *bucket =
        &unmatched->buckets[XXH3_64bits(key.data, key.length) % MATCH_UNMATCHED_MAX];

    pthread_mutex_lock(&unmatched->mutex);
    port *p = LIST_FIRST(bucket);
    while (p && !base_bytes_equal(p->key, key)) {
        p = LIST_NEXT(p, in_bucket);
    }
    if (p) {
        TAILQ_REMOVE(&unmatched->by_age, p, by_age);
    } else if ((p = new_port(match, key))) {
        LIST_INSERT_HEAD(bucket, p, in_bucket);
        unmatched->count++;
    }
    if (p) {
        TAILQ_INSERT_HEAD(&unmatched->by_age, p, by_age);
        p->count++;
        p->last_seen = time(NULL);
    }
    if (unmatched->count > MATCH_UNMATCHED_MAX) {
        forget(unmatched, TAILQ_LAST(&unmatched->by_age, ports_by_age));
        unmatched->forgotten++;
    }
    pthread_mutex_unlock(&unmatched->mutex);
}

uint64_t match_unmatched_list(match_unmatched *unmatched, const match_source *source,
                              void (*receive)(void *context, const match_sighting *sighting),
                              void *context) {
    pthread_mutex_lock(&unmatched->mutex);
    for (port *p = TAILQ_FIRST(&unmatched->by_age), *next; p; p = next) {
        next = TAILQ_NEXT(p, by_age);
        match_result match;
        if (match_by_port(&match, source, &p->client) || is_settled(&match)) {
            forget(unmatched, p);
            continue;
        }
        match_sighting sighting = {.selector = suggest(&match),
                                   .any_vlan = any_vlan(&match),
                                   .device = match.jack.is_doubtful ? NULL : match.jack.device,
                                   .misfit = match.jack.misfit,
                                   .client = &p->client,
                                   .count = p->count,
                                   .last_seen = p->last_seen};
        // A default may be true of everybody, but is no building to put a room into.
        if (match_beyond_port(&match) && match.rank != MATCH_RANK_DEFAULT) {
            sighting.location = match.entry->name;
        }
        receive(context, &sighting);
    }
    const uint64_t forgotten = unmatched->forgotten;
    pthread_mutex_unlock(&unmatched->mutex);
    return forgotten;
}

void match_unmatched_free(match_unmatched *unmatched) {
    if (!unmatched) {
        return;
    }
    for (port *p = TAILQ_FIRST(&unmatched->by_age), *next; p; p = next) {
        next = TAILQ_NEXT(p, by_age);
        free(p);
    }
    pthread_mutex_destroy(&unmatched->mutex);
    free(unmatched);
}
