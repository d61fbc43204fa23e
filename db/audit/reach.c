// SPDX-License-Identifier: MPL-2.0
#include "db/audit/reach.h"

// What is known of a selector: that it is bound, or that a longer prefix inside it is.
enum { BOUND = 1, HOLDS_BOUND = 2 };

typedef struct {
    db_store *store;
    const config_kea *kea;
    const config_kea_subnet *subnets;
    size_t subnet_count;
    base_map marks;
} reach;

static const base_bytes no_port = {NULL, 0};

bool db_reach_matters(const config_selector *selector) {
    return selector->scope == CONFIG_SUBNET || selector->scope == CONFIG_SUBNET_ID ||
           selector->scope == CONFIG_CLASS || selector->scope == CONFIG_DEFAULT;
}

static void mark(reach *r, config_selector selector, uint8_t flag) {
    uint8_t key[CONFIG_SELECTOR_KEY_MAX];
    uint8_t *flags = base_map_put(&r->marks, config_selector_key(&selector, key), 1, NULL);
    if (flags) {
        *flags |= flag;
    } else {
        db_store_out_of_memory(r->store);
    }
}

static bool marked(const reach *r, config_part scope, base_bytes value, base_bytes port,
                   uint8_t flag) {
    uint8_t key[CONFIG_SELECTOR_KEY_MAX];
    const uint8_t *flags =
        base_map_get(&r->marks, config_selector_key(&(config_selector){scope, value, port}, key));
    return flags && (*flags & flag);
}

static void mark_binding(reach *r, const config_selector *selector) {
    mark(r, *selector, BOUND);
    const config_prefix prefix = selector->scope == CONFIG_SUBNET
                                     ? config_prefix_from_key(selector->value)
                                     : (config_prefix){0};
    for (unsigned bits = 0; bits < prefix.bits; bits++) {
        const config_prefix wider = config_prefix_shorten(&prefix, bits);
        mark(r, (config_selector){CONFIG_SUBNET, config_prefix_key(&wider), selector->port},
             HOLDS_BOUND);
    }
}

// Whether bindings of longer prefixes leave no address of this one over.
// NOLINTNEXTLINE(misc-no-recursion): each level is one bit longer.
static bool is_split_up(const reach *r, const config_prefix *prefix, base_bytes port) {
    bool covered = marked(r, CONFIG_SUBNET, config_prefix_key(prefix), port, HOLDS_BOUND);
    for (unsigned bit = 0; covered && bit < 2; bit++) {
        config_prefix half = *prefix;
        half.bytes[half.bits / 8] |= (uint8_t)(bit << (7 - half.bits % 8));
        half.bits++;
        covered = marked(r, CONFIG_SUBNET, config_prefix_key(&half), port, BOUND) ||
                  is_split_up(r, &half, port);
    }
    return covered;
}

static bool is_covered(const reach *r, const config_prefix *prefix) {
    for (unsigned bits = 0; bits <= prefix->bits; bits++) {
        const config_prefix wider = config_prefix_shorten(prefix, bits);
        if (marked(r, CONFIG_SUBNET, config_prefix_key(&wider), no_port, BOUND)) {
            return true;
        }
    }
    return is_split_up(r, prefix, no_port);
}

static bool id_is_bound(const reach *r, const config_kea_subnet *subnet, base_bytes port) {
    return marked(r, CONFIG_SUBNET_ID, base_bytes_at(&subnet->id, sizeof subnet->id), port, BOUND);
}

static const char *against_kea_prefixes(const reach *r, const config_selector *selector) {
    const config_prefix prefix = config_prefix_from_key(selector->value);
    bool knows_family = false;
    bool overlaps = false;
    for (size_t i = 0; i < r->subnet_count; i++) {
        const config_kea_subnet *subnet = &r->subnets[i];
        knows_family |= subnet->prefix.size == prefix.size;
        if (config_prefix_contains(&prefix, &subnet->prefix) ||
            config_prefix_contains(&subnet->prefix, &prefix)) {
            overlaps = true;
            if (!id_is_bound(r, subnet, selector->port)) {
                return NULL;
            }
        }
    }
    if (overlaps) {
        return "can never win: each of Kea's subnets there is bound by its subnet-id; unbind one "
               "of the two";
    }
    return knows_family ? "is for a subnet unknown to Kea's configuration; correct it or unbind it"
                        : NULL;
}

