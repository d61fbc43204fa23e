// SPDX-License-Identifier: MPL-2.0
#include "match/ranks.h"

static const base_bytes nothing = {NULL, 0};

void match_client_learn(match_client *client, match_knowledge wanted) {
    while (client->learn && client->known < wanted) {
        client->known++;
        client->learn(client);
    }
}

typedef enum { WITHOUT_PORT, WITH_PORT } binding_kind;

static bool has(const match_result *m, config_part scope, binding_kind kind) {
    return !m->source->lacks[kind][scope];
}

// Learns the facts that bindings of this scope are matched by, unless there are none. Returns
// whether there are any.
static bool prepare_for(const match_result *m, config_part scope, binding_kind kind) {
    if (!has(m, scope, kind)) {
        return false;
    }
    match_client_learn(m->client,
                       scope == CONFIG_SUBNET_ID ? MATCH_KNOWS_SUBNET : MATCH_KNOWS_CLIENT);
    return true;
}

static bool try_selector(match_result *m, config_part scope, base_bytes value, base_bytes port) {
    m->selector = (config_selector){scope, value, port};
    m->entry = m->source->find(m->source->context, &m->selector, &m->found) ? &m->found : NULL;
    return m->entry != NULL;
}

static bool try_switch(match_result *m, base_bytes port) {
    for (const config_readings *r = m->switches; r < m->switches + BASE_COUNT(m->switches); r++) {
        for (size_t i = 0; i < r->count; i++) {
            if (try_selector(m, CONFIG_SWITCH, r->readings[i], port)) {
                return true;
            }
        }
    }
    return false;
}

static bool try_label(match_result *m, base_bytes key) {
    m->entry = m->source->find_label(m->source->context, m->jack.device, key, &m->found) ? &m->found
                                                                                         : NULL;
    if (m->entry) {
        m->selector =
            (config_selector){CONFIG_SWITCH, m->jack.device->name, base_bytes_of(m->entry->label)};
    }
    return m->entry != NULL;
}

static bool try_jack(match_result *m) {
    const match_attachment *attachment = &m->client->attachment;
    match_jack_find(&m->jack, m->source->switches, attachment, m->switches);
    const config_switch *device = m->jack.device;
    // A name stands for what its switch sends, which raw bindings may have.
    if (device && attachment->switch_is_typed &&
        base_bytes_equal(device->name, attachment->switch_id)) {
        config_identifier_read(&m->switches[0], CONFIG_SWITCH_ID,
                               config_switch_alias(device, CONFIG_SWITCH));
    }
    if (m->jack.label.length == 0) {
        return false;
    }
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    const base_bytes key = match_jack_key(&m->jack, attachment, storage);
    return key.length > 0 && try_label(m, key);
}

static bool try_relay(match_result *m, base_bytes port) {
    const config_prefix *relay = &m->client->attachment.relay;
    return relay->size > 0 && try_selector(m, CONFIG_RELAY, config_prefix_key(relay), port);
}

static bool try_subnet_id(match_result *m, base_bytes port) {
    const uint32_t *id = &m->client->subnet_id;
    return *id != 0 && try_selector(m, CONFIG_SUBNET_ID, base_bytes_at(id, sizeof *id), port);
}

static bool try_prefixes_of(match_result *m, const config_prefix *whole, base_bytes port) {
    for (int bits = whole->bits; whole->size > 0 && bits >= 0; bits--) {
        if (!m->source->lacks_length[whole->size == CONFIG_IPV6_SIZE][bits]) {
            m->prefix = config_prefix_shorten(whole, (unsigned)bits);
            if (try_selector(m, CONFIG_SUBNET, config_prefix_key(&m->prefix), port)) {
                return true;
            }
        }
    }
    return false;
}

static bool try_subnet(match_result *m, base_bytes port) {
    match_client *client = m->client;
    if (client->address.size == 0) {
        match_client_learn(client, MATCH_KNOWS_SUBNET);
    }
    if (try_prefixes_of(m, &client->address, port)) {
        return true;
    }
    match_client_learn(client, MATCH_KNOWS_SUBNET);
    return try_prefixes_of(m, &client->subnet, port);
}

