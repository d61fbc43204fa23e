// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/iso3166.h"

#include "base/file/input.h"
#include "base/file/json.h"
#include "base/text.h"
#include "base/tool/ascii.h"
#include "build_config.h"
#include "civic/address.h"

#include <jansson.h>

typedef enum { COUNTRIES, SUBDIVISIONS } list_kind;

enum { KEY_MAX = 4 * CIVIC_VALUE_MAX, LIST_SIZE_MAX = 16 * 1024 * 1024 };

// A subdivision that says that a country's have been read. No value has a control character.
#define LOADED "\001"

// "us" is a country, "us-" says that it has subdivisions, and "us-ma" and "us-massachusetts" are
// one.
static base_bytes make_key(base_buffer *key, const char *country, const char *subdivision) {
    key->length = 0;
    base_text_fold(key, base_bytes_at(country, strnlen(country, 2)));
    if (subdivision) {
        base_buffer_byte(key, '-');
        BASE_BUFFER(plain, KEY_MAX);
        base_ascii_spell(&plain, subdivision);
        base_text_fold(key, base_buffer_bytes(&plain));
    }
    return base_buffer_bytes(key);
}

static bool add(civic_iso3166 *iso, const char *country, const char *subdivision) {
    BASE_BUFFER(key, KEY_MAX);
    return base_map_put(&iso->codes, make_key(&key, country, subdivision), 1, NULL) != NULL;
}

static bool has(const civic_iso3166 *iso, const char *country, const char *subdivision) {
    BASE_BUFFER(key, KEY_MAX);
    return base_map_get(&iso->codes, make_key(&key, country, subdivision)) != NULL;
}

// "=usa" and "=united states" lead to the code.
static base_bytes make_name_key(base_buffer *key, base_bytes name) {
    base_buffer_byte(key, '=');
    while (name.length > 0) {
        base_text_fold(key, base_bytes_take_until(&name, '.'));
    }
    return base_buffer_bytes(key);
}

static bool add_names(civic_iso3166 *iso, const char *code, const json_t *entry) {
    static const char *const fields[] = {"alpha_2", "alpha_3", "name", "common_name",
                                         "official_name"};
    for (size_t i = 0; i < BASE_COUNT(fields); i++) {
        BASE_BUFFER(key, KEY_MAX);
        const char *name = base_json_text(entry, fields[i], NULL);
        char *kept = base_map_put(
            &iso->codes, make_name_key(&key, base_bytes_of(name ? name : code)), sizeof "US", NULL);
        if (!kept) {
            return false;
        }
        memcpy(kept, code, strnlen(code, 2));
    }
    return true;
}

// The list gives a second name in brackets: "Catalunya [Cataluña]".
static bool add_spellings(civic_iso3166 *iso, const char *code, const char *name) {
    bool ok = add(iso, code, name);
    for (base_bytes rest = base_bytes_of(name); ok && strchr(name, '[') && rest.length > 0;) {
        BASE_BUFFER(one, KEY_MAX);
        base_bytes part = base_bytes_take_until(&rest, '[');
        base_buffer_put(&one, base_bytes_trim(base_bytes_take_until(&part, ']')));
        ok = add(iso, code, base_buffer_string(&one));
    }
    return ok;
}

static bool report_unreadable(const char *path, const char *list, base_findings *findings) {
    base_warning(
        findings, base_origin_in(path, 0),
        "cannot read the list, so nothing is checked against ISO %s; install the iso-codes package",
        list);
    return false;
}

static bool load_countries(civic_iso3166 *iso, base_findings *findings) {
    static const char path[] = CIVIC_ISO_CODES_DIR "/iso_3166-1.json";
    if (iso->tried[COUNTRIES]) {
        return iso->loaded[COUNTRIES];
    }
    json_t *root = json_load_file(path, 0, NULL);
    const json_t *list = json_object_get(root, "3166-1");
    bool ok = json_array_size(list) > 0;
    for (size_t i = 0; ok && i < json_array_size(list); i++) {
        const json_t *entry = json_array_get(list, i);
        const char *code = base_json_text(entry, "alpha_2", NULL);
        ok = code && add(iso, code, NULL) && add_names(iso, code, entry);
    }
    json_decref(root);
    iso->tried[COUNTRIES] = true;
    iso->loaded[COUNTRIES] = ok || report_unreadable(path, "3166-1", findings);
    return ok;
}

