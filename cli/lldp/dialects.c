// SPDX-License-Identifier: MPL-2.0
#include "cli/lldp/dialects.h"

#include <inttypes.h>

#define UNTESTED                                                                                   \
    "No switch has run these commands. Review them, and try one port first.\n"                     \
    "It has no positions, since there is no setting for them here.\n"
#define LLDPD_TLV "lldp custom-tlv"
#define MED_LOCATION "oui 00,12,bb subtype 3"

enum { TLV_PAYLOAD_MAX = 255 };

// lldpd's own commands for a location lack elements and corrupt long values, so the TLV is given
// whole.
static void put_tlv(base_buffer *out, const cli_lldp_port *port, const char *verb, uint8_t format,
                    base_bytes data) {
    enum { CIVIC = 2 };
    base_buffer_printf(out, "configure%s%s " LLDPD_TLV " %s " MED_LOCATION " oui-info %02x",
                       port->name ? " ports " : "", port->name ? port->name : "", verb, format);
    if (format == CIVIC) {
        base_buffer_printf(out, ",%02zx", data.length);
    }
    for (size_t i = 0; i < data.length; i++) {
        base_buffer_printf(out, ",%02x", data.data[i]);
    }
    base_buffer_byte(out, '\n');
}

static void start_lldpd(base_buffer *out) {
    base_buffer_text(out, "unconfigure " LLDPD_TLV " " MED_LOCATION "\n");
}

static void write_lldpd(base_buffer *out, const cli_lldp_port *port) {
    enum { COORDINATES = 1, CIVIC, ELIN };
    put_tlv(out, port, "replace", CIVIC, port->payload);
    if (port->position->has_point) {
        uint8_t point[CIVIC_GEO_SIZE];
        civic_position_encode(point, port->position, CIVIC_GEOCONF4);
        put_tlv(out, port, "add", COORDINATES, base_bytes_at(point, sizeof point));
    }
    if (port->position->elin[0]) {
        put_tlv(out, port, "add", ELIN, base_bytes_of(port->position->elin));
    }
}

