// SPDX-License-Identifier: MPL-2.0
#include "probe/perfdhcp.h"

#include "build_config.h"
#include "civic/payload.h"

// A gentle load, to be raised by hand: a rate, a number of clients, and seconds.
#define LOAD "-r 100 -R 100 -p 5 -W 1000000"

static void put_start(base_buffer *out, const char *flags, const config_prefix *source) {
    base_buffer_printf(out, "perfdhcp %s -l ", flags);
    config_address_format(out, source);
    base_buffer_text(out, " " LOAD);
}

static void put_hex_flag(base_buffer *out, const char *flag, base_bytes value) {
    if (value.length > 0) {
        base_buffer_printf(out, " %s,", flag);
        base_buffer_hex(out, value);
    }
}

// An older perfdhcp cannot add options to its relay layer, and none can name a link other than its
// own address. So it gets the whole message, and stops at the Advertise.
static void put_with_template(base_buffer *out, const probe_sender *sender,
                              const config_prefix *source, probe_ids ids) {
    BASE_BUFFER(message, PROBE_MESSAGE_MAX);
    probe_message_write(&message, sender, ids, 0);
    base_buffer_text(out, "solicit=$(mktemp) && echo ");
    base_buffer_hex(out, base_buffer_bytes(&message));
    base_buffer_text(out, " >\"$solicit\" && ");
    put_start(out, "-6 -A 1 -i", source);
    base_buffer_printf(out, " -T \"$solicit\" -X %zu -O %zu",
                       probe_solicit_transaction_at(message.length),
                       probe_solicit_client_at(message.length));
}

void probe_put_perfdhcp(base_buffer *out, const config_prefix *server, const probe_sender *sender,
                        const config_prefix *source, probe_ids ids) {
    BASE_BUFFER(value, PROBE_MESSAGE_MAX);
    if (server->size == CONFIG_IPV4_SIZE) {
        put_start(out, "-4", &sender->relay);
        probe_put_agent(&value, ids);
        base_buffer_printf(out, " -o 55,%02x", CIVIC_OPTION4);
        put_hex_flag(out, "-o 82", base_buffer_bytes(&value));
    } else if (CIVIC_PERFDHCP_HAS_RELAY_OPTIONS &&
               base_bytes_equal(config_prefix_key(source), config_prefix_key(&sender->relay))) {
        put_start(out, "-6 -A 1", source);
        probe_put_remote_id6(&value, ids.switch_id);
        base_buffer_printf(out, " -o 6,%04x", CIVIC_OPTION6);
        put_hex_flag(out, "--or 18", ids.port);
        put_hex_flag(out, "--or 37", base_buffer_bytes(&value));
    } else {
        put_with_template(out, sender, source, ids);
    }
    base_buffer_byte(out, ' ');
    config_address_format(out, server);
}
