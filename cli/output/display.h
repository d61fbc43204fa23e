// SPDX-License-Identifier: MPL-2.0
// Addresses and payloads as the tool prints them.
#pragma once

#include "civic/json/address.h"
#include "civic/rules/preference.h"
#include "cli/command.h"

typedef enum { CLI_AS_TEXT, CLI_AS_XML, CLI_AS_PIDF_LO } cli_form;

// How --format and --lang want an address shown.
typedef struct {
    cli_form form;
    bool merges;
    civic_preferences preferences;
} cli_display;

cli_status cli_display_choose(cli_context *context, cli_form usual, cli_display *display);

// The address as it is to be shown; `draft` may hold it.
civic_address cli_display_select(const cli_display *display, civic_address address,
                                 civic_draft *draft);

// `position` may be NULL.
void cli_print_address(cli_context *context, cli_form form, civic_address address,
                       const civic_position *position);

// Prints which location has won, and why.
void cli_print_match(const char *name, bool is_nameless, const char *reason);

// Appends the address's first rendition as one line.
void cli_summarise_address(base_buffer *out, civic_address address);

void cli_print_hex(base_bytes payload);
json_t *cli_json_hex(base_bytes payload);