static bool try_port_alone(match_result *m, base_bytes port) {
    return try_selector(m, CONFIG_PORT, nothing, port);
}

static bool try_each_port_reading(match_result *m, bool (*try_with)(match_result *, base_bytes)) {
    for (size_t i = 0; i < m->ports.count; i++) {
        if (try_with(m, m->ports.readings[i])) {
            return true;
        }
    }
    return false;
}

static bool comes_before(base_bytes a, base_bytes b) {
    const int order = memcmp(a.data, b.data, a.length < b.length ? a.length : b.length);
    return order < 0 || (order == 0 && a.length < b.length);
}

// Of several bound classes, the one whose name sorts first by bytes wins.
static bool try_classes(match_result *m) {
    const base_bytes *best = NULL;
    for (size_t i = 0; i < m->client->class_count; i++) {
        const base_bytes *name = &m->client->classes[i];
        if ((!best || comes_before(*name, *best)) &&
            try_selector(m, CONFIG_CLASS, *name, nothing)) {
            best = name;
        }
    }
    return best && try_selector(m, CONFIG_CLASS, *best, nothing);
}

static bool try_port(match_result *m) {
    const match_client *client = m->client;
    m->entry = NULL;
    config_identifier_read(&m->switches[0], CONFIG_SWITCH_ID, client->attachment.switch_id);
    config_identifier_read(&m->switches[1], CONFIG_SWITCH_ID, client->attachment.whole_switch_id);
    if (try_jack(m)) {
        m->rank = MATCH_RANK_PORT;
        return true;
    }
    config_identifier_read(&m->ports, CONFIG_PORT_ID, client->attachment.port);
    const bool found =
        m->ports.count > 0 &&
        ((has(m, CONFIG_SWITCH, WITH_PORT) && try_each_port_reading(m, try_switch)) ||
         (has(m, CONFIG_RELAY, WITH_PORT) && try_each_port_reading(m, try_relay)) ||
         (prepare_for(m, CONFIG_SUBNET_ID, WITH_PORT) && try_each_port_reading(m, try_subnet_id)) ||
         (prepare_for(m, CONFIG_SUBNET, WITH_PORT) && try_each_port_reading(m, try_subnet)) ||
         (has(m, CONFIG_PORT, WITH_PORT) && try_each_port_reading(m, try_port_alone)));
    m->rank = found ? MATCH_RANK_PORT : MATCH_NO_RANK;
    return found;
}

bool match_by_port(match_result *match, const match_source *source, match_client *client) {
    match->source = source;
    match->client = client;
    match->is_recabled = false;
    if (!try_port(match) || client->noted == 0 || client->noted >= match->entry->recabled) {
        return match->entry != NULL;
    }
    match->is_recabled = true;
    client->attachment = (match_attachment){.relay = client->attachment.relay};
    return try_port(match);
}

static bool try_whole_switch(match_result *m) {
    return (m->jack.device && !m->jack.is_doubtful && try_label(m, nothing)) ||
           (has(m, CONFIG_SWITCH, WITHOUT_PORT) && try_switch(m, nothing));
}

bool match_has_switch(match_result *match) {
    const bool found = try_whole_switch(match);
    match->entry = NULL;
    return found;
}

bool match_beyond_port(match_result *match) {
    match_result *m = match;
    if (prepare_for(m, CONFIG_MAC, WITHOUT_PORT) && m->client->mac.length > 0 &&
        try_selector(m, CONFIG_MAC, m->client->mac, nothing)) {
        m->rank = MATCH_RANK_MAC;
    } else if (try_whole_switch(m)) {
        m->rank = MATCH_RANK_SWITCH;
    } else if (prepare_for(m, CONFIG_CLASS, WITHOUT_PORT) && try_classes(m)) {
        m->rank = MATCH_RANK_CLASS;
    } else if ((prepare_for(m, CONFIG_SUBNET_ID, WITHOUT_PORT) && try_subnet_id(m, nothing)) ||
               (prepare_for(m, CONFIG_SUBNET, WITHOUT_PORT) && try_subnet(m, nothing))) {
        m->rank = MATCH_RANK_SUBNET;
    } else if (has(m, CONFIG_DEFAULT, WITHOUT_PORT) &&
               try_selector(m, CONFIG_DEFAULT, nothing, nothing)) {
        m->rank = MATCH_RANK_DEFAULT;
    }
    return m->rank != MATCH_NO_RANK;
}