// `text` starts with an entry of the list.
static bool add_subdivision(civic_iso3166 *iso, base_bytes text) {
    json_t *entry = json_loadb((const char *)text.data, text.length, JSON_DISABLE_EOF_CHECK, NULL);
    const char *code = base_json_text(entry, "code", "");
    const char *name = base_json_text(entry, "name", NULL);
    const bool ok = name && strlen(code) > 3 && add(iso, code, "") && add(iso, code, code + 3) &&
                    add_spellings(iso, code, name);
    json_decref(entry);
    return ok;
}

// Parsing the whole list would take longer than a small import, so only the entries in which
// the country's code stands are.
static bool add_subdivisions(civic_iso3166 *iso, const char *country) {
    const base_bytes list = base_buffer_bytes(&iso->subdivisions);
    BASE_BUFFER(mark, sizeof "\"US-");
    base_buffer_printf(&mark, "\"%.2s-", country);
    base_bytes rest = list;
    bool ok = true;
    for (const uint8_t *found;
         ok && (found = memmem(rest.data, rest.length, mark.data, mark.length));) {
        const size_t at = (size_t)(found - list.data);
        const uint8_t *start = memrchr(list.data, '{', at);
        ok = start && add_subdivision(iso, base_bytes_after(list, (size_t)(start - list.data)));
        rest = base_bytes_after(list, at + 1);
    }
    return ok;
}

static bool load_subdivisions(civic_iso3166 *iso, const char *country, base_findings *findings) {
    static const char path[] = CIVIC_ISO_CODES_DIR "/iso_3166-2.json";
    if (iso->tried[SUBDIVISIONS] && (!iso->loaded[SUBDIVISIONS] || has(iso, country, LOADED))) {
        return iso->loaded[SUBDIVISIONS];
    }
    const bool ok =
        (iso->tried[SUBDIVISIONS] ||
         base_input_read(path, LIST_SIZE_MAX, &iso->subdivisions, &(base_findings){0})) &&
        iso->subdivisions.length > 0 && add_subdivisions(iso, country) && add(iso, country, LOADED);
    iso->tried[SUBDIVISIONS] = true;
    iso->loaded[SUBDIVISIONS] = ok || report_unreadable(path, "3166-2", findings);
    return ok;
}

bool civic_iso3166_has_country(civic_iso3166 *iso, const char *country, base_findings *findings) {
    return !load_countries(iso, findings) || has(iso, country, NULL);
}

const char *civic_iso3166_country_named(civic_iso3166 *iso, base_bytes name,
                                        base_findings *findings) {
    BASE_BUFFER(key, KEY_MAX);
    make_name_key(&key, name);
    return !key.failed && load_countries(iso, findings)
               ? base_map_get(&iso->codes, base_buffer_bytes(&key))
               : NULL;
}

const char *civic_iso3166_meant(const char *country) {
    static const char *const slips[][2] = {{"UK", "GB"}, {"EN", "GB"}, {"EL", "GR"}, {"JA", "JP"},
                                           {"KO", "KR"}, {"DA", "DK"}, {"ZH", "CN"}, {"SP", "ES"}};
    for (size_t i = 0; i < BASE_COUNT(slips); i++) {
        if (strcmp(country, slips[i][0]) == 0) {
            return slips[i][1];
        }
    }
    return NULL;
}

bool civic_iso3166_has_subdivision(civic_iso3166 *iso, const char *country, const char *value,
                                   base_findings *findings) {
    return !load_subdivisions(iso, country, findings) || has(iso, country, value) ||
           !has(iso, country, "");
}

void civic_iso3166_free(civic_iso3166 *iso) {
    base_map_free(&iso->codes);
    base_buffer_free(&iso->subdivisions);
}
