// SPDX-License-Identifier: MPL-2.0
// Which jacks the logbook has heard from, has a test of, or doubts.
#include "cli/logbook.h"
#include "cli/report/model.h"
#include "config/label.h"
#include "watch/ledger.h"
#include "watch/walk.h"

enum { KEY_MAX = CONFIG_VALUE_TEXT_MAX + 1 + CONFIG_LABEL_KEY_MAX };

typedef struct {
    unsigned bits;
    watch_test tested; // Only what the port was given when it passed.
} known_port;

static base_bytes key_of(base_buffer *out, const char *switch_name, base_bytes port_key) {
    base_buffer_text(out, switch_name);
    base_buffer_byte(out, 0);
    base_buffer_put(out, port_key);
    return base_buffer_bytes(out);
}

static known_port *mark(cli_report_model *model, const char *switch_name, const char *port,
                        cli_evidence evidence) {
    BASE_BUFFER(key, KEY_MAX);
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    key_of(&key, switch_name, config_label_key(base_bytes_of(port), storage));
    known_port *known =
        base_map_put(&model->evidence, base_buffer_bytes(&key), sizeof *known, NULL);
    model->arena.failed |= !known;
    if (known) {
        known->bits |= 1U << evidence;
    }
    return known;
}

static void mark_test(void *context, const watch_test *test) {
    cli_report_model *model = context;
    known_port *known =
        test->has_passed ? mark(model, test->switch_name, test->port, CLI_TESTED) : NULL;
    if (known) {
        known->tested = (watch_test){.jack = base_arena_text(&model->arena, test->jack),
                                     .room = base_arena_text(&model->arena, test->room),
                                     .keys = test->keys};
    }
}

void cli_report_add_logbook(cli_report_model *model, db_store *logbook) {
    model->last_pass = watch_logbook_state(logbook).time;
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

static known_port find_port(const cli_report_model *model, const char *switch_name,
                            base_bytes port_key) {
    BASE_BUFFER(key, KEY_MAX);
    const known_port *known = base_map_get(&model->evidence, key_of(&key, switch_name, port_key));
    return known ? *known : (known_port){0};
}

unsigned cli_report_evidence(const cli_report_model *model, const db_binding *binding,
                             civic_address address) {
    if (!model->doubts) {
        return 0;
    }
    db_spelling spelling;
    db_binding_spell(&spelling, &binding->selector);
    const char *switch_name = binding->selector.scope == CONFIG_SWITCH ? spelling.value : "";
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    const base_bytes port_key =
        binding->device ? binding->key : config_label_key(base_bytes_of(spelling.port), storage);
    known_port port = find_port(model, switch_name, port_key);
    // The logbook drops the test of a jack that has changed only at its next pass.
    if (!watch_test_is_of(&port.tested, address, binding->jack)) {
        port.bits &= ~(1U << CLI_TESTED);
    }
    return port.bits | (find_port(model, switch_name, base_bytes_of("")).bits & 1U << CLI_IN_DOUBT);
}
