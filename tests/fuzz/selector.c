// SPDX-License-Identifier: MPL-2.0
// The parts of selectors, language preferences and hook parameters, as they are typed.
#include "config/selector.h"
#include "civic/rules/preference.h"
#include "config/parameters.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    base_findings findings = checked_findings();
    base_arena arena = {0};
    const char *text = base_arena_string(&arena, base_bytes_at(data, size));
    for (config_part part = 0; part < CONFIG_PART_COUNT; part++) {
        BASE_BUFFER(value, CONFIG_IDENTIFIER_MAX);
        BASE_BUFFER(spelling, CONFIG_VALUE_TEXT_MAX);
        BASE_BUFFER(again, CONFIG_IDENTIFIER_MAX);
        if (config_part_parse(&value, part, text, BASE_NOWHERE, &findings)) {
            config_part_format(&spelling, part, base_buffer_bytes(&value));
            REQUIRE(config_part_parse(&again, part, base_buffer_string(&spelling), BASE_NOWHERE,
                                      &findings));
            REQUIRE(base_bytes_equal(base_buffer_bytes(&value), base_buffer_bytes(&again)));
        }
    }
    civic_preferences preferences;
    if (civic_preferences_parse(text, &preferences)) {
        const civic_field cities[] = {
            {.element = &civic_elements[CIVIC_A3], .lang = "de-AT", .value = "Wien"},
            {.element = &civic_elements[CIVIC_A3], .lang = "en", .value = "Vienna"}};
        civic_draft chosen;
        civic_draft_prefer(&chosen, (civic_address){.fields = cities, .count = BASE_COUNT(cities)},
                           &preferences);
        REQUIRE(chosen.count == 1);
    }
    config_parameters parameters;
    const config_value item = {.type = CONFIG_STRING, .string = text};
    config_parameters_default(&parameters);
    config_parameters_set(&parameters, text, &item, &findings);
    config_parameters_set(&parameters, "trusted-relays",
                          &(config_value){.type = CONFIG_LIST, .items = &item, .count = 1},
                          &findings);
    config_parameters_free(&parameters);
    base_arena_free(&arena);
    return 0;
}
