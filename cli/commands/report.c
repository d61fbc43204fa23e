// SPDX-License-Identifier: MPL-2.0
#include "cli/logbook.h"
#include "cli/output/file.h"
#include "cli/output/jacks.h"
#include "cli/report/model.h"
#include "cli/servers.h"
#include "db/audit/audit.h"

enum { FINDINGS_MAX = 500 };

static void keep_finding(void *context, const base_finding *finding) {
    cli_report_model *model = context;
    if (model->finding_count++ < FINDINGS_MAX) {
        json_array_append_new(model->findings,
                              json_pack("{s:s, s:s}", "severity", base_finding_severity(finding),
                                        "message", finding->message));
    }
}

// A damaged file gives findings, and the other reading the error.
static void audit(cli_context *context, cli_report_model *model) {
    base_findings findings = {.receive = keep_finding, .context = model};
    db_store store;
    if (db_store_open(&store, context->database, &findings)) {
        db_audit_run(&store, &(db_audit){.checker = &context->checker});
    }
    db_store_close(&store);
}

// Without Kea the report only lacks what it has seen, and says so.
static void ask_kea(cli_context *context, cli_report_model *model) {
    base_forwarder forwarder;
    base_findings quiet = {0};
    base_findings *findings =
        cli_option(context, CLI_SOCKET) ? cli_as_warnings(&forwarder, context->findings) : &quiet;
    json_t *ports = cli_unmatched_ports(context, findings);
    model->has_asked_kea = findings->errors == 0 || json_array_size(ports) > 0;
    cli_report_add_unmatched(model, ports);
    json_decref(ports);
}

static bool read_logbook(cli_context *context, cli_report_model *model) {
    db_store logbook;
    const bool is_open = cli_open_any_logbook(context, &logbook);
    if (is_open) {
        cli_report_add_logbook(model, &logbook);
    }
    // Half of a logbook would show jacks as not in doubt that are.
    const bool is_whole = !is_open || !logbook.failed;
    db_store_close(&logbook);
    return is_whole || base_error(context->findings, base_origin_in(context->logbook, 0),
                                  "the logbook is damaged; restore it, or move it away");
}

static void save(cli_context *context, cli_report_model *model) {
    base_buffer page = {0};
    cli_report_write(&page, model);
    cli_save(cli_option(context, CLI_OUTPUT), &page, context->findings);
    base_buffer_free(&page);
    if (context->json) {
        cli_messages_json(
            &context->messages,
            json_pack("{s:o, s:I, s:I, s:o}", "jacks", cli_json_census(&model->jacks), "with-room",
                      (json_int_t)model->jacks.counts[DB_SERVED], "with-building",
                      (json_int_t)model->jacks.counts[DB_COARSE], "unmatched",
                      model->has_asked_kea ? json_integer((json_int_t)model->unbound_count)
                                           : json_null()));
    }
}

static cli_status run(cli_context *context) {
    if (!cli_option(context, CLI_OUTPUT)) {
        return cli_misuse(context, "name the file with --output");
    }
    if (!cli_start_checker(context)) {
        return CLI_FAILED;
    }
    cli_report_model model = {.findings = json_array(), .database = context->database};
    db_store store;
    if (db_store_open(&store, context->database, context->findings) &&
        read_logbook(context, &model) && cli_report_add_bindings(&model, &store) &&
        db_store_finish(&store)) {
        audit(context, &model);
        ask_kea(context, &model);
        save(context, &model);
    }
    db_store_close(&store);
    cli_report_free(&model);
    return CLI_DONE;
}

const cli_command cli_report = {
    .name = "report",
    .usage = "--output FILE.html [--socket PATH]",
    .summary = "Write one web page with the doubts, and each building's rooms and switches",
    .example = "--output campus.html",
    .flags = CLI_BIT(CLI_OUTPUT) | CLI_BIT(CLI_LOGBOOK) | CLI_BIT(CLI_SOCKET) |
             CLI_BIT(CLI_PROFILE) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_SOCKET),
    .run = run,
};
