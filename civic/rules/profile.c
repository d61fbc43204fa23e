// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/profile.h"

#include "base/file/input.h"
#include "base/text.h"
#include "build_config.h"
#include "civic/built_in_profiles.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum { MATCH_STEPS_MAX = 100000 };

typedef enum { UNCONSIDERED, REQUIRED, RECOMMENDED, OPTIONAL, FORBIDDEN } usage;

// A test of a value. It has one of `values`, `pattern` and `needs`.
typedef struct rule {
    struct rule *next;
    const char *values; // Each between two bars.
    pcre2_code *pattern;
    const civic_element *needs;
    const char *advice;
} rule;

typedef struct {
    usage use;
    const civic_element *unless; // Its presence excuses this element's absence.
    rule *rules;
} consideration;

struct civic_profile {
    const char *name;
    consideration elements[CIVIC_ELEMENT_COUNT];
    pcre2_match_data *match;
    pcre2_match_context *limits;
    base_arena arena;
};

typedef struct {
    civic_profile *profile;
    base_origin origin;
    base_findings *findings;
    rule *last; // What an "advice" line speaks of.
} parser;

static bool is(base_bytes word, const char *expected) {
    return base_bytes_equal(word, base_bytes_of(expected));
}

static base_bytes take_word(base_bytes *line) {
    return base_bytes_take_until(line, ' ');
}

static const civic_element *take_element(const parser *p, base_bytes *line) {
    const base_bytes word = take_word(line);
    const civic_element *element = civic_element_listed(word);
    if (!element) {
        base_error(p->findings, p->origin, "'%.*s' is no element; write a name such as A1 or HNO",
                   (int)word.length, (const char *)word.data);
    }
    return element;
}

static void parse_usage(const parser *p, usage use, base_bytes line) {
    const uint8_t *excuse = memmem(line.data, line.length, " unless ", strlen(" unless "));
    const civic_element *unless = NULL;
    if (excuse) {
        base_bytes rest = base_bytes_after(line, (size_t)(excuse - line.data) + strlen(" unless "));
        line.length = (size_t)(excuse - line.data);
        unless = take_element(p, &rest);
        if (rest.length > 0 || use > RECOMMENDED) {
            base_error(
                p->findings, p->origin,
                "'unless' takes one element, after 'required' or 'recommended'; correct the line");
        }
    }
    do {
        const civic_element *element = take_element(p, &line);
        consideration *c = element ? &p->profile->elements[element - civic_elements] : NULL;
        if (c && c->use != UNCONSIDERED) {
            base_error(p->findings, p->origin, "%s is considered twice; name it in one line only",
                       element->name);
        } else if (c) {
            c->use = use;
            c->unless = unless;
        }
    } while (line.length > 0);
}

static const char *parse_values(base_bytes line, base_arena *arena) {
    base_buffer list = {0};
    base_buffer_byte(&list, '|');
    while (line.length > 0) {
        base_buffer_put(&list, base_bytes_trim(base_bytes_take_until(&line, '|')));
        base_buffer_byte(&list, '|');
    }
    arena->failed |= list.failed;
    const char *values = base_arena_string(arena, base_buffer_bytes(&list));
    base_buffer_free(&list);
    return values;
}

static pcre2_code *parse_pattern(const parser *p, base_bytes line) {
    int error;
    PCRE2_SIZE offset;
    pcre2_code *pattern =
        pcre2_compile(line.data, line.length, PCRE2_UTF | PCRE2_ANCHORED | PCRE2_ENDANCHORED,
                      &error, &offset, NULL);
    if (!pattern) {
        PCRE2_UCHAR message[128];
        pcre2_get_error_message(error, message, sizeof message);
        base_error(p->findings, p->origin,
                   "the pattern is bad at its character %zu: %s; correct it", offset + 1,
                   (const char *)message);
    }
    return pattern;
}

static void parse_rule(parser *p, base_bytes keyword, base_bytes line) {
    const civic_element *element = take_element(p, &line);
    rule *added = base_arena_copy(&p->profile->arena, &(rule){0}, sizeof *added);
    p->last = added;
    if (!element || !added) {
        return;
    }
    rule **end = &p->profile->elements[element - civic_elements].rules;
    while (*end) {
        end = &(*end)->next;
    }
    *end = added;
    if (line.length == 0) {
        base_error(p->findings, p->origin, "nothing follows %s; complete the line", element->name);
    } else if (is(keyword, "values")) {
        added->values = parse_values(line, &p->profile->arena);
    } else if (is(keyword, "pattern")) {
        added->pattern = parse_pattern(p, line);
    } else if ((added->needs = take_element(p, &line)) && line.length > 0) {
        base_error(p->findings, p->origin,
                   "'needs' takes two elements; write a line for each pair");
    }
}

