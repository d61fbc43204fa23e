// SPDX-License-Identifier: MPL-2.0
#include "civic/hex/decode.h"
#include "base/file/input.h"
#include "civic/hex/option_text.h"
#include "civic/payload.h"
#include "cli/output/display.h"

// Hex with spaces may come as several operands.
static bool read_text(cli_context *context, base_buffer *text) {
    if (context->operand_count > 1 || strcmp(context->operands[0], "-") != 0) {
        for (size_t i = 0; i < context->operand_count; i++) {
            base_buffer_printf(text, "%s ", context->operands[i]);
        }
        return true;
    }
    base_buffer raw = {0};
    base_buffer converted = {0};
    bool ok = base_input_read("-", CIVIC_OPTION_TEXT_MAX, &raw, context->findings);
    base_bytes content = base_buffer_bytes(&raw);
    ok = ok && base_input_as_text(&content, &converted, "-", context->findings);
    base_buffer_put(text, content);
    base_buffer_free(&raw);
    base_buffer_free(&converted);
    return ok;
}

static void print(cli_context *context, const cli_display *display, civic_address address,
                  uint8_t what) {
    civic_draft merged;
    address = cli_display_select(display, address, &merged);
    if (context->json) {
        cli_messages_json(&context->messages, json_pack("{s:i, s:o}", "what", what, "address",
                                                        civic_json_address(address)));
        return;
    }
    if (what != CIVIC_WHAT_CLIENT) {
        base_warning(
            context->findings, BASE_NOWHERE,
            "'what' is %u: this is the address of %s, not of the client; encode it with --what %u",
            what, what == 0 ? "the DHCP server" : "the nearest network element", what);
    }
    cli_print_address(context, display->form, address, NULL);
}

static cli_status run(cli_context *context) {
    cli_display display;
    const cli_status status = cli_display_choose(context, CLI_AS_XML, &display);
    base_buffer text = {0};
    base_buffer payload = {0};
    civic_draft draft;
    uint8_t what;
    if (status == CLI_DONE && read_text(context, &text) &&
        (!text.failed || base_out_of_memory(context->findings)) &&
        civic_option_text_read(base_buffer_string(&text), &payload, BASE_NOWHERE,
                               context->findings) &&
        civic_payload_decode(base_buffer_bytes(&payload), &what, &draft, &context->arena,
                             BASE_NOWHERE, context->findings) &&
        context->findings->errors == 0) {
        print(context, &display, civic_draft_address(&draft), what);
    }
    base_buffer_free(&text);
    base_buffer_free(&payload);
    return status;
}

const cli_command cli_decode = {
    .name = "decode",
    .usage = "[--lang PREFS] [--format xml|pidf-lo|text] HEX|-",
    .summary = "Print the address in an option, as XML",
    .example = "2:43:41:1:2:4f:4e",
    .flags = CLI_BIT(CLI_LANG) | CLI_BIT(CLI_FORMAT) | CLI_BIT(CLI_STRICT) | CLI_BIT(CLI_JSON),
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
