// SPDX-License-Identifier: MPL-2.0
#include "probe/ports.h"

#include "base/text.h"
#include "base/tool/list.h"
#include "civic/payload.h"
#include "config/write/identifier.h"
#include "db/find/standing.h"

const char *const probe_result_names[PROBE_RESULT_COUNT] = {"right", "wrong", "unanswered",
                                                            "untried"};

// The inventory has no VLANs, and a label means the same on each.
enum { ANY_VLAN = 1 };

typedef struct {
    probe_ports *ports;
    db_where where;
} loading;

static base_bytes keep(probe_ports *ports, base_bytes bytes) {
    const void *copy =
        bytes.length > 0 ? base_arena_copy(&ports->arena, bytes.data, bytes.length) : NULL;
    return base_bytes_at(copy, copy ? bytes.length : 0);
}

static bool has_alias(const config_switch *device, config_part part, const base_bytes *value) {
    for (const config_alias *alias = device->aliases; alias; alias = alias->next) {
        if (alias->part == part && (!value || base_bytes_equal(alias->value, *value))) {
            return true;
        }
    }
    return false;
}

// A switch that has Cisco's type and length before its port has them before its id too.
static void put_switch_id(base_buffer *out, const config_layout *layout, base_bytes id) {
    static const uint8_t wrapper[] = {0, 4};
    const config_piece *first = layout ? &layout->identifier.pieces[0] : NULL;
    if (first && first->kind == CONFIG_PIECE_LITERAL && id.length == CONFIG_MAC_SIZE &&
        !base_text_is_printable(id) &&
        base_bytes_equal(base_bytes_at(first->literal, first->width),
                         base_bytes_at(wrapper, sizeof wrapper))) {
        base_buffer_byte(out, 0);
        base_buffer_byte(out, CONFIG_MAC_SIZE);
    }
    base_buffer_put(out, id);
}

// These two return NULL, or why the port cannot be tried.
static const char *write_described(base_buffer *port, base_buffer *switch_id,
                                   const db_binding *binding, const config_prefix *relay) {
    const config_switch *device = binding->device;
    const base_bytes id = config_switch_alias(device, CONFIG_SWITCH);
    const base_bytes own_relay = config_prefix_key(relay);
    const bool is_by_relay =
        has_alias(device, CONFIG_RELAY, NULL) && !has_alias(device, CONFIG_SWITCH, NULL);
    if (is_by_relay && !has_alias(device, CONFIG_RELAY, &own_relay)) {
        return "its switch is known only by a relay address, which is not --from";
    }
    // An access point that is bound whole sends its own MAC as the port.
    BASE_BUFFER(mac, CONFIG_VALUE_TEXT_MAX);
    base_bytes label = binding->selector.port;
    if (label.length == 0 && device->format->gives_mac && !is_by_relay) {
        config_part_format(&mac, CONFIG_SWITCH, id);
        label = base_buffer_bytes(&mac);
    }
    const config_layout *layout = config_format_write(
        port, device->format, label, (config_surroundings){ANY_VLAN, device->name});
    if (!layout && binding->selector.port.length > 0) {
        return "no bytes for it can be made from its switch's format";
    }
    if (layout && layout->in_remote_id) {
        base_buffer_put(switch_id, base_buffer_bytes(port));
        port->length = 0;
    } else if (!is_by_relay) {
        put_switch_id(switch_id, layout, id);
    }
    return NULL;
}

static void put_for_wildcard(base_buffer *out, base_bytes bound) {
    const bool is_wildcard =
        bound.length >= 2 &&
        base_bytes_equal(base_bytes_after(bound, bound.length - 2), base_bytes_of(":*"));
    base_buffer_put(out, bound);
    if (is_wildcard && !out->failed) {
        out->data[out->length - 1] = '0' + ANY_VLAN;
    }
}

static const char *write_raw(base_buffer *port, base_buffer *switch_id,
                             const config_selector *selector, const config_prefix *relay) {
    put_for_wildcard(port, selector->port);
    switch (selector->scope) {
    case CONFIG_SWITCH:
        put_for_wildcard(switch_id, selector->value);
        return NULL;
    case CONFIG_RELAY:
        return base_bytes_equal(selector->value, config_prefix_key(relay))
                   ? NULL
                   : "it is known only by a relay address, which is not --from";
    case CONFIG_SUBNET: {
        const config_prefix subnet = config_prefix_from_key(selector->value);
        return config_prefix_contains(&subnet, relay)
                   ? NULL
                   : "it is bound in a subnet that --from is not in";
    }
    case CONFIG_SUBNET_ID:
        return "it is bound by a subnet's id, which only Kea knows";
    default:
        return NULL;
    }
}

// Appends what the database gives a client with these ids. Returns whether that is by `selector`.
static bool look_up(base_buffer *payload, const probe_ports *ports, probe_ids ids,
                    const config_prefix *offered, const config_selector *selector) {
    match_client client = {
        .attachment = {.relay = ports->relay, .port = ids.port, .switch_id = ids.switch_id},
        .address = offered->size > 0 ? *offered : ports->relay,
        .subnet = ports->relay};
    match_result match;
    if (!match_by_all_ranks(&match, &ports->index->source, &client)) {
        return false;
    }
    match_payload(payload, &match);
    return config_selector_equal(&match.selector, selector);
}

