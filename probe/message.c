// SPDX-License-Identifier: MPL-2.0
#include "probe/message.h"

#include "civic/payload.h"
#include "config/parameters.h"

// RFC 2131, RFC 2132, RFC 3046 and RFC 8357.
enum {
    BOOTREQUEST = 1,
    BOOTREPLY = 2,
    ETHERNET = 1,
    XID_AT = 4,
    YIADDR_AT = 16,
    GIADDR_AT = 24,
    CHADDR_AT = 28,
    COOKIE_AT = 236,
    OPTIONS_AT = 240,
    PAD = 0,
    MESSAGE_TYPE = 53,
    REQUEST_LIST = 55,
    AGENT = 82,
    END = 255,
    CIRCUIT_ID = 1,
    REMOTE_ID = 2,
    SOURCE_PORT4 = 19,
    DISCOVER = 1,
    OFFER = 2,
    HEADERS4 = 20 + 8,
};

// RFC 8415, RFC 4649 and RFC 8357. The enterprise number is the one for examples, of RFC 5612.
enum {
    SOLICIT = 1,
    ADVERTISE = 2,
    RELAY_FORWARD = 12,
    RELAY_REPLY = 13,
    RELAY_HEADER = 34,
    IA_HEADER = 12,
    DUID_LL = 3,
    ENTERPRISE = 32473,
    CLIENT_ID = 1,
    IA_NA = 3,
    IA_ADDRESS = 5,
    OPTION_REQUEST = 6,
    ELAPSED_TIME = 8,
    RELAY_MESSAGE = 9,
    INTERFACE_ID = 18,
    REMOTE_ID6 = 37,
    SOURCE_PORT6 = 135,
    DUID_SIZE = 4 + CONFIG_MAC_SIZE,
    SOLICIT_SIZE = 4 + (4 + DUID_SIZE) + (4 + 2) + (4 + IA_HEADER) + (4 + 2),
    HEADERS6 = 40 + 8,
};

static void put_number(base_buffer *out, size_t number, unsigned width) {
    for (; width > 0; width--) {
        base_buffer_byte(out, (uint8_t)(number >> (8 * (width - 1))));
    }
}

static uint32_t number_of(base_bytes bytes, size_t at, size_t width) {
    uint32_t number = 0;
    for (size_t i = at; i < at + width; i++) {
        number = number << 8 | bytes.data[i];
    }
    return number;
}

static void pad_to(base_buffer *out, size_t length) {
    while (out->length < length && !out->failed) {
        base_buffer_byte(out, 0);
    }
}

// `width` is that of its code and of its length. An empty one is left out.
static void put_option(base_buffer *out, unsigned width, unsigned code, base_bytes value) {
    if (value.length > 0) {
        put_number(out, code, width);
        put_number(out, value.length, width);
        base_buffer_put(out, value);
    }
}

// RFC 8357 has it empty, but Kea 2.6 and 3.0 then drop the packet. Kea reads neither byte.
static const uint8_t source_port[] = {SOURCE_PORT4, 2, 0, 0};

bool probe_ids_fit4(probe_ids ids) {
    enum { TWO_HEADERS = 4 };
    return ids.port.length + ids.switch_id.length + TWO_HEADERS + sizeof source_port <= UINT8_MAX;
}

void probe_put_agent(base_buffer *out, probe_ids ids) {
    put_option(out, 1, CIRCUIT_ID, ids.port);
    put_option(out, 1, REMOTE_ID, ids.switch_id);
}

void probe_put_remote_id6(base_buffer *out, base_bytes switch_id) {
    if (switch_id.length > 0) {
        put_number(out, ENTERPRISE, 4);
        base_buffer_put(out, switch_id);
    }
}

static void write_discover(base_buffer *out, const probe_sender *sender, probe_ids ids,
                           uint32_t transaction) {
    static const uint8_t start[] = {BOOTREQUEST, ETHERNET, CONFIG_MAC_SIZE, 1};
    static const uint8_t options[] = {99, 130,      83,           99, MESSAGE_TYPE,
                                      1,  DISCOVER, REQUEST_LIST, 1,  CIVIC_OPTION4};
    base_buffer_put(out, base_bytes_at(start, sizeof start));
    put_number(out, transaction, 4);
    pad_to(out, GIADDR_AT);
    base_buffer_put(out, base_bytes_at(sender->relay.bytes, CONFIG_IPV4_SIZE));
    base_buffer_put(out, base_bytes_at(sender->mac, CONFIG_MAC_SIZE));
    pad_to(out, COOKIE_AT);
    base_buffer_put(out, base_bytes_at(options, sizeof options));
    BASE_BUFFER(agent, UINT8_MAX);
    probe_put_agent(&agent, ids);
    if (sender->has_own_port) {
        base_buffer_put(&agent, base_bytes_at(source_port, sizeof source_port));
    }
    put_option(out, 1, AGENT, base_buffer_bytes(&agent));
    base_buffer_byte(out, END);
}

static base_bytes duid_of(base_buffer *out, const probe_sender *sender) {
    put_number(out, DUID_LL, 2);
    put_number(out, ETHERNET, 2);
    base_buffer_put(out, base_bytes_at(sender->mac, CONFIG_MAC_SIZE));
    return base_buffer_bytes(out);
}

