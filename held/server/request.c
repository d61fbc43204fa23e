// SPDX-License-Identifier: MPL-2.0
#include "held/server/request.h"

#include "civic/xml/document.h"

enum { PATIENCE_MIN_MILLISECONDS = 100 };

typedef struct {
    held_request *request;
    base_arena arena;
    const char *fault; // In an identifier.
} reader;

config_prefix held_address_unmapped(config_prefix address) {
    static const uint8_t mapped[] = {[10] = 0xff, 0xff};
    return address.size == CONFIG_IPV6_SIZE && memcmp(address.bytes, mapped, sizeof mapped) == 0
               ? config_prefix_of(base_bytes_at(address.bytes + sizeof mapped, CONFIG_IPV4_SIZE))
               : address;
}

// Whatever its namespace: an identity in a wrong one must not pass for a request about the asker.
static bool is_named(const xmlNode *node, const char *name) {
    return civic_xml_is_named(node, NULL, name);
}

static const char *text_of(reader *r, const xmlNode *node, const char *attribute) {
    return civic_xml_text(node, attribute, &r->arena);
}

static bool parse_address(const char *text, config_prefix *address) {
    const bool ok = config_address_parse(text, address, "", BASE_NOWHERE, &(base_findings){0});
    *address = ok ? held_address_unmapped(*address) : (config_prefix){0};
    return ok;
}

// The host in scheme:[//][user@]host[:port][;parameters], with any angle brackets around it.
static const char *host_of(reader *r, const char *uri) {
    const char *at = strchr(uri, ':');
    at = !at ? "" : at + (strncmp(at, "://", 3) == 0 ? 3 : 1);
    const char *user_end = memchr(at, '@', strcspn(at, "?"));
    at = user_end ? user_end + 1 : at;
    return base_arena_string(&r->arena, *at == '[' ? base_bytes_at(at + 1, strcspn(at + 1, "]"))
                                                   : base_bytes_at(at, strcspn(at, ":;/?>")));
}

static void add_address(reader *r, const config_prefix *address, bool is_from_uri) {
    config_prefix *known = r->request->addresses;
    known += known->size > 0 && known->size != address->size;
    if (known->size > 0 && !config_prefix_contains(known, address)) {
        r->fault = "the request names two addresses; name one device";
    }
    if (known == r->request->addresses) {
        r->request->is_from_uri = is_from_uri && (known->size == 0 || r->request->is_from_uri);
    }
    *known = *address;
}

static void add_mac(reader *r, const char *text) {
    held_identifier *known = &r->request->mac;
    uint8_t mac[CONFIG_MAC_SIZE + 1];
    if (!config_mac_read(base_bytes_of(text), mac)) {
        r->fault = "the mac is no MAC address; write it as 00-00-5E-00-53-01";
    } else if (known->length > 0 && memcmp(known->bytes, mac, CONFIG_MAC_SIZE) != 0) {
        r->fault = "the request names two MAC addresses; name one device";
    } else {
        memcpy(known->bytes, mac, known->length = CONFIG_MAC_SIZE);
    }
}

static void read_device(reader *r, const xmlNode *device) {
    static const char *const others[] = {"uri",  "nai",  "fqdn", "duid", "msisdn",
                                         "imsi", "imei", "min",  "mdn"};
    for (const xmlNode *node = device->children; node; node = node->next) {
        config_prefix address;
        if (is_named(node, "mac")) {
            add_mac(r, text_of(r, node, NULL));
        } else if (is_named(node, "uri") &&
                   parse_address(host_of(r, text_of(r, node, NULL)), &address)) {
            add_address(r, &address, true);
        } else if (is_named(node, "ip") && parse_address(text_of(r, node, NULL), &address)) {
            add_address(r, &address, false);
        } else if (is_named(node, "ip")) {
            r->fault = "the ip is no IP address; write it as 192.0.2.57";
        } else {
            for (size_t i = 0; i < BASE_COUNT(others); i++) {
                r->request->has_other_identity |= is_named(node, others[i]);
            }
        }
    }
}

