// SPDX-License-Identifier: MPL-2.0
// The parts of selectors, language preferences and hook parameters, as they are typed.
#include "config/selector.h"
#include "config/parameters.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    civic_findings findings = checked_findings();
    civic_arena arena = {0};
    const char *text = civic_arena_string(&arena, civic_bytes_at(data, size));
    for (config_part part = 0; part < CONFIG_PART_COUNT; part++) {
        CIVIC_BUFFER(value, CONFIG_IDENTIFIER_MAX);
        CIVIC_BUFFER(spelling, CONFIG_VALUE_TEXT_MAX);
        CIVIC_BUFFER(again, CONFIG_IDENTIFIER_MAX);
        if (config_part_parse(&value, part, text, CIVIC_NOWHERE, &findings)) {
            config_part_format(&spelling, part, civic_buffer_bytes(&value));
            REQUIRE(config_part_parse(&again, part, civic_buffer_string(&spelling), CIVIC_NOWHERE,
                                      &findings));
            REQUIRE(civic_bytes_equal(civic_buffer_bytes(&value), civic_buffer_bytes(&again)));
        }
    }
    civic_preferences preferences;
    if (civic_preferences_parse(text, &preferences)) {
        REQUIRE(civic_preferences_weigh(&preferences, "de-AT") >= -1);
    }
    config_parameters parameters;
    const config_value item = {.type = CONFIG_STRING, .string = text};
    config_parameters_default(&parameters);
    config_parameters_set(&parameters, text, &item, &findings);
    config_parameters_set(&parameters, "trusted-relays",
                          &(config_value){.type = CONFIG_LIST, .items = &item, .count = 1},
                          &findings);
    config_parameters_free(&parameters);
    civic_arena_free(&arena);
    return 0;
}
