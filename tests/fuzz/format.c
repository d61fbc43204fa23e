// SPDX-License-Identifier: MPL-2.0
// Switch formats, and lists of ports. The input is "format\nbytes". A label that a format reads off
// the wire must, when an operator types it, be that same port or be refused.
#include "sheet/port_list.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    base_findings findings = checked_findings();
    base_arena arena = {0};
    base_bytes sent = base_bytes_at(data, size);
    config_switch device = {.name = base_bytes_of("sw")};
    device.format_text = base_arena_string(&arena, base_bytes_take_until(&sent, '\n'));
    device.format = config_format_compile(device.format_text, &arena, BASE_NOWHERE, &findings);
    REQUIRE((device.format != NULL) == (findings.errors == 0));
    config_label label;
    if (device.format && !device.format->next &&
        config_format_read(device.format, sent, sent, &label)) {
        uint8_t keys[2][CONFIG_LABEL_KEY_MAX];
        const base_bytes typed =
            config_format_key(device.format, config_label_bytes(&label), keys[0]);
        REQUIRE(typed.length == 0 || device.format->label.count > 1 ||
                base_bytes_equal(typed, config_label_key(config_label_bytes(&label), keys[1])));
    }
    if (device.format && sent.length <= CONFIG_IDENTIFIER_MAX) {
        base_buffer labels = {0};
        const bool ok = sheet_port_list_expand(&labels, &device, sent, BASE_NOWHERE, &findings);
        REQUIRE(ok == (findings.errors == 0));
        base_buffer_free(&labels);
        sheet_port_list_kind(sent);
    }
    base_arena_free(&arena);
    return 0;
}
