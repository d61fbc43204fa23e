// SPDX-License-Identifier: MPL-2.0
#include "config/parameters.h"

#include "base/text.h"
#include "build_config.h"
#include "civic/position.h"

enum { RELOAD_SECONDS_MAX = 86400 };

const uint16_t config_geo_options[CONFIG_GEO_OPTION_COUNT] = {CIVIC_GEOCONF4, CIVIC_GEOLOC4,
                                                              CIVIC_GEOLOC6};

static bool set_database(config_parameters *p, const config_value *value, base_findings *findings) {
    (void)findings;
    const size_t length = value->type == CONFIG_STRING ? strlen(value->string) : 0;
    if (length == 0 || length >= sizeof p->database) {
        return false;
    }
    memcpy(p->database, value->string, length + 1);
    return true;
}

static bool set_always_send(config_parameters *p, const config_value *value,
                            base_findings *findings) {
    (void)findings;
    p->always_send = value->number > 0;
    return value->type == CONFIG_BOOLEAN;
}

static bool set_remember_ports(config_parameters *p, const config_value *value,
                               base_findings *findings) {
    (void)findings;
    p->remembers_ports = value->number > 0;
    return value->type == CONFIG_BOOLEAN;
}

static bool is_between(const config_value *value, double least, double most) {
    return value->type == CONFIG_NUMBER && value->number >= least && value->number <= most;
}

static bool set_reload_interval(config_parameters *p, const config_value *value,
                                base_findings *findings) {
    (void)findings;
    if (!is_between(value, 0, 0) && !is_between(value, 0.01, RELOAD_SECONDS_MAX)) {
        return false;
    }
    p->reload_milliseconds = (uint32_t)(value->number * 1000);
    return true;
}

static bool read_size(uint32_t *size, const config_value *value) {
    if (!is_between(value, CONFIG_MESSAGE_SIZE_MIN, UINT16_MAX)) {
        return false;
    }
    *size = (uint32_t)value->number;
    return *size >= value->number;
}

static bool set_default_size(config_parameters *p, const config_value *value,
                             base_findings *findings) {
    (void)findings;
    return read_size(&p->default_message_size, value);
}

static bool set_max_size(config_parameters *p, const config_value *value, base_findings *findings) {
    (void)findings;
    return read_size(&p->max_message_size, value);
}

static bool read_prefixes(base_buffer *list, const config_value *value, const char *what,
                          base_findings *findings) {
    list->length = 0;
    for (size_t i = 0; i < value->count; i++) {
        const char *text = value->items[i].string;
        config_prefix prefix;
        if (value->items[i].type != CONFIG_STRING ||
            !(strchr(text, '/') ? config_prefix_parse : config_address_parse)(
                text, &prefix, what, BASE_NOWHERE, findings)) {
            return false;
        }
        base_buffer_put(list, base_bytes_at(&prefix, sizeof prefix));
    }
    return value->type == CONFIG_LIST && (!list->failed || base_out_of_memory(findings));
}

static bool set_trusted_relays(config_parameters *p, const config_value *value,
                               base_findings *findings) {
    const bool ok =
        read_prefixes(&p->trusted_relays, value, "the parameter 'trusted-relays':", findings);
    const config_prefix *listed = (const config_prefix *)p->trusted_relays.data;
    p->trusts_all = false;
    for (size_t i = 0; i < p->trusted_relays.length / sizeof *listed; i++) {
        p->trusts_snooping |= listed[i].size == CONFIG_IPV4_SIZE &&
                              listed[i].bits == 8 * CONFIG_IPV4_SIZE &&
                              config_prefix_is_zero(&listed[i]);
    }
    return ok;
}

static bool set_never_send_subnets(config_parameters *p, const config_value *value,
                                   base_findings *findings) {
    return read_prefixes(&p->never_send_subnets, value,
                         "the parameter 'never-send-subnets':", findings);
}

