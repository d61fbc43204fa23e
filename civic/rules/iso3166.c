// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/iso3166.h"

#include "base/file/json.h"
#include "base/text.h"
#include "base/tool/ascii.h"
#include "build_config.h"
#include "civic/address.h"

#include <jansson.h>

typedef enum { COUNTRIES, SUBDIVISIONS } list_kind;

enum { KEY_MAX = 4 * CIVIC_VALUE_MAX };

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

static bool add_entry(civic_iso3166 *iso, list_kind kind, const json_t *entry) {
    const char *code = base_json_text(entry, kind == COUNTRIES ? "alpha_2" : "code", NULL);
    const char *name = base_json_text(entry, "name", NULL);
    if (!code || !name || kind == COUNTRIES) {
        return code && name && add(iso, code, NULL) && add_names(iso, code, entry);
    }
    return strlen(code) > 3 && add(iso, code, "") && add(iso, code, code + 3) &&
           add_spellings(iso, code, name);
}

static bool load(civic_iso3166 *iso, list_kind kind, base_findings *findings) {
    static const char *const paths[] = {CIVIC_ISO_CODES_DIR "/iso_3166-1.json",
                                        CIVIC_ISO_CODES_DIR "/iso_3166-2.json"};
    static const char *const names[] = {"3166-1", "3166-2"};
    if (iso->tried[kind]) {
        return iso->loaded[kind];
    }
    json_t *root = json_load_file(paths[kind], 0, NULL);
    const json_t *list = json_object_get(root, names[kind]);
    bool ok = json_array_size(list) > 0;
    for (size_t i = 0; ok && i < json_array_size(list); i++) {
        ok = add_entry(iso, kind, json_array_get(list, i));
    }
    json_decref(root);
    if (!ok) {
        base_warning(findings, base_origin_in(paths[kind], 0),
                     "cannot read the list, so nothing is checked against ISO %s; install the "
                     "iso-codes package",
                     names[kind]);
    }
    iso->tried[kind] = true;
    iso->loaded[kind] = ok;
    return ok;
}

bool civic_iso3166_has_country(civic_iso3166 *iso, const char *country, base_findings *findings) {
    return !load(iso, COUNTRIES, findings) || has(iso, country, NULL);
}

const char *civic_iso3166_country_named(civic_iso3166 *iso, base_bytes name,
                                        base_findings *findings) {
    BASE_BUFFER(key, KEY_MAX);
    make_name_key(&key, name);
    return !key.failed && load(iso, COUNTRIES, findings)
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
    return !load(iso, SUBDIVISIONS, findings) || has(iso, country, value) || !has(iso, country, "");
}

void civic_iso3166_free(civic_iso3166 *iso) {
    base_map_free(&iso->codes);
}