static void parse_line(parser *p, base_bytes raw) {
    static const char *const usages[] = {[REQUIRED] = "required",
                                         [RECOMMENDED] = "recommended",
                                         [OPTIONAL] = "optional",
                                         [FORBIDDEN] = "forbidden"};
    const char *problem;
    const char *clean = base_text_clean(raw, &p->profile->arena, &problem);
    if (!clean) {
        base_error(p->findings, p->origin, "the line %s; type it again", problem);
        return;
    }
    base_bytes line = base_bytes_of(clean);
    const base_bytes keyword = take_word(&line);
    for (usage use = REQUIRED; use <= FORBIDDEN; use++) {
        if (is(keyword, usages[use])) {
            parse_usage(p, use, line);
            return;
        }
    }
    if (is(keyword, "values") || is(keyword, "pattern") || is(keyword, "needs")) {
        parse_rule(p, keyword, line);
    } else if (is(keyword, "advice") && p->last) {
        p->last->advice = (const char *)line.data;
    } else if (clean[0] && clean[0] != '#') {
        base_error(p->findings, p->origin,
                   "a line cannot start with '%.*s' here; use required, recommended, optional, "
                   "forbidden, values, pattern or needs, and advice after one of the last three",
                   (int)keyword.length, (const char *)keyword.data);
    }
}

// RFC 5774 section 3 asks for a word on every element.
static void check_all_considered(const parser *p) {
    BASE_BUFFER(missing, BASE_MESSAGE_MAX);
    for (size_t id = 0; id < CIVIC_CORE_COUNT; id++) {
        if (p->profile->elements[id].use == UNCONSIDERED) {
            base_buffer_printf(&missing, " %s", civic_elements[id].name);
        }
    }
    if (missing.length > 0) {
        base_error(p->findings, base_origin_in(p->origin.file, 0),
                   "the profile leaves unconsidered:%s; list each as required, recommended, "
                   "optional or forbidden",
                   base_buffer_string(&missing));
    }
}

civic_profile *civic_profile_parse(base_bytes content, const char *name, base_findings *findings) {
    const size_t errors = findings->errors;
    civic_profile *profile = calloc(1, sizeof *profile);
    if (!profile) {
        base_out_of_memory(findings);
        return NULL;
    }
    profile->name = base_arena_string(&profile->arena, base_bytes_of(name));
    profile->match = pcre2_match_data_create(1, NULL);
    profile->limits = pcre2_match_context_create(NULL);
    base_buffer storage = {0};
    if (base_input_as_text(&content, &storage, name, findings)) {
        parser p = {profile, base_origin_in(name, 0), findings, NULL};
        const bool has_lf = content.length > 0 && memchr(content.data, '\n', content.length);
        while (content.length > 0) {
            p.origin.line++;
            parse_line(&p, base_bytes_take_until(&content, has_lf ? '\n' : '\r'));
        }
        check_all_considered(&p);
    }
    base_buffer_free(&storage);
    if (profile->arena.failed || !profile->match || !profile->limits) {
        base_out_of_memory(findings);
    }
    if (findings->errors > errors) {
        civic_profile_free(profile);
        return NULL;
    }
    pcre2_set_match_limit(profile->limits, MATCH_STEPS_MAX);
    return profile;
}

civic_profile *civic_profile_load(const char *path, base_findings *findings) {
    base_buffer content = {0};
    civic_profile *profile = base_input_read(path, CIVIC_PROFILE_SIZE_MAX, &content, findings)
                                 ? civic_profile_parse(base_buffer_bytes(&content), path, findings)
                                 : NULL;
    base_buffer_free(&content);
    return profile;
}