static bool set_never_send_classes(config_parameters *p, const config_value *value,
                                   base_findings *findings) {
    for (size_t i = 0; i < value->count; i++) {
        if (value->items[i].type != CONFIG_STRING || !value->items[i].string[0]) {
            return false;
        }
        base_buffer_text(&p->never_send_classes, value->items[i].string);
        base_buffer_byte(&p->never_send_classes, '\0');
    }
    return value->type == CONFIG_LIST &&
           (!p->never_send_classes.failed || base_out_of_memory(findings));
}

static bool set_coordinates(config_parameters *p, const config_value *value,
                            base_findings *findings) {
    (void)findings;
    bool are_known = value->type == CONFIG_LIST;
    for (size_t i = 0; i < value->count; i++) {
        size_t option = 0;
        while (
            option < CONFIG_GEO_OPTION_COUNT &&
            !is_between(&value->items[i], config_geo_options[option], config_geo_options[option])) {
            option++;
        }
        if (option < CONFIG_GEO_OPTION_COUNT) {
            p->coordinates[option] = true;
        } else {
            are_known = false;
        }
    }
    return are_known;
}

static const struct {
    const char *name;
    const char *expected;
    bool (*set)(config_parameters *p, const config_value *value, base_findings *findings);
} known[] = {
    {"database", "a file's path, as a string", set_database},
    {"always-send", "true or false", set_always_send},
    {"remember-ports", "true or false", set_remember_ports},
    {"coordinates", "a list of the option codes 123, 144 and 63", set_coordinates},
    {"reload-interval", "0, or a number of seconds from 0.01 to 86400", set_reload_interval},
    {"default-message-size", "a whole number from 576 to 65535", set_default_size},
    {"max-message-size", "a whole number from 576 to 65535", set_max_size},
    {"trusted-relays", "a list of prefixes, such as [\"192.0.2.0/24\"]", set_trusted_relays},
    {"never-send-subnets", "a list of prefixes, such as [\"192.0.2.0/24\"]",
     set_never_send_subnets},
    {"never-send-classes", "a list of class names, such as [\"guests\"]", set_never_send_classes},
};

void config_parameters_default(config_parameters *parameters) {
    *parameters = (config_parameters){
        .database = CIVIC_DEFAULT_DATABASE,
        .remembers_ports = true,
        .reload_milliseconds = 1000,
        .default_message_size = CONFIG_ETHERNET_MTU,
        .max_message_size = UINT16_MAX,
        .trusts_all = true,
    };
}

bool config_parameters_set(config_parameters *parameters, const char *name,
                           const config_value *value, base_findings *findings) {
    const char *nearest = known[0].name;
    for (size_t i = 0; i < BASE_COUNT(known); i++) {
        if (strcmp(name, known[i].name) == 0) {
            return known[i].set(parameters, value, findings) ||
                   base_error(findings, BASE_NOWHERE, "the parameter '%s' must be %s", name,
                              known[i].expected);
        }
        nearest = base_text_nearer(name, nearest, known[i].name);
    }
    return base_error(findings, BASE_NOWHERE, "the parameter '%s' is unknown; the nearest is '%s'",
                      name, nearest);
}

bool config_prefixes_cover(const base_buffer *prefixes, const config_prefix *inner) {
    const config_prefix *listed = (const config_prefix *)prefixes->data;
    bool found = false;
    for (size_t i = 0; !found && i < prefixes->length / sizeof *listed; i++) {
        found = config_prefix_contains(&listed[i], inner);
    }
    return found;
}

bool config_names_include(const base_buffer *names, base_bytes name) {
    for (base_bytes rest = base_buffer_bytes(names); rest.length > 0;) {
        if (base_bytes_equal(base_bytes_take_until(&rest, '\0'), name)) {
            return true;
        }
    }
    return false;
}

bool config_parameters_trust(const config_parameters *parameters, const config_prefix *relay) {
    return parameters->trusts_all || config_prefixes_cover(&parameters->trusted_relays, relay);
}

void config_parameters_free(config_parameters *parameters) {
    base_buffer_free(&parameters->trusted_relays);
    base_buffer_free(&parameters->never_send_subnets);
    base_buffer_free(&parameters->never_send_classes);
}
