// SPDX-License-Identifier: MPL-2.0
#include "cli/output/display.h"

#include "civic/payload.h"
#include "civic/rules/austria.h"
#include "civic/rules/fields.h"
#include "civic/xml/xml.h"

cli_status cli_display_choose(cli_context *context, cli_form usual, cli_display *display) {
    static const char *const names[] = {
        [CLI_AS_TEXT] = "text", [CLI_AS_XML] = "xml", [CLI_AS_PIDF_LO] = "pidf-lo"};
    const char *format = cli_option(context, CLI_FORMAT);
    const char *lang = cli_option(context, CLI_LANG);
    if (format && context->json) {
        return cli_misuse(context, "give --format or --json, not both");
    }
    size_t form = format ? 0 : usual;
    while (format && form < BASE_COUNT(names) && strcmp(format, names[form]) != 0) {
        form++;
    }
    if (form == BASE_COUNT(names)) {
        return cli_misuse(context, "--format takes text, xml or pidf-lo");
    }
    display->form = (cli_form)form;
    display->merges = lang != NULL;
    if (lang && !civic_preferences_parse(lang, &display->preferences)) {
        return cli_misuse(context,
                          "--lang takes languages with optional weights, such as 'de, en;q=0.5'");
    }
    return CLI_DONE;
}

civic_address cli_display_select(const cli_display *display, civic_address address,
                                 civic_draft *draft) {
    if (!display->merges) {
        return address;
    }
    civic_draft_prefer(draft, address, &display->preferences);
    return civic_draft_address(draft);
}

static void put_value(base_buffer *out, const civic_field *field, civic_address address) {
    const char *country = civic_address_value(address, CIVIC_COUNTRY);
    if (civic_element_is(field->element, CIVIC_HNO) && country && strcmp(country, "AT") == 0) {
        civic_austria_house_number(out, field->value);
    } else {
        base_buffer_text(out, field->value);
    }
}

static void print_field(const civic_field *field, civic_address address) {
    BASE_BUFFER(value, 2 * CIVIC_VALUE_MAX);
    put_value(&value, field, address);
    const char *label =
        civic_element_is(field->element, CIVIC_COUNTRY) ? "" : field->element->label;
    printf("  %-8s %-*s %s\n", field->element->name,
           civic_element_is_listed(field->element) ? 20 : 0, label, base_buffer_string(&value));
}

static void print_text(civic_address address) {
    for (civic_address rest = address; rest.count > 0;) {
        const civic_address rendition = civic_address_take_language(&rest);
        const civic_field *ordered[CIVIC_FIELDS_MAX];
        const size_t count = civic_address_in_schema_order(rendition, ordered);
        if (rendition.fields[0].lang[0]) {
            printf("  [%s]\n", rendition.fields[0].lang);
        }
        for (size_t i = 0; i < count; i++) {
            print_field(ordered[i], address);
        }
    }
}

void cli_print_address(cli_context *context, cli_form form, civic_address address,
                       const civic_position *position) {
    if (form == CLI_AS_TEXT) {
        print_text(address);
        for (civic_position_part part = 0; position && part < CIVIC_POSITION_PARTS; part++) {
            char text[CIVIC_POSITION_TEXT_MAX];
            if (civic_position_spell(position, part, text)) {
                printf("  %-29s %s\n", civic_position_names[part], text);
            }
        }
        return;
    }
    base_buffer xml = {0};
    if (civic_xml_write(&xml, address, (civic_xml_extras){.position = position},
                        form == CLI_AS_XML ? CIVIC_XML_SHORTEST : CIVIC_XML_PIDF_LO)) {
        fputs(base_buffer_string(&xml), stdout);
    } else {
        base_out_of_memory(context->findings);
    }
    base_buffer_free(&xml);
}

void cli_print_match(const char *name, bool is_nameless, const char *reason) {
    const char *nameless = name ? "nameless, in " : "nameless";
    printf("location: %s%s\nreason:   %s\n", is_nameless ? nameless : "", name ? name : "", reason);
}

void cli_summarise_address(base_buffer *out, civic_address address) {
    // Each line is one phrase; those that hold only a number or code say what it is.
    static const struct {
        civic_element_id first, last;
        bool labelled;
    } phrases[] = {
        {CIVIC_COUNTRY, CIVIC_COUNTRY, false}, {CIVIC_A1, CIVIC_A1, false},
        {CIVIC_A3, CIVIC_A3, false},           {CIVIC_A6, CIVIC_HNS, false},
        {CIVIC_BLD, CIVIC_BLD, false},         {CIVIC_FLR, CIVIC_FLR, true},
        {CIVIC_UNIT, CIVIC_UNIT, true},        {CIVIC_ROOM, CIVIC_ROOM, true},
        {CIVIC_SEAT, CIVIC_SEAT, true},        {CIVIC_LOC, CIVIC_LOC, false},
    };
    const size_t start = out->length;
    for (size_t i = 0; i < BASE_COUNT(phrases); i++) {
        const char *separator = out->length > start ? ", " : "";
        for (size_t id = phrases[i].first; id <= phrases[i].last; id++) {
            const civic_field *field = civic_address_find(address, &civic_elements[id], NULL);
            if (field) {
                base_buffer_text(out, separator);
                base_buffer_text(out, phrases[i].labelled ? field->element->label : "");
                base_buffer_text(out, phrases[i].labelled ? " " : "");
                put_value(out, field, address);
                separator = " ";
            }
        }
    }
}

void cli_print_hex(base_bytes payload) {
    for (size_t i = 0; i < payload.length; i++) {
        printf("%02x", payload.data[i]);
    }
    putchar('\n');
}

json_t *cli_json_hex(base_bytes payload) {
    base_buffer hex = {0};
    base_buffer_hex(&hex, payload);
    json_t *string = hex.failed ? NULL : json_string(base_buffer_string(&hex));
    base_buffer_free(&hex);
    return string;
}
