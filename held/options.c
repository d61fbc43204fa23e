// SPDX-License-Identifier: MPL-2.0
#include "held/options.h"

#include "base/file/input.h"

const char held_usage[] =
    "Usage: kea-civic-held --listen ADDRESS:PORT --socket PATH...\n"
    "                      (--cert FILE --key FILE | --plain) [--user NAME]\n"
    "                      [--call-server PREFIX]... [--password-file FILE]\n"
    "                      [--not-locatable PREFIX]... [--uri-base URL --uri-key FILE] [--page]\n"
    "Tells phones and call servers over HELD (RFC 5985) where Kea knows a caller to be.\n"
    "See man kea-civic-held.\n";

static bool parse_listen(held_options *options, base_findings *findings) {
    const char *colon = strrchr(options->listen, ':');
    const size_t length = colon ? (size_t)(colon - options->listen) : 0;
    const bool bracketed = length > 2 && options->listen[0] == '[' && colon[-1] == ']';
    const size_t bracket = bracketed ? 1 : 0;
    BASE_BUFFER(host, CONFIG_PREFIX_TEXT_MAX);
    base_buffer_put(&host, base_bytes_at(options->listen + bracket, length - 2 * bracket));
    uint32_t port = 0;
    const bool ok = colon && base_bytes_number(base_bytes_of(colon + 1), UINT16_MAX, &port) &&
                    port > 0 &&
                    config_address_parse(base_buffer_string(&host), &options->address, "",
                                         BASE_NOWHERE, &(base_findings){0}) &&
                    bracketed == (options->address.size == CONFIG_IPV6_SIZE);
    options->port = (uint16_t)port;
    return ok || base_error(findings, BASE_NOWHERE,
                            "--listen '%s' is no address with a port; write 192.0.2.1:443, or "
                            "[::]:443 for all addresses",
                            options->listen);
}

static bool add_prefix(held_prefixes *prefixes, const char *flag, const char *text,
                       base_findings *findings) {
    if (prefixes->count == HELD_PREFIXES_MAX) {
        return base_error(findings, BASE_NOWHERE,
                          "%s is given more than %d times; use shorter prefixes", flag,
                          HELD_PREFIXES_MAX);
    }
    return (strchr(text, '/') ? config_prefix_parse : config_address_parse)(
        text, &prefixes->items[prefixes->count++], flag, BASE_NOWHERE, findings);
}

static bool set_flag(held_options *options, base_bytes name, const char *value,
                     base_findings *findings) {
    const struct {
        const char *name;
        const char **text; // Neither this nor the next for --socket.
        held_prefixes *prefixes;
    } flags[] = {
        {"--listen", &options->listen, NULL},
        {"--socket", NULL, NULL},
        {"--cert", &options->certificate, NULL},
        {"--key", &options->key, NULL},
        {"--user", &options->user, NULL},
        {"--password-file", &options->password_file, NULL},
        {"--uri-base", &options->uri_base, NULL},
        {"--uri-key", &options->uri_key_file, NULL},
        {"--call-server", NULL, &options->call_servers},
        {"--not-locatable", NULL, &options->not_locatable},
    };
    for (size_t i = 0; i < BASE_COUNT(flags); i++) {
        if (!base_bytes_equal(name, base_bytes_of(flags[i].name))) {
            continue;
        }
        if (!value || !value[0]) {
            return base_error(findings, BASE_NOWHERE, "%s needs a value; see --help",
                              flags[i].name);
        }
        if (flags[i].prefixes) {
            return add_prefix(flags[i].prefixes, flags[i].name, value, findings);
        }
        if (flags[i].text ? *flags[i].text != NULL : options->socket_count == HELD_SOCKETS_MAX) {
            return base_error(findings, BASE_NOWHERE, "%s is given too often; the limit is %d",
                              flags[i].name, flags[i].text ? 1 : HELD_SOCKETS_MAX);
        }
        *(flags[i].text ? flags[i].text : &options->sockets[options->socket_count++]) = value;
        return true;
    }
    return base_error(findings, BASE_NOWHERE, "'%.*s' is no flag; see --help", (int)name.length,
                      (const char *)name.data);
}