static bool read_hex(const char *text, held_identifier *identifier) {
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    const bool ok = identifier->length == 0 &&
                    (!text[0] || base_buffer_unhex(&bytes, base_bytes_of(text))) && !bytes.failed;
    identifier->length = ok ? (uint8_t)bytes.length : 0;
    memcpy(identifier->bytes, bytes.data, identifier->length);
    return ok;
}

static void read_relay_information(reader *r, const xmlNode *information) {
    held_request *request = r->request;
    bool ok = request->relay.size == 0;
    for (const xmlNode *node = information->children; node; node = node->next) {
        ok &= is_named(node, "giaddr")    ? parse_address(text_of(r, node, NULL), &request->relay)
              : is_named(node, "circuit") ? read_hex(text_of(r, node, NULL), &request->port)
              : is_named(node, "remote")  ? read_hex(text_of(r, node, NULL), &request->switch_id)
                                          : true;
    }
    if (!ok || request->relay.size == 0) {
        r->fault = "give one dhcp-rai, with a giaddr, and its circuit and remote in hex";
    }
}

static void read_types(reader *r, const xmlNode *node) {
    held_request *request = r->request;
    const char *exact = text_of(r, node, "exact");
    base_bytes rest = base_bytes_of(text_of(r, node, NULL));
    request->is_exact = rest.length > 0 && (strcmp(exact, "true") == 0 || strcmp(exact, "1") == 0);
    while (rest.length > 0) {
        const base_bytes type = base_bytes_take_until(&rest, ' ');
        if (base_bytes_equal(type, base_bytes_of("any"))) {
            request->is_exact = false;
        } else if (base_bytes_equal(type, base_bytes_of("civic"))) {
            request->wants_civic = true;
        } else if (base_bytes_equal(type, base_bytes_of("geodetic"))) {
            request->wants_geodetic = true;
            request->geodetic_first |= !request->wants_civic;
        } else {
            request->wants_other = true;
        }
    }
}

static void read_request(reader *r, const xmlNode *root) {
    uint32_t asked;
    if (base_bytes_number(base_bytes_of(text_of(r, root, "responseTime")),
                          HELD_PATIENCE_MILLISECONDS, &asked)) {
        r->request->milliseconds =
            asked > PATIENCE_MIN_MILLISECONDS ? asked : PATIENCE_MIN_MILLISECONDS;
    }
    for (const xmlNode *node = root->children; node; node = node->next) {
        const bool is_measured = is_named(node, "measurements");
        r->request->has_subject |= is_measured || is_named(node, "device");
        if (is_named(node, "locationType")) {
            read_types(r, node);
        } else if (is_named(node, "device")) {
            read_device(r, node);
        }
        for (const xmlNode *one = is_measured ? node->children : NULL; one; one = one->next) {
            if (is_named(one, "dhcp-rai")) {
                read_relay_information(r, one);
            }
        }
    }
}

held_error held_request_read(held_request *request, base_bytes body) {
    *request = (held_request){.milliseconds = HELD_PATIENCE_MILLISECONDS};
    reader r = {.request = request};
    xmlDoc *document = civic_xml_document_parse(body, true, NULL, &(base_findings){0});
    const xmlNode *root = document ? xmlDocGetRootElement(document) : NULL;
    held_error error = {0};
    if (!root || xmlGetIntSubset(document)) {
        error = (held_error){"xmlError", "send well-formed XML without a DOCTYPE"};
    } else if (!civic_xml_is_named(root, HELD_NAMESPACE, "locationRequest")) {
        error = (held_error){"unsupportedMessage",
                             "send a locationRequest in the namespace " HELD_NAMESPACE};
    } else {
        read_request(&r, root);
        error = r.arena.failed ? (held_error){"generalLisError", "the server is out of memory"}
                               : (held_error){r.fault ? "badIdentifier" : NULL, r.fault};
    }
    base_arena_free(&r.arena);
    xmlFreeDoc(document);
    return error;
}