civic_profile *civic_profile_for(const char *country, base_findings *findings) {
    const char *const folders[] = {getenv("KEA_CIVIC_PROFILES"), CIVIC_PROFILE_DIR};
    const char small[] = {(char)(country[0] | 0x20), (char)(country[1] | 0x20), '\0'};
    if (folders[0] && folders[0][0] && access(folders[0], X_OK) != 0) {
        base_error(findings, base_origin_in(folders[0], 0),
                   "cannot read this folder of profiles: %s; correct KEA_CIVIC_PROFILES",
                   strerror(errno));
        return NULL;
    }
    for (size_t i = 0; i < 2 * BASE_COUNT(folders); i++) {
        const char *folder = folders[i / 2];
        if (folder && folder[0]) {
            BASE_BUFFER(path, PATH_MAX);
            base_buffer_printf(&path, "%s/%s.profile", folder, i % 2 == 0 ? country : small);
            if (access(base_buffer_string(&path), F_OK) == 0) {
                return civic_profile_load(base_buffer_string(&path), findings);
            }
        }
    }
    for (size_t i = 0; i < BASE_COUNT(built_in); i++) {
        if (strcmp(built_in[i].name, country) == 0) {
            return civic_profile_parse(base_bytes_of(built_in[i].text), country, findings);
        }
    }
    return NULL;
}

bool civic_profile_constrains(const civic_profile *profile, civic_element_id id) {
    for (const rule *r = profile->elements[id].rules; r; r = r->next) {
        if (!r->needs) {
            return true;
        }
    }
    return false;
}

static bool passes(civic_profile *profile, const rule *r, const char *value) {
    if (r->pattern) {
        return pcre2_match(r->pattern, (PCRE2_SPTR)value, PCRE2_ZERO_TERMINATED, 0, 0,
                           profile->match, profile->limits) >= 0;
    }
    BASE_BUFFER(barred, CIVIC_VALUE_MAX + 2);
    base_buffer_byte(&barred, '|');
    base_buffer_text(&barred, value);
    base_buffer_byte(&barred, '|');
    return !strchr(value, '|') && strstr(r->values, base_buffer_string(&barred));
}

void civic_profile_check_field(civic_profile *profile, const civic_field *field,
                               civic_address address, base_origin origin, base_findings *findings) {
    const char *name = field->element->name;
    if (!civic_element_is_listed(field->element)) {
        return;
    }
    const consideration *c = &profile->elements[field->element - civic_elements];
    if (c->use == FORBIDDEN) {
        base_error(findings, origin,
                   "%s is forbidden by the profile %s; move its value to an element that is "
                   "allowed, or use --profile none",
                   name, profile->name);
        return;
    }
    for (const rule *r = c->rules; r; r = r->next) {
        if (r->needs && !civic_address_find(address, r->needs, NULL)) {
            base_warning(findings, origin, "%s needs %s by the profile %s; %s", name,
                         r->needs->name, profile->name, r->advice ? r->advice : "add it");
        } else if (!r->needs && !passes(profile, r, field->value)) {
            const bool lists = r->values && !r->advice;
            const char *usual_advice = lists ? "choose among " : "check the value";
            base_warning(findings, origin, "%s '%s' does not fit the profile %s; %s%.300s", name,
                         field->value, profile->name, r->advice ? r->advice : usual_advice,
                         lists ? r->values : "");
        }
    }
}

void civic_profile_check_complete(const civic_profile *profile, civic_address address,
                                  base_origin origin, base_findings *findings) {
    for (size_t id = 0; id < CIVIC_ELEMENT_COUNT; id++) {
        const consideration *c = &profile->elements[id];
        if ((c->use != REQUIRED && c->use != RECOMMENDED) ||
            civic_address_find(address, &civic_elements[id], NULL) ||
            (c->unless && civic_address_find(address, c->unless, NULL))) {
            continue;
        }
        if (c->use == REQUIRED) {
            base_error(findings, origin, "%s is required by the profile %s; add it",
                       civic_elements[id].name, profile->name);
        } else {
            base_warning(findings, origin, "%s is recommended by the profile %s; add it",
                         civic_elements[id].name, profile->name);
        }
    }
}

void civic_profile_free(civic_profile *profile) {
    if (!profile) {
        return;
    }
    for (size_t id = 0; id < CIVIC_ELEMENT_COUNT; id++) {
        for (const rule *r = profile->elements[id].rules; r; r = r->next) {
            pcre2_code_free(r->pattern);
        }
    }
    pcre2_match_data_free(profile->match);
    pcre2_match_context_free(profile->limits);
    base_arena_free(&profile->arena);
    free(profile);
}
