// SPDX-License-Identifier: MPL-2.0
#include "civic/element.h"

#include "base/text.h"

#define NENA_NAMESPACE "urn:nena:xml:ns:pidf:nenaCivicAddr"
#define CORE(id, number, words, at)                                                                \
    [CIVIC_##id] = {.name = #id, .label = (words), .catype = (number), .level = CIVIC_LEVEL_##at}
#define EXTENSION(id, space, words, at)                                                            \
    [CIVIC_##id] = {#id, (words), CIVIC_CATYPE_EXTENSION, false, CIVIC_LEVEL_##at, (space), #id}

const civic_element civic_elements[CIVIC_ELEMENT_COUNT] = {
    [CIVIC_COUNTRY] = {.name = "country",
                       .label = "country",
                       .neutral = true,
                       .level = CIVIC_LEVEL_STREET},
    CORE(A1, 1, "state", STREET),
    CORE(A2, 2, "county", STREET),
    CORE(A3, 3, "city", STREET),
    CORE(A4, 4, "city division", STREET),
    CORE(A5, 5, "neighborhood", STREET),
    CORE(A6, 6, "street group", STREET),
    CORE(PRM, 38, "street pre-modifier", STREET),
    CORE(PRD, 16, "leading direction", STREET),
    CORE(RD, 34, "street", STREET),
    CORE(STS, 18, "street suffix", STREET),
    CORE(POD, 17, "trailing direction", STREET),
    CORE(POM, 39, "street post-modifier", STREET),
    CORE(RDSEC, 35, "road section", STREET),
    CORE(RDBR, 36, "road branch", STREET),
    CORE(RDSUBBR, 37, "road sub-branch", STREET),
    CORE(HNO, 19, "house number", STREET),
    CORE(HNS, 20, "house number suffix", STREET),
    CORE(LMK, 21, "landmark", BUILDING),
    CORE(LOC, 22, "location detail", PART),
    CORE(FLR, 27, "floor", FLOOR),
    CORE(NAM, 23, "occupant", NONE),
    CORE(PC, 24, "postcode", NONE),
    CORE(BLD, 25, "building", BUILDING),
    CORE(UNIT, 26, "unit", PART),
    CORE(ROOM, 28, "room", ROOM),
    CORE(SEAT, 33, "seat", ROOM),
    [CIVIC_PLC] = {.name = "PLC", .label = "place type", .catype = 29, .neutral = true},
    CORE(PCN, 30, "postal community", NONE),
    CORE(POBOX, 31, "post office box", NONE),
    CORE(ADDCODE, 32, "additional code", NONE),
    EXTENSION(PN, CIVIC_EXTENSION_NAMESPACE, "pole number", STREET),
    EXTENSION(MP, CIVIC_EXTENSION_NAMESPACE, "milepost", STREET),
    EXTENSION(STP, CIVIC_EXTENSION_NAMESPACE, "street type prefix", STREET),
    EXTENSION(HNP, CIVIC_EXTENSION_NAMESPACE, "house number prefix", STREET),
    EXTENSION(STPS, NENA_NAMESPACE, "street type separator", STREET),
    EXTENSION(LMKP, NENA_NAMESPACE, "landmark part", BUILDING),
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
