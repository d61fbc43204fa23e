// SPDX-License-Identifier: MPL-2.0
// The command line of kea-civic-held.
#pragma once

#include "config/prefix.h"

enum {
    HELD_SOCKETS_MAX = 8,
    HELD_PREFIXES_MAX = 256,
    HELD_PASSWORD_MAX = 255,
    HELD_URI_KEY_SIZE = 32
};

typedef struct {
    config_prefix items[HELD_PREFIXES_MAX];
    size_t count;
} held_prefixes;

typedef struct {
    const char *listen;
    config_prefix address;
    uint16_t port;
    const char *sockets[HELD_SOCKETS_MAX];
    size_t socket_count;
    const char *certificate; // NULL with --plain.
    const char *key;
    const char *user; // NULL for the default.
    const char *password_file;
    char password[HELD_PASSWORD_MAX + 1]; // Empty for none.
    const char *uri_base;                 // NULL if no location URIs are given.
    const char *uri_key_file;
    uint8_t uri_key[HELD_URI_KEY_SIZE];
    bool has_page;
    held_prefixes call_servers;
    held_prefixes not_locatable;
} held_options;

extern const char held_usage[];

// Fills the zeroed `options` from the arguments after the program's name. They end with NULL.
bool held_options_parse(held_options *options, char *const arguments[], base_findings *findings);

// Reads the files of the password and of the URIs' key, where they are given.
bool held_options_read_secrets(held_options *options, base_findings *findings);

bool held_prefixes_contain(const held_prefixes *prefixes, const config_prefix *address);