static void put_word(base_buffer *out, const char *value) {
    base_buffer_printf(
        out,
        value[strspn(value, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-./")]
            ? " \"%s\""
            : " %s",
        value);
}

static const char *const cisco_keywords[CIVIC_CORE_COUNT] = {
    [CIVIC_COUNTRY] = "country",
    [CIVIC_A1] = "state",
    [CIVIC_A2] = "county",
    [CIVIC_A3] = "city",
    [CIVIC_RD] = "primary-road-name",
    [CIVIC_HNO] = "number",
    [CIVIC_BLD] = "building",
    [CIVIC_FLR] = "floor",
    [CIVIC_UNIT] = "unit",
    [CIVIC_ROOM] = "room",
    [CIVIC_LOC] = "additional-location-information",
    [CIVIC_LMK] = "landmark",
    [CIVIC_NAM] = "name",
    [CIVIC_PC] = "postal-code",
};

static bool cisco_carries(const civic_element *element) {
    return !element->uri && cisco_keywords[element - civic_elements];
}

static void write_cisco(base_buffer *out, const cli_lldp_port *port) {
    const char *elin = port->position->elin;
    BASE_BUFFER(name, 32);
    base_buffer_printf(&name, "civic-%016" PRIx64, port->id);
    const char *id = base_buffer_string(&name);
    if (port->is_first) {
        base_buffer_printf(out, "location civic-location identifier %s\n", id);
        for (size_t i = 0; i < port->address.count; i++) {
            base_buffer_printf(out, " %s",
                               cisco_keywords[port->address.fields[i].element - civic_elements]);
            put_word(out, port->address.fields[i].value);
            base_buffer_byte(out, '\n');
        }
    }
    if (port->is_first && elin[0]) {
        base_buffer_printf(out, "location elin-location %s identifier %s\n", elin, id);
    }
    const char *start = port->name ? "" : "! ";
    base_buffer_printf(out, "%sinterface %s\n%s location civic-location-id %s\n", start,
                       port->name ? port->name : "PORT", start, id);
    if (elin[0]) {
        base_buffer_printf(out, "%s location elin-location-id %s\n", start, id);
    }
}

static void remove_cisco(base_buffer *out, const char *name) {
    base_buffer_printf(
        out, "interface %s\n no location civic-location-id\n no location elin-location-id\n", name);
}

static void start_junos_line(base_buffer *out, const cli_lldp_port *port) {
    base_buffer_printf(out, "%sset protocols lldp-med interface %s location ",
                       port->name ? "" : "# ", port->name ? port->name : "PORT");
}

// A port takes an address or an ELIN, and not both.
static void write_junos(base_buffer *out, const cli_lldp_port *port) {
    start_junos_line(out, port);
    base_buffer_printf(out, "civic-based what %u\n", port->what);
    for (size_t i = 0; i < port->address.count; i++) {
        const civic_field *field = &port->address.fields[i];
        start_junos_line(out, port);
        if (civic_element_is(field->element, CIVIC_COUNTRY)) {
            base_buffer_printf(out, "civic-based country-code %s\n", field->value);
        } else {
            base_buffer_printf(out, "civic-based ca-type %u ca-value \"%s\"\n",
                               field->element->catype, field->value);
        }
    }
}

static void write_aruba(base_buffer *out, const cli_lldp_port *port) {
    base_buffer_printf(out, "%slldp config %s medPortLocation civic-addr %s %u",
                       port->name ? "" : "; ", port->name ? port->name : "PORT",
                       civic_address_value(port->address, CIVIC_COUNTRY), port->what);
    for (size_t i = 0; i < port->address.count; i++) {
        const civic_field *field = &port->address.fields[i];
        if (!civic_element_is(field->element, CIVIC_COUNTRY)) {
            base_buffer_printf(out, " %u", field->element->catype);
            put_word(out, field->value);
        }
    }
    base_buffer_byte(out, '\n');
}

static void write_extreme(base_buffer *out, const cli_lldp_port *port) {
    base_buffer_printf(out,
                       "%sconfigure lldp ports %s advertise vendor-specific med "
                       "location-identification civic-based",
                       port->name ? "" : "# ", port->name ? port->name : "PORT");
    for (size_t i = 0; i < port->payload.length; i++) {
        base_buffer_printf(out, "%c%02x", i == 0 ? ' ' : ':', port->payload.data[i]);
    }
    base_buffer_byte(out, '\n');
}

static const cli_lldp_dialect dialects[] = {
    {.name = "lldpd",
     .comment = "#",
     .advice = "For lldpcli -c, or for /etc/lldpd.d/. It replaces all earlier locations.\n",
     .is_exact = true,
     .has_default = true,
     .has_elin = true,
     .payload_max = TLV_PAYLOAD_MAX,
     .start = start_lldpd,
     .write = write_lldpd},
    {.name = "cisco",
     .comment = "!",
     .advice = UNTESTED "Remove the locations of ports that are no longer listed.\n",
     .has_elin = true,
     .payload_max = 250,
     .value_max = 250,
     .is_ascii = true,
     .carries = cisco_carries,
     .write = write_cisco,
     .remove = remove_cisco},
    {.name = "junos",
     .comment = "#",
     .advice =
         UNTESTED "Remove the switch's earlier locations first: a port may keep old values.\n",
     .payload_max = TLV_PAYLOAD_MAX,
     .value_max = 248,
     .write = write_junos},
    {.name = "aruba",
     .comment = ";",
     .advice = UNTESTED "Remove the locations of ports that are no longer listed.\n",
     .payload_max = 75,
     .value_max = 75,
     .write = write_aruba},
    {.name = "extreme",
     .comment = "#",
     .advice = UNTESTED
     "Each value is the payload of DHCP's option 99. The switch may want a length byte "
     "before it.\n",
     .is_exact = true,
     .payload_max = TLV_PAYLOAD_MAX,
     .write = write_extreme},
};

const cli_lldp_dialect *cli_lldp_dialect_named(const char *name) {
    for (size_t i = 0; i < BASE_COUNT(dialects); i++) {
        if (base_string_same(name, dialects[i].name)) {
            return &dialects[i];
        }
    }
    return NULL;
}
