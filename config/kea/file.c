// SPDX-License-Identifier: MPL-2.0
#include "config/kea/file.h"

#include "base/file/json.h"
#include "config/kea/dialect.h"

static bool add_subnets(const json_t *list, const char *path, base_buffer *subnets,
                        base_findings *findings) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        const char *text = base_json_text(item, "subnet", NULL);
        config_kea_subnet subnet = {.id = (uint32_t)json_integer_value(json_object_get(item, "id")),
                                    .file = path};
        // Unlike a binding, Kea's subnet may have host bits set.
        base_findings quiet = {0};
        config_prefix_parse(text ? text : "", &subnet.prefix, "", BASE_NOWHERE, &quiet);
        if (subnet.prefix.size == 0) {
            return base_error(findings, base_origin_in(path, 0),
                              "subnet '%s' is no prefix; check the file with Kea's -t",
                              text ? text : "");
        }
        base_buffer_put(subnets, base_bytes_at(&subnet, sizeof subnet));
    }
    return !subnets->failed || base_out_of_memory(findings);
}

static bool add_classes(config_kea *kea, const json_t *scope) {
    const json_t *list = json_object_get(scope, "client-classes");
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        const char *name =
            json_string_value(json_is_object(item) ? json_object_get(item, "name") : item);
        ok = !name || base_map_put(&kea->classes, base_bytes_of(name), 1, NULL);
    }
    return ok;
}

// A scope is the server, a shared network or a subnet.
// NOLINTNEXTLINE(misc-no-recursion): no deeper than the JSON, which Jansson limits.
static bool add_scope(config_kea *kea, const json_t *scope, const char *subnets_key,
                      const char *path, base_findings *findings) {
    bool ok = add_subnets(json_object_get(scope, subnets_key), path, &kea->subnets, findings);
    const json_t *hosts = json_object_get(scope, "reservations");
    for (size_t i = 0; ok && i < json_array_size(hosts); i++) {
        ok = add_classes(kea, json_array_get(hosts, i)) || base_out_of_memory(findings);
    }
    const json_t *inner[] = {json_object_get(scope, subnets_key),
                             json_object_get(scope, "shared-networks")};
    for (size_t list = 0; list < BASE_COUNT(inner); list++) {
        for (size_t i = 0; ok && i < json_array_size(inner[list]); i++) {
            ok = add_scope(kea, json_array_get(inner[list], i), subnets_key, path, findings);
        }
    }
    return ok;
}

bool config_kea_read(config_kea *kea, const char *path, config_kea_visitor *visit, void *context,
                     base_findings *findings) {
    static const char *const families[][2] = {{"Dhcp4", "subnet4"}, {"Dhcp6", "subnet6"}};
    const size_t errors = findings->errors;
    json_t *root = config_kea_load(path, findings);
    bool found = false;
    for (size_t family = 0; family < BASE_COUNT(families); family++) {
        const json_t *server = json_object_get(root, families[family][0]);
        found |= server != NULL;
        kea->has_more_classes |= json_object_get(server, "hosts-database") ||
                                 json_object_get(server, "hosts-databases") ||
                                 json_object_get(server, "config-control");
        if (server && (add_classes(kea, server) || base_out_of_memory(findings)) &&
            add_scope(kea, server, families[family][1], path, findings)) {
            visit(context, kea, server);
        }
    }
    if (root && !found) {
        base_error(findings, base_origin_in(path, 1),
                   "the file has neither Dhcp4 nor Dhcp6; give kea-dhcp4.conf or kea-dhcp6.conf");
    }
    json_decref(root);
    return findings->errors == errors;
}

bool config_kea_has_class(const config_kea *kea, base_bytes name) {
    static const char *const own[] = {"ALL", "KNOWN", "UNKNOWN", "BOOTP", "STASH_AGENT_OPTIONS"};
    static const char *const starts[] = {"VENDOR_CLASS_", "HA_", "SPAWN_", "AFTER_", "EXTERNAL_"};
    bool has = kea->has_more_classes || base_map_get(&kea->classes, name);
    for (size_t i = 0; i < BASE_COUNT(own); i++) {
        has |= base_bytes_equal(name, base_bytes_of(own[i]));
    }
    for (size_t i = 0; i < BASE_COUNT(starts); i++) {
        has |= base_bytes_start_with(name, base_bytes_of(starts[i]));
    }
    return has;
}

void config_kea_free(config_kea *kea) {
    base_buffer_free(&kea->subnets);
    base_map_free(&kea->classes);
}