// It has no Rapid Commit, so the answer grants nothing.
static void write_solicit(base_buffer *out, const probe_sender *sender, probe_ids ids,
                          uint32_t transaction) {
    static const uint8_t peer[CONFIG_IPV6_SIZE] = {0xfe, 0x80, [CONFIG_IPV6_SIZE - 1] = 1};
    static const uint8_t zeros[IA_HEADER] = {0};
    static const uint8_t wanted[] = {0, CIVIC_OPTION6};
    BASE_BUFFER(duid, DUID_SIZE);
    BASE_BUFFER(solicit, SOLICIT_SIZE);
    base_buffer_byte(&solicit, SOLICIT);
    put_number(&solicit, transaction, 3);
    put_option(&solicit, 2, CLIENT_ID, duid_of(&duid, sender));
    put_option(&solicit, 2, ELAPSED_TIME, base_bytes_at(zeros, 2));
    put_option(&solicit, 2, IA_NA, base_bytes_at(zeros, IA_HEADER));
    put_option(&solicit, 2, OPTION_REQUEST, base_bytes_at(wanted, sizeof wanted));

    BASE_BUFFER(remote_id, 4 + CONFIG_IDENTIFIER_MAX);
    probe_put_remote_id6(&remote_id, ids.switch_id);
    base_buffer_byte(out, RELAY_FORWARD);
    base_buffer_byte(out, 0);
    base_buffer_put(out, base_bytes_at(sender->relay.bytes, CONFIG_IPV6_SIZE));
    base_buffer_put(out, base_bytes_at(peer, sizeof peer));
    put_option(out, 2, INTERFACE_ID, ids.port);
    put_option(out, 2, REMOTE_ID6, base_buffer_bytes(&remote_id));
    put_option(out, 2, SOURCE_PORT6, base_bytes_at(zeros, sender->has_own_port ? 2 : 0));
    put_option(out, 2, RELAY_MESSAGE, base_buffer_bytes(&solicit));
}

void probe_message_write(base_buffer *out, const probe_sender *sender, probe_ids ids,
                         uint32_t transaction) {
    if (sender->relay.size == CONFIG_IPV4_SIZE) {
        write_discover(out, sender, ids, transaction);
    } else {
        write_solicit(out, sender, ids, transaction);
    }
}

size_t probe_solicit_transaction_at(size_t length) {
    return length - SOLICIT_SIZE + 1;
}

size_t probe_solicit_client_at(size_t length) {
    return length - SOLICIT_SIZE + 4 + 4 + DUID_SIZE - 1;
}

static size_t left_of(size_t limit, size_t used) {
    return limit > used ? limit - used : 0;
}

static bool read_offer(probe_answer *answer, base_buffer *payload, const probe_sender *sender,
                       base_bytes message) {
    if (message.length < OPTIONS_AT || message.data[0] != BOOTREPLY ||
        memcmp(message.data + CHADDR_AT, sender->mac, CONFIG_MAC_SIZE) != 0) {
        return false;
    }
    bool is_offer = false;
    base_bytes rest = base_bytes_after(message, OPTIONS_AT);
    while (rest.length > 0 && rest.data[0] != END) {
        uint8_t code;
        base_bytes value;
        if (rest.data[0] == PAD) {
            rest = base_bytes_after(rest, 1);
        } else if (!base_bytes_take_tlv(&rest, &code, &value)) {
            return false;
        } else if (code == CIVIC_OPTION4) {
            base_buffer_put(payload, value);
        } else if (code == MESSAGE_TYPE) {
            is_offer = value.length == 1 && value.data[0] == OFFER;
        }
    }
    answer->transaction = number_of(message, XID_AT, 4);
    answer->offered = config_prefix_of(base_bytes_at(message.data + YIADDR_AT, CONFIG_IPV4_SIZE));
    answer->spare = left_of(CONFIG_MESSAGE_SIZE_MIN, HEADERS4 + message.length);
    return is_offer;
}

// The first option with this code after a header; empty if there is none.
static base_bytes find_option6(base_bytes whole, size_t header, unsigned code) {
    base_bytes rest = base_bytes_after(whole, header);
    base_bytes head;
    base_bytes value;
    while (base_bytes_take(&rest, 4, &head) &&
           base_bytes_take(&rest, number_of(head, 2, 2), &value)) {
        if (number_of(head, 0, 2) == code) {
            return value;
        }
    }
    return base_bytes_of("");
}

static bool read_advertise(probe_answer *answer, base_buffer *payload, const probe_sender *sender,
                           base_bytes message) {
    BASE_BUFFER(duid, DUID_SIZE);
    const base_bytes inner = find_option6(message, RELAY_HEADER, RELAY_MESSAGE);
    if (inner.length < 4 || message.data[0] != RELAY_REPLY || inner.data[0] != ADVERTISE ||
        !base_bytes_equal(find_option6(inner, 4, CLIENT_ID), duid_of(&duid, sender))) {
        return false;
    }
    const base_bytes address = find_option6(find_option6(inner, 4, IA_NA), IA_HEADER, IA_ADDRESS);
    if (address.length >= CONFIG_IPV6_SIZE) {
        answer->offered = config_prefix_of(base_bytes_at(address.data, CONFIG_IPV6_SIZE));
    }
    answer->transaction = number_of(inner, 1, 3);
    answer->spare = left_of(CONFIG_MESSAGE_SIZE_MIN, HEADERS6 + message.length);
    base_buffer_put(payload, find_option6(inner, 4, CIVIC_OPTION6));
    return true;
}

bool probe_answer_read(probe_answer *answer, base_buffer *payload, const probe_sender *sender,
                       base_bytes message) {
    *answer = (probe_answer){0};
    return sender->relay.size == CONFIG_IPV4_SIZE
               ? read_offer(answer, payload, sender, message)
               : read_advertise(answer, payload, sender, message);
}
