// SPDX-License-Identifier: MPL-2.0
#include "cli/output/jacks.h"

#include <stdio.h>

json_t *cli_json_census(const db_census *census) {
    json_t *counts = json_object();
    for (db_standing standing = DB_SERVED; standing < DB_STANDING_COUNT; standing++) {
        json_object_set_new(counts, db_standing_names[standing],
                            json_integer((json_int_t)census->counts[standing]));
    }
    return counts;
}

void cli_print_census(const db_census *census) {
    fputs("jacks:", stdout);
    for (db_standing standing = DB_SERVED; standing < DB_STANDING_COUNT; standing++) {
        printf("%s %zu %s", standing > DB_SERVED ? "," : "", census->counts[standing],
               db_standing_names[standing]);
    }
    putchar('\n');
}

const char *cli_spell_selector(base_buffer *out, const db_binding *binding) {
    if (db_is_off_port(binding)) {
        return NULL;
    }
    config_selector_format(out, &binding->selector);
    return base_buffer_string(out);
}
