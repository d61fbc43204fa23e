// SPDX-License-Identifier: MPL-2.0
#include "base/file/input.h"
#include "civic/payload.h"
#include "civic/xml/xml.h"
#include "cli/output/display.h"

static cli_status run(cli_context *context) {
    base_findings *findings = context->findings;
    base_origin origin = base_origin_in(context->operands[0], 0);
    base_buffer content = {0};
    civic_draft draft;
    uint8_t what;
    BASE_BUFFER(payload, CIVIC_PAYLOAD_MAX);
    if (cli_what(context, &what) && cli_start_checker(context) &&
        base_input_read(origin.file, CIVIC_XML_SIZE_MAX, &content, findings) &&
        civic_xml_read(base_buffer_bytes(&content), cli_option(context, CLI_REPAIR), &draft, NULL,
                       &context->arena, &origin, findings) &&
        civic_payload_encode(&payload, civic_draft_address(&draft), what, origin, findings)) {
        civic_check(&context->checker, civic_draft_address(&draft), true, origin, findings);
    }
    if (findings->errors == 0) {
        cli_print_hex(base_buffer_bytes(&payload));
    }
    base_buffer_free(&content);
    return CLI_DONE;
}

const cli_command cli_encode = {
    .name = "encode",
    .usage = "[--repair] [--what N] FILE",
    .summary = "Print the option's payload for an XML file, in hex",
    .example = "library.xml",
    .flags = CLI_BIT(CLI_REPAIR) | CLI_BIT(CLI_STRICT) | CLI_BIT(CLI_PROFILE) | CLI_BIT(CLI_WHAT),
    .fewest_operands = 1,
    .most_operands = 1,
    .run = run,
};