// It goes into XML and into SIP headers as it is.
static bool is_uri_base(const char *url) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~:/[]";
    const char *host = strstr(url, "://");
    return (strncmp(url, "https://", 8) == 0 || strncmp(url, "http://", 7) == 0) && host[3] &&
           host[3] != '/' && !url[strspn(url, plain)] && strlen(url) <= UINT8_MAX;
}

// NULL if the flags go together.
static const char *conflict_in(const held_options *options, bool is_plain) {
    if (!options->listen || options->socket_count == 0) {
        return "give --listen, and Kea's control socket with --socket";
    }
    if (is_plain ? options->certificate || options->key : !options->certificate || !options->key) {
        return "give either --cert and --key, or --plain to do without TLS";
    }
    if (options->password_file && options->call_servers.count == 0) {
        return "only call servers are asked for the password; name them with --call-server";
    }
    if (!options->uri_base != !options->uri_key_file) {
        return "--uri-base and --uri-key go together; make the key with 'openssl rand -hex 32'";
    }
    if (options->uri_base && !is_uri_base(options->uri_base)) {
        return "--uri-base is how others reach this server, without a query; write "
               "https://lis.example.com";
    }
    return NULL;
}

bool held_options_parse(held_options *options, char *const arguments[], base_findings *findings) {
    bool is_plain = false;
    for (char *const *at = arguments; *at; at++) {
        const base_bytes name = base_bytes_at(*at, strcspn(*at, "="));
        const char *joined = strchr(*at, '=');
        if (strcmp(*at, "--plain") == 0) {
            is_plain = true;
        } else if (strcmp(*at, "--page") == 0) {
            options->has_page = true;
        } else if (!set_flag(options, name, joined ? joined + 1 : at[1], findings)) {
            return false;
        } else if (!joined) {
            at++;
        }
    }
    const char *conflict = conflict_in(options, is_plain);
    return conflict ? base_error(findings, BASE_NOWHERE, "%s", conflict)
                    : parse_listen(options, findings);
}

static bool take_password(held_options *options, base_bytes line, base_findings *findings) {
    if (line.length == 0 || line.length > HELD_PASSWORD_MAX || memchr(line.data, 0, line.length)) {
        return base_error(
            findings, base_origin_in(options->password_file, 1),
            "there is no password of 1 to %d bytes; write it on the first line, in UTF-8",
            HELD_PASSWORD_MAX);
    }
    memcpy(options->password, line.data, line.length);
    return true;
}

static bool take_uri_key(held_options *options, base_bytes line, base_findings *findings) {
    BASE_BUFFER(key, HELD_URI_KEY_SIZE);
    if (!base_buffer_unhex(&key, line) || key.failed || key.length != HELD_URI_KEY_SIZE) {
        return base_error(findings, base_origin_in(options->uri_key_file, 1),
                          "the key is not %d bytes in hex; make one with 'openssl rand -hex %d'",
                          HELD_URI_KEY_SIZE, HELD_URI_KEY_SIZE);
    }
    memcpy(options->uri_key, key.data, key.length);
    return true;
}

static bool read_first_line(held_options *options, const char *file,
                            bool (*take)(held_options *options, base_bytes line,
                                         base_findings *findings),
                            base_findings *findings) {
    enum { FILE_MAX = 4096 };
    if (!file) {
        return true;
    }
    base_buffer content = {0};
    bool ok = base_input_read(file, FILE_MAX, &content, findings);
    base_bytes rest = base_buffer_bytes(&content);
    base_input_take_mark(&rest);
    ok = ok && take(options, base_bytes_trim(base_bytes_take_until(&rest, '\n')), findings);
    base_buffer_free(&content);
    return ok;
}

bool held_options_read_secrets(held_options *options, base_findings *findings) {
    return read_first_line(options, options->password_file, take_password, findings) &&
           read_first_line(options, options->uri_key_file, take_uri_key, findings);
}

bool held_prefixes_contain(const held_prefixes *prefixes, const config_prefix *address) {
    for (size_t i = 0; i < prefixes->count; i++) {
        if (config_prefix_contains(&prefixes->items[i], address)) {
            return true;
        }
    }
    return false;
}