static const char *prepare(probe_ports *ports, probe_port *port, const db_binding *binding) {
    BASE_BUFFER(port_id, CONFIG_IDENTIFIER_MAX);
    BASE_BUFFER(switch_id, CONFIG_IDENTIFIER_MAX);
    BASE_BUFFER(payload, CIVIC_PAYLOAD_MAX);
    if (binding->standing == DB_DEAD) {
        return "it is dead: no switch sends it, as 'kea-civic check' explains";
    }
    const char *obstacle = binding->device
                               ? write_described(&port_id, &switch_id, binding, &ports->relay)
                               : write_raw(&port_id, &switch_id, &binding->selector, &ports->relay);
    if (obstacle) {
        return obstacle;
    }
    port->ids = (probe_ids){keep(ports, base_buffer_bytes(&port_id)),
                            keep(ports, base_buffer_bytes(&switch_id))};
    if (ports->relay.size == CONFIG_IPV4_SIZE && !probe_ids_fit4(port->ids)) {
        return "its identifiers are too long for option 82";
    }
    return look_up(&payload, ports, port->ids, &ports->relay, &port->selector)
               ? NULL
               : "another binding, or none, wins for its bytes from --from; see 'kea-civic check'";
}

static bool add_ports(void *context, const db_location *location, const db_binding bindings[],
                      size_t count) {
    const loading *l = context;
    probe_ports *ports = l->ports;
    for (const db_binding *binding = bindings; binding < bindings + count; binding++) {
        if (binding->problem || binding->standing == DB_NO_JACK || db_is_off_port(binding) ||
            !db_where_holds(l->where, location, binding)) {
            continue;
        }
        probe_port port = {.selector = {binding->selector.scope,
                                        keep(ports, binding->selector.value),
                                        keep(ports, binding->selector.port)},
                           .jack = base_arena_text(&ports->arena, binding->jack)};
        port.obstacle = location->problem ? "its location is invalid, as 'kea-civic check' explains"
                                          : prepare(ports, &port, binding);
        port.result = port.obstacle ? PROBE_UNTRIED : PROBE_UNANSWERED;
        BASE_LIST_ADD(&ports->all, port);
    }
    return !ports->all.failed && !ports->arena.failed;
}

bool probe_ports_load(probe_ports *ports, const char *database, db_where where,
                      const config_prefix *relay, base_findings *findings) {
    *ports =
        (probe_ports){.index = match_index_load(database, NULL, NULL, findings), .relay = *relay};
    if (!ports->index) {
        return false;
    }
    db_store store;
    config_switches switches = {0};
    const bool ok = db_store_open(&store, database, findings) &&
                    db_scan_jacks(&store, &switches, add_ports, &(loading){ports, where});
    config_switches_free(&switches);
    db_store_close(&store);
    return ports->all.failed || ports->arena.failed ? base_out_of_memory(findings) : ok;
}

static probe_fault fault_of(base_bytes received, base_bytes expected, base_bytes fallback,
                            size_t spare) {
    enum { OPTION_HEADERS = 4 };
    if (received.length == 0) {
        return expected.length + OPTION_HEADERS > spare ? PROBE_TOO_LONG : PROBE_NOTHING;
    }
    BASE_BUFFER(shed, CIVIC_PAYLOAD_MAX);
    civic_payload_fit(&shed, expected, received.length);
    if (base_bytes_equal(received, base_buffer_bytes(&shed))) {
        return PROBE_SHED;
    }
    return base_bytes_equal(received, fallback) ? PROBE_FALLBACK : PROBE_OTHER;
}

void probe_ports_judge(probe_ports *ports, probe_port *port, const probe_answer *answer,
                       base_bytes payload) {
    BASE_BUFFER(expected, CIVIC_PAYLOAD_MAX);
    BASE_BUFFER(fallback, CIVIC_PAYLOAD_MAX);
    const bool is_its_own = look_up(&expected, ports, port->ids, &answer->offered, &port->selector);
    look_up(&fallback, ports, (probe_ids){0}, &answer->offered, &port->selector);
    ports->has_fallback |= fallback.length > 0;
    if (answer->offered.size == 0) {
        ports->without_offer++;
    }
    if (base_bytes_equal(payload, base_buffer_bytes(&expected))) {
        if (is_its_own && base_bytes_equal(payload, base_buffer_bytes(&fallback))) {
            ports->like_fallback++;
        }
        port->result = is_its_own ? PROBE_RIGHT : PROBE_UNTRIED;
        port->obstacle =
            is_its_own ? NULL : "another binding wins for the address that Kea offered";
        return;
    }
    port->result = PROBE_WRONG;
    port->expected = keep(ports, base_buffer_bytes(&expected));
    port->received = keep(ports, payload);
    port->fault = fault_of(payload, port->expected, base_buffer_bytes(&fallback), answer->spare);
}

void probe_ports_free(probe_ports *ports) {
    match_index_free(ports->index);
    base_buffer_free(&ports->all);
    base_arena_free(&ports->arena);
}
