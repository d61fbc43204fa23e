// SPDX-License-Identifier: MPL-2.0
#include "base/file/json.h"
#include "cli/output/display.h"
#include "cli/servers.h"
#include "config/kea/control.h"

static void print_client(const json_t *answer) {
    static const char *const keys[] = {"ip", "mac", "switch", "port", "jack", "seen"};
    for (size_t i = 0; i < BASE_COUNT(keys); i++) {
        const char *text = base_json_text(answer, keys[i], NULL);
        if (text) {
            printf("%s:%*s%s\n", keys[i], (int)(strlen("location ") - strlen(keys[i])), "", text);
        }
    }
    if (strcmp(base_json_text(answer, "basis", ""), "lease") == 0) {
        puts("basis:    its lease");
    } else if (json_is_true(json_object_get(answer, "match"))) {
        puts("basis:    its subnet only, since it has no lease");
    } else {
        puts("basis:    none, since it has no lease");
    }
}

static cli_status run(cli_context *context) {
    json_t *answer = cli_locate_client(context, context->operands[0]);
    if (!answer) {
        return CLI_FAILED;
    }
    civic_draft draft = {0};
    civic_position position = {0};
    const char *reason = base_json_text(answer, "reason", "");
    const bool found =
        json_is_true(json_object_get(answer, "match"))
            ? config_kea_read_match(answer, &draft, &position, &context->arena, context->findings)
            : base_error(context->findings, BASE_NOWHERE, "no match: %s", reason);
    if (context->json) {
        if (found) {
            json_object_set_new(answer, "address", cli_json_address(civic_draft_address(&draft)));
            cli_json_add_position(answer, &position);
        }
        cli_messages_json(&context->messages, json_incref(answer));
    } else if (base_json_text(answer, "basis", NULL)) {
        print_client(answer);
    }
    if (found && !context->json) {
        cli_print_match(base_json_text(answer, "location", NULL),
                        json_is_true(json_object_get(answer, "nameless")), reason);
        cli_print_address(context, CLI_AS_TEXT, civic_draft_address(&draft), &position);
    }
    json_decref(answer);
    return CLI_DONE;
}

const cli_command cli_locate = {
    .name = "locate",
    .usage = "IP|MAC [--socket PATH]",
    .summary = "Ask Kea where a client is, and why",
    .example = "192.0.2.57",
    .flags = CLI_BIT(CLI_SOCKET) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_SOCKET),
    .fewest_operands = 1,
    .most_operands = 1,
    .run = run,
};