bool match_by_all_ranks(match_result *match, const match_source *source, match_client *client) {
    return match_by_port(match, source, client) || match_beyond_port(match);
}

void match_name_jack(const match_result *match, base_bytes *switch_id, base_bytes *port) {
    const match_jack *jack = &match->jack;
    const bool is_bound = match->rank == MATCH_RANK_PORT && match->entry->label;
    if (jack->device && (is_bound || !jack->is_doubtful)) {
        *switch_id = jack->device->name;
        const base_bytes read =
            jack->misfit ? match->client->attachment.port : config_label_bytes(&jack->label);
        *port = is_bound ? match->selector.port : read;
    } else {
        *switch_id = config_readings_plainest(&match->switches[0]);
        *port = config_readings_plainest(&match->ports);
    }
}

void match_payload(base_buffer *out, const match_result *match) {
    const size_t start = out->length;
    for (size_t i = 0; i < BASE_COUNT(match->entry->pieces); i++) {
        base_buffer_put(out, match->entry->pieces[i]);
    }
    if (out->length > start) {
        out->data[start] = match->entry->what;
    }
}

static void explain_reading(base_buffer *out, config_part part, base_bytes sent, base_bytes bound) {
    if (sent.length > 0 && !base_bytes_equal(sent, bound)) {
        base_buffer_printf(out, "; %s ", config_part_names[part]);
        config_part_format(out, part, sent);
        base_buffer_text(out, " reads as ");
        config_part_format(out, part, bound);
    }
}

// Says what a described switch sent, where that did not lead to the binding.
static void explain_jack(base_buffer *out, const match_result *match) {
    const match_jack *jack = &match->jack;
    if (match->is_recabled) {
        base_buffer_text(out, "; a repair has given the lease's port another cable since");
    }
    if (!jack->device || (match->entry && match->entry->label && match->rank == MATCH_RANK_PORT)) {
        return;
    }
    base_buffer_text(out, "; the switch is ");
    config_part_format(out, CONFIG_SWITCH, jack->device->name);
    if (jack->misfit) {
        base_buffer_text(out, ", and port ");
        config_part_format(out, CONFIG_PORT, match->client->attachment.port);
        base_buffer_printf(out, " does not fit its format '%s'",
                           config_switch_format(jack->device));
    } else if (jack->label.length > 0) {
        base_buffer_text(out, ", and its port ");
        config_part_format(out, CONFIG_PORT, config_label_bytes(&jack->label));
        base_buffer_text(out, " is not bound");
    }
}

void match_explain(base_buffer *out, const match_result *match) {
    static const char *const reasons[] = {
        [MATCH_RANK_PORT] = "the port is bound",
        [MATCH_RANK_MAC] = "the MAC is bound, and no port binding matches",
        [MATCH_RANK_SWITCH] = "the switch is bound, and no port or MAC binding matches",
        [MATCH_RANK_CLASS] =
            ("of the client's bound classes this one sorts first, and no port, MAC or "
             "switch binding matches"),
        [MATCH_RANK_SUBNET] =
            "this is the narrowest bound subnet, and no port, MAC, switch or class binding matches",
        [MATCH_RANK_DEFAULT] = "no other binding matches",
    };
    if (!match->entry) {
        base_buffer_text(out, "no binding matches, and there is no default");
        explain_jack(out, match);
        return;
    }
    const config_selector *selector = &match->selector;
    base_buffer_printf(out, "rank %d, ", (int)match->rank);
    config_selector_format(out, selector);
    base_buffer_printf(out, ": %s", reasons[match->rank]);
    if (selector->port.length > 0) {
        explain_reading(out, CONFIG_PORT, match->client->attachment.port, selector->port);
    }
    if (selector->scope == CONFIG_SWITCH) {
        explain_reading(out, CONFIG_SWITCH, match->client->attachment.switch_id, selector->value);
    }
    explain_jack(out, match);
}
