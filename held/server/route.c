// SPDX-License-Identifier: MPL-2.0
#include "held/server/route.h"

#include <strings.h>

enum { METHOD_NOT_ALLOWED = 405, NOT_ACCEPTABLE = 406, TOKEN_DIGITS_MIN = 48, BEST_QUALITY = 1000 };

const char *const held_media_types[HELD_FORM_COUNT] = {
    [HELD_AS_HELD] = "application/held+xml",
    [HELD_AS_PIDF] = "application/pidf+xml",
    [HELD_AS_JSON] = "application/json",
    [HELD_AS_HTML] = "text/html",
};

// In thousandths, from the parameters after a media type.
static unsigned quality_of(base_bytes parameters) {
    while (parameters.length > 0) {
        base_bytes value = base_bytes_trim(base_bytes_take_until(&parameters, ';'));
        if (base_bytes_equal(base_bytes_take_until(&value, '='), base_bytes_of("q")) &&
            base_bytes_equal(base_bytes_take_until(&value, '.'), base_bytes_of("0"))) {
            unsigned quality = 0;
            value = base_bytes_take_digits(&value);
            for (size_t i = 0; i < 3; i++) {
                quality = 10 * quality + (i < value.length ? (unsigned)(value.data[i] - '0') : 0);
            }
            return quality;
        }
    }
    return BEST_QUALITY;
}

// RFC 9110 section 12.5.1. Of two types of one quality, one that is named beats a wildcard.
static unsigned score_of(const char *accept, const char *type) {
    unsigned by_wildcard = 0;
    for (base_bytes rest = base_bytes_of(accept ? accept : "*/*"); rest.length > 0;) {
        base_bytes parameters = base_bytes_take_until(&rest, ',');
        const base_bytes range = base_bytes_trim(base_bytes_take_until(&parameters, ';'));
        const unsigned score = 2 * quality_of(parameters);
        const bool is_wildcard = range.length > 0 && range.data[range.length - 1] == '*';
        if (range.length == strlen(type) &&
            strncasecmp((const char *)range.data, type, range.length) == 0) {
            return score > 0 ? score + 1 : 0;
        }
        if (is_wildcard && (range.data[0] == '*' ||
                            strncasecmp((const char *)range.data, type, range.length - 1) == 0)) {
            by_wildcard = score;
        }
    }
    return by_wildcard;
}

// Of the forms from `first` to `last`; the first on a tie. HELD_FORM_COUNT if none is accepted.
static held_form negotiate(const char *accept, held_form first, held_form last) {
    held_form best = HELD_FORM_COUNT;
    unsigned best_score = 0;
    for (held_form form = first; form <= last; form++) {
        const unsigned score = score_of(accept, held_media_types[form]);
        if (score > best_score) {
            best = form;
            best_score = score;
        }
    }
    return best;
}

static bool has_long_hex(const char *path) {
    size_t run = 0;
    for (; *path && run < TOKEN_DIGITS_MIN; path++) {
        run = strchr("0123456789abcdefABCDEF", *path) ? run + 1 : 0;
    }
    return run == TOKEN_DIGITS_MIN;
}

static bool is_below_base(const char *path, const held_options *options) {
    const char *own = options->uri_base ? strchr(strstr(options->uri_base, "://") + 3, '/') : NULL;
    size_t length = own ? strlen(own) : 0;
    while (length > 0 && own[length - 1] == '/') {
        length--;
    }
    return length > 0 && strncmp(path, own, length) == 0 && path[length] == '/' && path[length + 1];
}

// A damaged URI must not pass for a request about the asker, even on a server without a key.
static bool is_reference(const char *path, const held_options *options) {
    return strcasestr(path, "location-uri") || has_long_hex(path) || is_below_base(path, options);
}

// Any XML will do: a phone must not go without its location for a header.
static bool is_xml_exchange(const held_head *head) {
    return head->content_type && strcasestr(head->content_type, "xml") &&
           (!head->accept || strcasestr(head->accept, "xml") || strstr(head->accept, "/*"));
}

held_route held_route_find(const held_head *head, const held_options *options) {
    const bool is_get = strcmp(head->method, "GET") == 0;
    held_route route = {.has_body = strcmp(head->method, "POST") == 0};
    if (is_reference(head->path, options) && (is_get || route.has_body)) {
        route.purpose = HELD_FOR_REFERENCE;
        route.form = negotiate(head->accept, HELD_AS_HELD, HELD_AS_PIDF) == HELD_AS_PIDF
                         ? HELD_AS_PIDF
                         : HELD_AS_HELD;
    } else if (is_get && strcmp(head->path, "/locate") == 0) {
        route.purpose = HELD_FOR_LOCATE;
        route.form =
            negotiate(head->accept, HELD_AS_PIDF, options->has_page ? HELD_AS_HTML : HELD_AS_JSON);
    } else if (is_get && strcmp(head->path, "/") == 0 && options->has_page) {
        route.purpose = HELD_FOR_PAGE;
        route.form = HELD_AS_HTML;
    } else if (!route.has_body) {
        route.refusal = METHOD_NOT_ALLOWED;
    }
    if (route.form == HELD_FORM_COUNT || (route.has_body && !is_xml_exchange(head))) {
        route.refusal = NOT_ACCEPTABLE;
    }
    return route;
}

const char *held_route_token(const char *path) {
    const char *mark = strstr(path, HELD_URI_MARK);
    return mark ? mark + strlen(HELD_URI_MARK) : "";
}

// The page's search box sends "client", which is either.
void held_route_add_parameter(held_request *request, const char *key, const char *value) {
    BASE_BUFFER(trimmed, CONFIG_PREFIX_TEXT_MAX);
    base_buffer_put(&trimmed, base_bytes_trim(base_bytes_of(value ? value : "")));
    const char *text = trimmed.failed ? "?" : base_buffer_string(&trimmed);
    uint8_t mac[CONFIG_MAC_SIZE + 1];
    const bool is_either = strcmp(key, "client") == 0;
    const bool is_mac =
        is_either ? config_mac_read(base_bytes_of(text), mac) : strcmp(key, "mac") == 0;
    if (!is_either && !is_mac && strcmp(key, "ip") != 0) {
        request->fault = "the query has an unknown parameter; give ip or mac";
    } else if (text[0] && is_mac) {
        held_request_add_mac(request, text);
    } else if (text[0]) {
        held_request_add_address(request, text);
    }
}