static const char *against_kea_ids(const reach *r, const config_selector *selector) {
    for (size_t i = 0; i < r->subnet_count; i++) {
        const uint32_t *id = &r->subnets[i].id;
        if (*id == 0 || base_bytes_equal(selector->value, base_bytes_at(id, sizeof *id))) {
            return NULL;
        }
    }
    return "is for a subnet unknown to Kea's configuration; correct it, unbind it, or give both "
           "servers' files";
}

// NULL, or why no client can get this binding.
static const char *why_unreachable(const reach *r, const config_selector *selector) {
    static const config_prefix everything[] = {{.size = CONFIG_IPV4_SIZE},
                                               {.size = CONFIG_IPV6_SIZE}};
    const bool outranks_all =
        selector->port.length > 0 ||
        (selector->scope == CONFIG_CLASS && strcmp((const char *)selector->value.data, "ALL") <= 0);
    if (!outranks_all && marked(r, CONFIG_CLASS, base_bytes_of("ALL"), no_port, BOUND)) {
        return "can never win: Kea puts every client in the class ALL, which is bound; bind that "
               "location with --default instead";
    }
    if (selector->scope == CONFIG_DEFAULT && is_covered(r, &everything[0]) &&
        is_covered(r, &everything[1])) {
        return "can never win: subnets cover every address; unbind it";
    }
    if (selector->scope == CONFIG_CLASS && r->kea &&
        !config_kea_has_class(r->kea, selector->value)) {
        return "is for a class unknown to Kea's configuration; correct it, unbind it, or give both "
               "servers' files";
    }
    if (selector->scope == CONFIG_SUBNET) {
        const config_prefix prefix = config_prefix_from_key(selector->value);
        return is_split_up(r, &prefix, selector->port)
                   ? "can never win: longer prefixes cover all its addresses; unbind it"
                   : against_kea_prefixes(r, selector);
    }
    return selector->scope == CONFIG_SUBNET_ID && r->kea ? against_kea_ids(r, selector) : NULL;
}

void db_reach_audit(db_store *store, const config_kea *kea, const db_binding bindings[],
                    size_t count) {
    reach r = {.store = store, .kea = kea};
    if (r.kea) {
        r.subnets = (const config_kea_subnet *)r.kea->subnets.data;
        r.subnet_count = r.kea->subnets.length / sizeof *r.subnets;
    }
    for (size_t i = 0; i < count; i++) {
        mark_binding(&r, &bindings[i].selector);
    }
    for (size_t i = 0; i < count; i++) {
        const char *why = why_unreachable(&r, &bindings[i].selector);
        if (why) {
            BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX);
            config_selector_format(&text, &bindings[i].selector);
            base_warning(store->findings, base_origin_in(store->path, 0), "the binding %s %s",
                         base_buffer_string(&text), why);
        }
    }
    const bool has_default = marked(&r, CONFIG_DEFAULT, no_port, no_port, BOUND);
    for (size_t i = 0; i < r.subnet_count; i++) {
        const config_kea_subnet *subnet = &r.subnets[i];
        if (!id_is_bound(&r, subnet, no_port) && !is_covered(&r, &subnet->prefix)) {
            BASE_BUFFER(text, CONFIG_PREFIX_TEXT_MAX);
            config_prefix_format(&text, &subnet->prefix);
            base_warning(store->findings, base_origin_in(subnet->file, 0),
                         "subnet %s has no location%s; bind one with --subnet %s",
                         base_buffer_string(&text), has_default ? " but the default" : "",
                         base_buffer_string(&text));
        }
    }
    base_map_free(&r.marks);
}
