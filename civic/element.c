// SPDX-License-Identifier: MPL-2.0
#include "civic/element.h"

#include "base/text.h"

#define NENA_NAMESPACE "urn:nena:xml:ns:pidf:nenaCivicAddr"
#define CORE(id, number, words) [CIVIC_##id] = {.name = #id, .label = (words), .catype = (number)}
#define EXTENSION(id, space, words)                                                                \
    [CIVIC_##id] = {#id, (words), CIVIC_CATYPE_EXTENSION, false, (space), #id}

const civic_element civic_elements[CIVIC_ELEMENT_COUNT] = {
    [CIVIC_COUNTRY] = {.name = "country", .label = "country", .neutral = true},
    CORE(A1, 1, "state"),
    CORE(A2, 2, "county"),
    CORE(A3, 3, "city"),
    CORE(A4, 4, "city division"),
    CORE(A5, 5, "neighborhood"),
    CORE(A6, 6, "street group"),
    CORE(PRM, 38, "street pre-modifier"),
    CORE(PRD, 16, "leading direction"),
    CORE(RD, 34, "street"),
    CORE(STS, 18, "street suffix"),
    CORE(POD, 17, "trailing direction"),
    CORE(POM, 39, "street post-modifier"),
    CORE(RDSEC, 35, "road section"),
    CORE(RDBR, 36, "road branch"),
    CORE(RDSUBBR, 37, "road sub-branch"),
    CORE(HNO, 19, "house number"),
    CORE(HNS, 20, "house number suffix"),
    CORE(LMK, 21, "landmark"),
    CORE(LOC, 22, "location detail"),
    CORE(FLR, 27, "floor"),
    CORE(NAM, 23, "occupant"),
    CORE(PC, 24, "postcode"),
    CORE(BLD, 25, "building"),
    CORE(UNIT, 26, "unit"),
    CORE(ROOM, 28, "room"),
    CORE(SEAT, 33, "seat"),
    [CIVIC_PLC] = {.name = "PLC", .label = "place type", .catype = 29, .neutral = true},
    CORE(PCN, 30, "postal community"),
    CORE(POBOX, 31, "post office box"),
    CORE(ADDCODE, 32, "additional code"),
    EXTENSION(PN, CIVIC_EXTENSION_NAMESPACE, "pole number"),
    EXTENSION(MP, CIVIC_EXTENSION_NAMESPACE, "milepost"),
    EXTENSION(STP, CIVIC_EXTENSION_NAMESPACE, "street type prefix"),
    EXTENSION(HNP, CIVIC_EXTENSION_NAMESPACE, "house number prefix"),
    EXTENSION(STPS, NENA_NAMESPACE, "street type separator"),
    EXTENSION(LMKP, NENA_NAMESPACE, "landmark part"),
};

const civic_element *civic_element_listed(base_bytes name) {
    for (size_t id = 0; name.length > 0 && id < CIVIC_ELEMENT_COUNT; id++) {
        const char *listed = civic_elements[id].name;
        if ((uint8_t)listed[0] == name.data[0] && base_bytes_equal(base_bytes_of(listed), name)) {
            return &civic_elements[id];
        }
    }
    return NULL;
}

// A space would end the namespace early in the payload (RFC 6848 section 3.2).
static bool is_extension_namespace(base_bytes uri, base_arena *arena) {
    static const char *const taken[] = {"", CIVIC_NAMESPACE, "http://www.w3.org/2000/xmlns/",
                                        "http://www.w3.org/XML/1998/namespace"};
    for (size_t i = 0; i < BASE_COUNT(taken); i++) {
        if (base_bytes_equal(uri, base_bytes_of(taken[i]))) {
            return false;
        }
    }
    const char *problem;
    const char *clean = base_text_clean(uri, arena, &problem);
    return clean && !strchr(clean, ' ') && base_bytes_equal(uri, base_bytes_of(clean));
}

const civic_element *civic_element_extension(base_bytes uri, base_bytes local, base_arena *arena) {
    const civic_element *listed = civic_element_listed(local);
    if (listed && listed->uri && base_bytes_equal(uri, base_bytes_of(listed->uri))) {
        return listed;
    }
    BASE_BUFFER(name, UINT8_MAX);
    base_buffer_byte(&name, '{');
    base_buffer_put(&name, uri);
    base_buffer_byte(&name, '}');
    base_buffer_put(&name, local);
    if (name.failed || !is_extension_namespace(uri, arena) || !base_text_is_xml_name(local)) {
        return NULL;
    }
    const civic_element element = {
        .name = base_arena_string(arena, base_buffer_bytes(&name)),
        .label = "",
        .catype = CIVIC_CATYPE_EXTENSION,
        .uri = base_arena_string(arena, uri),
        .local = base_arena_string(arena, local),
    };
    return base_arena_copy(arena, &element, sizeof element);
}

const civic_element *civic_element_named(base_bytes name, base_arena *arena) {
    if (name.length == 0 || name.data[0] != '{') {
        return civic_element_listed(name);
    }
    const uint8_t *brace = memrchr(name.data, '}', name.length);
    if (!brace) {
        return NULL;
    }
    const size_t end = (size_t)(brace - name.data);
    return civic_element_extension(base_bytes_at(name.data + 1, end - 1),
                                   base_bytes_after(name, end + 1), arena);
}
