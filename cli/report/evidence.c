// SPDX-License-Identifier: MPL-2.0
// Which jacks the logbook has heard from, has a test of, or doubts.
#include "cli/logbook.h"
#include "cli/report/model.h"
#include "config/label.h"
#include "watch/ledger.h"
#include "watch/walk.h"

enum { KEY_MAX = CONFIG_VALUE_TEXT_MAX + 1 + CONFIG_LABEL_KEY_MAX };

static base_bytes key_of(base_buffer *out, const char *switch_name, base_bytes port_key) {
    base_buffer_text(out, switch_name);
    base_buffer_byte(out, 0);
    base_buffer_put(out, port_key);
    return base_buffer_bytes(out);
}

static void mark(cli_report_model *model, const char *switch_name, const char *port,
                 cli_evidence evidence) {
    BASE_BUFFER(key, KEY_MAX);
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    key_of(&key, switch_name, config_label_key(base_bytes_of(port), storage));
    unsigned *bits = base_map_put(&model->evidence, base_buffer_bytes(&key), sizeof *bits, NULL);
    model->arena.failed |= !bits;
    if (bits) {
        *bits |= 1U << evidence;
    }
}

static void mark_test(void *model, const watch_test *test) {
    if (test->has_passed) {
        mark(model, test->switch_name, test->port, CLI_TESTED);
    }
}

void cli_report_add_logbook(cli_report_model *model, db_store *logbook) {
    model->last_pass = watch_logbook_state(logbook).time;
    if (model->last_pass == 0) {
        return;
    }
    model->doubts = json_array();
    watch_ledger_list(logbook, 0, cli_collect_doubt, model->doubts);
    watch_tests_list(logbook, mark_test, model);
    for (sqlite3_stmt *row = watch_stays_ports(logbook); db_store_step(logbook, row);) {
        mark(model, db_column_text(row, 0), db_column_text(row, 1), CLI_HEARD);
        mark(model, db_column_text(row, 0), "", CLI_HEARD);
    }
    for (sqlite3_stmt *row = watch_ledger_doubted(logbook); db_store_step(logbook, row);) {
        mark(model, db_column_text(row, 0), db_column_text(row, 1), CLI_IN_DOUBT);
    }
}

static unsigned bits_of(const cli_report_model *model, const char *switch_name,
                        base_bytes port_key) {
    BASE_BUFFER(key, KEY_MAX);
    const unsigned *bits = base_map_get(&model->evidence, key_of(&key, switch_name, port_key));
    return bits ? *bits : 0;
}

unsigned cli_report_evidence(const cli_report_model *model, const db_binding *binding) {
    if (!model->doubts) {
        return 0;
    }
    db_spelling spelling;
    db_binding_spell(&spelling, &binding->selector);
    const char *switch_name = binding->selector.scope == CONFIG_SWITCH ? spelling.value : "";
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    const base_bytes port_key =
        binding->device ? binding->key : config_label_key(base_bytes_of(spelling.port), storage);
    const unsigned of_switch = bits_of(model, switch_name, base_bytes_of(""));
    return bits_of(model, switch_name, port_key) | (of_switch & 1U << CLI_IN_DOUBT);
}
