// SPDX-License-Identifier: MPL-2.0
#include "match/unmatched.h"

#include "base/recent.h"

#include <ctype.h>
#include <pthread.h>
#include <stdlib.h>

typedef struct {
    match_client client;
    uint64_t count;
    time_t last_seen;
    uint8_t bytes[]; // What `client` points to.
} port;

struct match_unmatched {
    pthread_mutex_t mutex;
    base_recent *ports;
};

match_unmatched *match_unmatched_new(void) {
    match_unmatched *unmatched = calloc(1, sizeof *unmatched);
    if (!unmatched || !(unmatched->ports = base_recent_new(MATCH_UNMATCHED_MAX))) {
        free(unmatched);
        return NULL;
    }
    pthread_mutex_init(&unmatched->mutex, NULL);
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

static port *add_port(base_recent *ports, const match_result *match, base_bytes key) {
    match_client_learn(match->client, MATCH_KNOWS_SUBNET);
    const match_client *client = match->client;
    const base_bytes none = {NULL, 0};
    const base_bytes switch_id = match->switches[0].count > 0 ? client->attachment.switch_id : none;
    const base_bytes whole_id =
        match->switches[1].count > 0 ? client->attachment.whole_switch_id : none;
    const base_bytes port_id = match->ports.count > 0 ? client->attachment.port : none;
    const size_t size = port_id.length + switch_id.length + whole_id.length + 1;
    port *p = base_recent_put(ports, key, sizeof *p + size);
    if (p) {
        base_buffer storage = base_buffer_over(p->bytes, size);
        p->client = (match_client){
            .subnet_id = client->subnet_id, .address = client->address, .subnet = client->subnet};
        p->client.attachment = client->attachment;
        p->client.attachment.port = keep(&storage, port_id);
        p->client.attachment.switch_id = keep(&storage, switch_id);
        p->client.attachment.whole_switch_id = keep(&storage, whole_id);
    }
    return p;
}

void match_unmatched_record(match_unmatched *unmatched, match_result *match) {
    if (is_settled(match)) {
        return;
    }
    const config_selector selector = suggest(match);
    uint8_t storage[CONFIG_SELECTOR_KEY_MAX];
    const base_bytes key = config_selector_key(&selector, storage);

    pthread_mutex_lock(&unmatched->mutex);
    port *p = base_recent_get(unmatched->ports, key);
    if (!p) {
        p = add_port(unmatched->ports, match, key);
    }
    if (p) {
        base_recent_make_latest(unmatched->ports, p);
        p->count++;
        p->last_seen = time(NULL);
    }
    pthread_mutex_unlock(&unmatched->mutex);
}

uint64_t match_unmatched_list(match_unmatched *unmatched, const match_source *source,
                              void (*receive)(void *context, const match_sighting *sighting),
                              void *context) {
    pthread_mutex_lock(&unmatched->mutex);
    for (port *p = base_recent_latest(unmatched->ports), *next; p; p = next) {
        next = base_recent_before(unmatched->ports, p);
        match_result match;
        if (match_by_port(&match, source, &p->client) || is_settled(&match)) {
            base_recent_remove(unmatched->ports, p);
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
    const uint64_t forgotten = base_recent_forgotten(unmatched->ports);
    pthread_mutex_unlock(&unmatched->mutex);
    return forgotten;
}

void match_unmatched_free(match_unmatched *unmatched) {
    if (!unmatched) {
        return;
    }
    base_recent_free(unmatched->ports);
    pthread_mutex_destroy(&unmatched->mutex);
    free(unmatched);
}
