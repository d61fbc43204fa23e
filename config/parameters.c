// SPDX-License-Identifier: MPL-2.0
#include "config/parameters.h"

#include "base/text.h"
#include "build_config.h"

enum { RELOAD_SECONDS_MAX = 86400 };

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

static bool set_message_size(config_parameters *p, const config_value *value,
                             base_findings *findings) {
    (void)findings;
    if (!is_between(value, CONFIG_MESSAGE_SIZE_MIN, UINT16_MAX)) {
        return false;
    }
    p->default_message_size = (uint32_t)value->number;
    return p->default_message_size >= value->number;
}

static bool set_trusted_relays(config_parameters *p, const config_value *value,
                               base_findings *findings) {
    p->trusts_all = false;
    p->trusted_relays.length = 0;
    for (size_t i = 0; i < value->count; i++) {
        const char *text = value->items[i].string;
        config_prefix prefix;
        if (value->items[i].type != CONFIG_STRING ||
            !(strchr(text, '/') ? config_prefix_parse : config_address_parse)(
                text, &prefix, "the parameter 'trusted-relays':", BASE_NOWHERE, findings)) {
            return false;
        }
        base_buffer_put(&p->trusted_relays, base_bytes_at(&prefix, sizeof prefix));
    }
    return value->type == CONFIG_LIST &&
           (!p->trusted_relays.failed || base_out_of_memory(findings));
}

static const struct {
    const char *name;
    const char *expected;
    bool (*set)(config_parameters *p, const config_value *value, base_findings *findings);
} known[] = {
    {"database", "a file's path, as a string", set_database},
    {"always-send", "true or false", set_always_send},
    {"reload-interval", "0, or a number of seconds from 0.01 to 86400", set_reload_interval},
    {"default-message-size", "a whole number from 576 to 65535", set_message_size},
    {"trusted-relays", "a list of prefixes, such as [\"192.0.2.0/24\"]", set_trusted_relays},
};

void config_parameters_default(config_parameters *parameters) {
    *parameters = (config_parameters){
        .database = CIVIC_DEFAULT_DATABASE,
        .reload_milliseconds = 1000,
        .default_message_size = CONFIG_ETHERNET_MTU,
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
        if (base_text_distance(name, known[i].name) < base_text_distance(name, nearest)) {
            nearest = known[i].name;
        }
    }
    return base_error(findings, BASE_NOWHERE, "the parameter '%s' is unknown; the nearest is '%s'",
                      name, nearest);
}

bool config_parameters_trust(const config_parameters *parameters, const config_prefix *relay) {
    const config_prefix *trusted = (const config_prefix *)parameters->trusted_relays.data;
    bool found = parameters->trusts_all;
    for (size_t i = 0; !found && i < parameters->trusted_relays.length / sizeof *trusted; i++) {
        found = config_prefix_contains(&trusted[i], relay);
    }
    return found;
}

void config_parameters_free(config_parameters *parameters) {
    base_buffer_free(&parameters->trusted_relays);
}
