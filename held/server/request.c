// SPDX-License-Identifier: MPL-2.0
#include "held/server/request.h"

#include "civic/xml/document.h"

// Phones ask for as little as 8 ms. An answer that is late is better than none.
enum { PATIENCE_MIN_MILLISECONDS = 1000 };

typedef struct {
    held_request *request;
    held_reading reading;
    base_arena arena;
} reader;

config_prefix held_address_unmapped(config_prefix address) {
    static const uint8_t mapped[] = {[10] = 0xff, 0xff};
    return address.size == CONFIG_IPV6_SIZE && memcmp(address.bytes, mapped, sizeof mapped) == 0
               ? config_prefix_of(base_bytes_at(address.bytes + sizeof mapped, CONFIG_IPV4_SIZE))
               : address;
}

static bool is_named(const xmlNode *node, const char *name) {
    return civic_xml_is_named(node, NULL, name);
}

// An identity in the wrong one of GEOPRIV's namespaces must not pass for a request about the asker.
static bool is_extension(const reader *r, const xmlNode *node) {
    static const char geopriv[] = "urn:ietf:params:xml:ns:geopriv:";
    return r->reading == HELD_AS_SPECIFIED && node->type == XML_ELEMENT_NODE && node->ns &&
           node->ns->href && strncmp((const char *)node->ns->href, geopriv, strlen(geopriv)) != 0;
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

// A phone may list these beside its real address.
static bool is_no_ones_own(const config_prefix *address) {
    const uint8_t *bytes = address->bytes;
    const bool is_link_local = address->size == CONFIG_IPV4_SIZE
                                   ? bytes[0] == 169 && bytes[1] == 254
                                   : bytes[0] == 0xfe && (bytes[1] & 0xc0) == 0x80;
    return is_link_local || config_prefix_is_zero(address);
}

void held_request_add_address(held_request *request, const char *text) {
    config_prefix address;
    if (!parse_address(text, &address)) {
        request->fault = "the ip is no IP address; write it as 192.0.2.57";
        return;
    }
    if (is_no_ones_own(&address)) {
        return;
    }
    for (size_t i = 0; i < request->address_count; i++) {
        if (config_prefix_contains(&request->addresses[i], &address)) {
            return;
        }
    }
    if (request->address_count == HELD_ADDRESSES_MAX) {
        request->fault = "the request names too many addresses; name one device";
    } else {
        request->addresses[request->address_count++] = address;
    }
}

void held_request_add_mac(held_request *request, const char *text) {
    held_identifier *known = &request->mac;
    uint8_t mac[CONFIG_MAC_SIZE + 1];
    if (!config_mac_read(base_bytes_of(text), mac)) {
        request->fault = "the mac is no MAC address; write it as 00-00-5E-00-53-01";
    } else if (known->length > 0 && memcmp(known->bytes, mac, CONFIG_MAC_SIZE) != 0) {
        request->fault = "the request names two MAC addresses; name one device";
    } else {
        known->length = CONFIG_MAC_SIZE;
        memcpy(known->bytes, mac, CONFIG_MAC_SIZE);
    }
}

static void add_uri(reader *r, const char *uri) {
    held_request *request = r->request;
    config_prefix host;
    if (!parse_address(host_of(r, uri), &host)) {
        request->has_other_identity = true;
    } else if (request->uri_host.size > 0 && !config_prefix_contains(&request->uri_host, &host)) {
        request->fault = "the request names two hosts; name one device";
    } else {
        request->uri_host = host;
    }
}

static void read_identifier(reader *r, const xmlNode *node) {
    static const char *const others[] = {"nai",  "fqdn", "duid", "msisdn",
                                         "imsi", "imei", "min",  "mdn"};
    const char *text = node->type == XML_ELEMENT_NODE ? text_of(r, node, NULL) : "";
    if (!text[0]) {
        return;
    }
    if (is_named(node, "mac")) {
        held_request_add_mac(r->request, text);
    } else if (is_named(node, "ip")) {
        held_request_add_address(r->request, text);
    } else if (is_named(node, "uri")) {
        add_uri(r, text);
    } else if (!is_named(node, "device") && !is_named(node, "udpport") &&
               !is_named(node, "tcpport")) {
        r->request->has_more = true;
    }
    for (size_t i = 0; i < BASE_COUNT(others); i++) {
        r->request->has_other_identity |= is_named(node, others[i]);
    }
}

static const xmlNode *child_named(const xmlNode *parent, const char *name) {
    const xmlNode *node = parent ? parent->children : NULL;
    while (node && !is_named(node, name)) {
        node = node->next;
    }
    return node;
}

// RFC 6915: the device is the flow's source, unless its target says otherwise.
static void read_flow(reader *r, const xmlNode *flow) {
    const char *target = text_of(r, flow, "target");
    const xmlNode *address = child_named(child_named(flow, target[0] ? target : "src"), "address");
    if (target[0] && strcmp(target, "src") != 0 && strcmp(target, "dst") != 0) {
        r->request->fault = "a flow's target is src or dst";
    } else if (address && text_of(r, address, NULL)[0]) {
        held_request_add_address(r->request, text_of(r, address, NULL));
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
    if (!text_of(r, information, NULL)[0]) {
        return;
    }
    bool ok = request->relay.size == 0;
    for (const xmlNode *node = information->children; node; node = node->next) {
        if (is_named(node, "giaddr")) {
            ok &= parse_address(text_of(r, node, NULL), &request->relay);
        } else if (is_named(node, "circuit")) {
            ok &= read_hex(text_of(r, node, NULL), &request->port);
        } else if (is_named(node, "remote")) {
            ok &= read_hex(text_of(r, node, NULL), &request->switch_id);
        }
    }
    if (!ok || request->relay.size == 0) {
        request->fault = "give one dhcp-rai, with a giaddr, and its circuit and remote in hex";
    }
}

static void read_types(reader *r, const xmlNode *node) {
    held_request *request = r->request;
    const char *exact = text_of(r, node, "exact");
    base_bytes rest = base_bytes_of(text_of(r, node, NULL));
    request->is_exact = rest.length > 0 && (strcmp(exact, "true") == 0 || strcmp(exact, "1") == 0);
    request->wants_uri = rest.length == 0;
    while (rest.length > 0) {
        const base_bytes type = base_bytes_take_until(&rest, ' ');
        if (base_bytes_equal(type, base_bytes_of("any"))) {
            request->is_exact = false;
            request->wants_uri = true;
        } else if (base_bytes_equal(type, base_bytes_of("locationURI"))) {
            request->wants_uri = true;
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

// An identifier also counts outside the element that it belongs in.
static void read_subject(reader *r, const xmlNode *subject) {
    r->request->has_subject = true;
    if (is_extension(r, subject)) {
        r->request->has_more = true;
        return;
    }
    read_identifier(r, subject);
    if (is_named(subject, "flow")) {
        read_flow(r, subject);
    }
    const bool is_device = is_named(subject, "device");
    const bool is_measured = is_named(subject, "measurements");
    for (const xmlNode *node = is_device || is_measured ? subject->children : NULL; node;
         node = node->next) {
        if (is_extension(r, node)) {
            r->request->has_more |= is_device;
        } else if (is_named(node, "flow")) {
            read_flow(r, node);
        } else if (is_device) {
            read_identifier(r, node);
        } else if (is_named(node, "dhcp-rai")) {
            read_relay_information(r, node);
        }
    }
}

static bool has_only_types(const xmlNode *types) {
    for (const xmlAttr *attribute = types->properties; attribute; attribute = attribute->next) {
        if (strcmp((const char *)attribute->name, "exact") != 0) {
            return false;
        }
    }
    return xmlFirstElementChild((xmlNode *)types) == NULL;
}

static void read_request(reader *r, const xmlNode *root) {
    uint32_t asked;
    if (base_bytes_number(base_bytes_of(text_of(r, root, "responseTime")),
                          HELD_PATIENCE_MILLISECONDS, &asked)) {
        r->request->milliseconds =
            asked > PATIENCE_MIN_MILLISECONDS ? asked : PATIENCE_MIN_MILLISECONDS;
    }
    for (const xmlAttr *attribute = root->properties; attribute; attribute = attribute->next) {
        const char *name = (const char *)attribute->name;
        r->request->has_subject |= strcmp(name, "responseTime") != 0 &&
                                   strcmp(name, "schemaLocation") != 0 && strcmp(name, "lang") != 0;
    }
    for (const xmlNode *node = root->children; node; node = node->next) {
        if (is_named(node, "locationType")) {
            read_types(r, node);
            r->request->has_subject |= !has_only_types(node);
        } else if (node->type != XML_COMMENT_NODE && !xmlIsBlankNode(node)) {
            read_subject(r, node);
        }
    }
}

held_request held_request_empty(void) {
    return (held_request){.milliseconds = HELD_PATIENCE_MILLISECONDS, .wants_uri = true};
}

held_error held_request_read(held_request *request, base_bytes body, held_reading reading) {
    *request = held_request_empty();
    reader r = {.request = request, .reading = reading};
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
        if (r.arena.failed) {
            error = (held_error){"generalLisError", "the server is out of memory"};
        }
    }
    base_arena_free(&r.arena);
    xmlFreeDoc(document);
    return error;
}
