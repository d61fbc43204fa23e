// SPDX-License-Identifier: MPL-2.0
#include "config/kea/hook_check.h"

#include "base/file/json.h"
#include "base/text.h"
#include "base/tool/forwarder.h"
#include "build_config.h"
#include "config/parameters.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

#define LIBRARY "libdhcp_civic.so"

typedef struct {
    const char *path;
    const char *database;
    base_findings *findings;
} config_file;

static config_value value_of(const json_t *json) {
    if (json_is_boolean(json)) {
        return (config_value){.type = CONFIG_BOOLEAN, .number = json_is_true(json) ? 1 : 0};
    }
    if (json_is_number(json)) {
        return (config_value){.type = CONFIG_NUMBER, .number = json_number_value(json)};
    }
    if (json_is_string(json)) {
        return (config_value){.type = CONFIG_STRING, .string = json_string_value(json)};
    }
    return (config_value){.type = json_is_array(json) ? CONFIG_LIST : CONFIG_OTHER,
                          .count = json_array_size(json)};
}

static void read_parameters(config_parameters *parameters, json_t *given, config_file *file) {
    base_forwarder forwarder = {.to = file->findings,
                                .origin = base_origin_in(file->path, 0),
                                .introduce = base_introduce_with_text,
                                .subject = "the hook would not load: "};
    base_findings *findings = base_forwarder_start(&forwarder);
    if (given && !json_is_object(given)) {
        base_error(findings, BASE_NOWHERE, "'parameters' must be a map");
    }
    const char *name;
    json_t *json;
    json_object_foreach (given, name, json) {
        config_value value = value_of(json);
        config_value *items = calloc(value.count + 1, sizeof *items);
        if (!items) {
            base_out_of_memory(file->findings);
            return;
        }
        for (size_t i = 0; i < value.count; i++) {
            items[i] = value_of(json_array_get(json, i));
        }
        value.items = items;
        config_parameters_set(parameters, name, &value, findings);
        free(items);
    }
}

static void check_database(const char *served, const char *checked, const config_file *file) {
    struct stat first;
    struct stat second;
    if (stat(served, &first) != 0) {
        if (strcmp(served, CIVIC_DEFAULT_DATABASE) != 0) {
            base_warning(file->findings, base_origin_in(file->path, 0),
                         "the hook's database %s cannot be read: %s; correct the path", served,
                         strerror(errno));
        }
    } else if (stat(checked, &second) == 0 &&
               (first.st_dev != second.st_dev || first.st_ino != second.st_ino)) {
        base_notice(file->findings, base_origin_in(file->path, 0),
                    "the hook serves %s, which is not the file being checked; give that with --db",
                    served);
    }
}

static bool is_in_hooks_folder(const char *library) {
    const char *given = getenv("KEA_HOOKS_PATH");
    const char *slash = strrchr(library, '/');
    const base_bytes folder = base_bytes_of(given ? given : CIVIC_HOOKS_DIR);
    return !slash || base_bytes_equal(base_bytes_at(library, (size_t)(slash - library)), folder);
}

static void check_library(const char *library, const config_file *file) {
    // From 2.6.3, a bare name is looked up in Kea's hooks folder.
    const bool is_standard =
        strcmp(library, LIBRARY) == 0 || strcmp(library, CIVIC_HOOKS_DIR "/" LIBRARY) == 0;
    struct stat status;
    if (!is_standard && (stat(library, &status) != 0 || !S_ISREG(status.st_mode))) {
        base_error(
            file->findings, base_origin_in(file->path, 0),
            "the hook would not load: there is no file %s; it is installed as " CIVIC_HOOKS_DIR
            "/" LIBRARY,
            library);
    } else if (CIVIC_KEA_HAS_ONE_HOOKS_DIR && !is_in_hooks_folder(library)) {
        base_error(file->findings, base_origin_in(file->path, 0),
                   "the hook would not load: %s is outside Kea's hooks folder; install it "
                   "as " CIVIC_HOOKS_DIR "/" LIBRARY
                   ", or set KEA_HOOKS_PATH here as it is for Kea",
                   library);
    }
}

static void check_entry(const config_kea *kea, const json_t *entry, config_file *file) {
    config_parameters parameters;
    config_parameters_default(&parameters);
    read_parameters(&parameters, json_object_get(entry, "parameters"), file);
    check_database(parameters.database, file->database, file);
    for (base_bytes rest = base_buffer_bytes(&parameters.never_send_classes); rest.length > 0;) {
        const base_bytes name = base_bytes_take_until(&rest, '\0');
        if (!config_kea_has_class(kea, name)) {
            base_warning(
                file->findings, base_origin_in(file->path, 0),
                "never-send-classes names '%s', which the file does not define; correct it",
                (const char *)name.data);
        }
    }
    config_parameters_free(&parameters);
}

bool config_kea_is_our_hook(const json_t *entry) {
    enum { SLIPS_MAX = 2 };
    const char *library = base_json_text(entry, "library", "");
    const char *name = strrchr(library, '/') ? strrchr(library, '/') + 1 : library;
    return strstr(name, "civic") || base_text_distance(name, LIBRARY) <= SLIPS_MAX;
}

static void check_server(void *context, const config_kea *kea, const json_t *server) {
    config_file *file = context;
    const base_origin origin = base_origin_in(file->path, 0);
    const json_t *entries = json_object_get(server, "hooks-libraries");
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        if (config_kea_is_our_hook(entry)) {
            check_library(base_json_text(entry, "library", ""), file);
            check_entry(kea, entry, file);
            count++;
        }
    }
    if (count > 1) {
        base_error(file->findings, origin,
                   "the hook would not load: it is listed twice in hooks-libraries; keep one");
    } else if (count == 0 && (entries || json_object_get(server, "interfaces-config"))) {
        base_warning(
            file->findings, origin,
            "hooks-libraries lacks " LIBRARY ", so no address is sent; add it, and until "
            "then set cache-max-age to 0 and a finite valid-lifetime, so that clients that "
            "move are noticed");
    }
}

bool config_kea_check(config_kea *kea, const char *path, const char *database,
                      base_findings *findings) {
    return config_kea_read(kea, path, check_server, &(config_file){path, database, findings},
                           findings);
}
