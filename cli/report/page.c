// SPDX-License-Identifier: MPL-2.0
// The report as a whole: the doubts, the table of buildings, each building, and the findings.
#include "base/clock.h"
#include "base/file/json.h"
#include "base/text.h"
#include "base/tool/html.h"
#include "base/tool/list.h"
#include "cli/report/building.h"
#include "cli/report_assets.h"

enum { STYLE, SCRIPT };

typedef struct {
    size_t jacks;
    size_t standings[DB_STANDING_COUNT];
    size_t evidence[CLI_EVIDENCE_COUNT];
} tally;

typedef struct {
    cli_report_row *rows;
    size_t count;
    tally tally;
} building;

static void count_row(tally *sum, const cli_report_row *row) {
    if (!row->is_counted) {
        return;
    }
    sum->jacks++;
    sum->standings[row->standing]++;
    for (cli_evidence i = 0; i < CLI_EVIDENCE_COUNT; i++) {
        sum->evidence[i] += row->evidence >> i & 1U;
    }
}

// Sorts the rows, and lists each building's run of them.
static void list_buildings(base_buffer *buildings, tally *total, cli_report_model *model) {
    base_list_sort(&model->rows, sizeof(cli_report_row), cli_report_compare_places);
    building current = {0};
    BASE_LIST_EACH (cli_report_row, row, &model->rows) {
        if (current.rows && strcmp(row->building, current.rows->building) != 0) {
            BASE_LIST_ADD(buildings, current);
            current = (building){0};
        }
        current.rows = current.rows ? current.rows : row;
        current.count++;
        count_row(&current.tally, row);
        count_row(total, row);
    }
    if (current.rows) {
        BASE_LIST_ADD(buildings, current);
    }
}

static const char *name_of(const building *site) {
    return site->rows->building[0] ? site->rows->building : "In no known building";
}

static void write_top(base_buffer *out, const cli_report_model *model) {
    char now[BASE_CLOCK_TEXT_SIZE] = "";
    BASE_BUFFER(path, 4 * BASE_MESSAGE_MAX);
    base_text_escape(&path, base_bytes_of(model->database));
    base_buffer_printf(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width\">\n"
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
        "'unsafe-inline'; script-src 'unsafe-inline'\">\n"
        "<title>Locations of network "
        "jacks</title>\n<style>\n%s</style></head><body>\n<h1>Locations of network jacks</h1>\n",
        built_in[STYLE].text);
    base_html_put(out, "<small>", base_buffer_string(&path), ", ");
    base_html_put(out, "", base_clock_format(now, time(NULL)), "</small>\n<main>\n");
}

static void write_doubts(base_buffer *out, const cli_report_model *model) {
    base_buffer_text(out, "<h2>Open doubts</h2>\n");
    if (!model->doubts) {
        base_buffer_text(
            out, "<p>There is no logbook, so this report cannot know whether the cables "
                 "have moved, which jacks are in use, or which were tested. <code>kea-civic "
                 "watch</code> keeps one.</p>\n");
        return;
    }
    const size_t count = json_array_size(model->doubts);
    char last_pass[BASE_CLOCK_TEXT_SIZE] = "";
    if (model->last_pass != 0) {
        base_buffer_printf(out, "<p>%zu as of the logbook's last pass, at %s.</p>\n", count,
                           base_clock_format(last_pass, model->last_pass));
    } else {
        base_buffer_text(out, "<p>The logbook has only walk tests, so this report cannot know "
                              "whether the cables have moved, or which jacks are in use.</p>\n");
    }
    base_buffer_text(out, "<ul class=\"doubts\">\n");
    for (size_t i = 0; i < count; i++) {
        const json_t *doubt = json_array_get(model->doubts, i);
        base_buffer_printf(out, "<li><b>Doubt %lld, ",
                           (long long)json_integer_value(json_object_get(doubt, "id")));
        base_html_put(out, "", base_json_text(doubt, "kind", ""), ":</b> ");
        base_html_put(out, "", base_json_text(doubt, "message", ""), "</li>\n");
    }
    base_buffer_text(out, "</ul>\n");
}

static bool knows(const cli_report_model *model, cli_evidence evidence) {
    return evidence == CLI_HEARD ? model->last_pass != 0 : model->doubts != NULL;
}

static void write_tally(base_buffer *out, const tally *sum, const cli_report_model *model) {
    base_buffer_printf(out, "</th><td>%zu</td>", sum->jacks);
    for (db_standing standing = DB_SERVED; standing < DB_STANDING_COUNT; standing++) {
        base_buffer_printf(out, "<td>%zu</td>", sum->standings[standing]);
    }
    for (cli_evidence i = 0; i < CLI_EVIDENCE_COUNT; i++) {
        const bool is_alarming = i == CLI_IN_DOUBT && sum->evidence[i] > 0;
        if (knows(model, i)) {
            base_buffer_printf(out, "<td%s>%zu</td>", is_alarming ? " data-state=\"in doubt\"" : "",
                               sum->evidence[i]);
        } else {
            base_buffer_text(out, "<td>?</td>");
        }
    }
    base_buffer_text(out, "</tr>\n");
}

static void write_count(base_buffer *out, const cli_report_mark *mark, size_t count) {
    base_buffer_printf(out, "<li><i class=\"%s\"></i> <b>%zu</b> %s</li>\n", mark->class_name,
                       count, mark->meaning);
}

static void write_overview(base_buffer *out, const base_buffer *buildings, const tally *total,
                           const cli_report_model *model) {
    base_buffer_text(out,
                     "<h2>Buildings</h2>\n<table class=\"overview\"><thead><tr><th>Building</th>"
                     "<th>Jacks</th><th>With a "
                     "room</th><th>Coarse</th><th>Dead</th><th>Spare</th><th>Unplaced</"
                     "th><th>Heard from</th><th>Tested</th>"
                     "<th>In doubt</th></tr></thead><tbody>\n");
    size_t number = 0;
    BASE_LIST_EACH (const building, site, buildings) {
        base_buffer_printf(out, "<tr><th><a href=\"#b%zu\">", ++number);
        base_html_put(out, "", name_of(site), "</a>");
        write_tally(out, &site->tally, model);
    }
    base_buffer_text(out, "<tr class=\"total\"><th>All");
    write_tally(out, total, model);
    base_buffer_text(out, "</tbody></table>\n<ul class=\"coverage\">\n");
    for (db_standing standing = DB_SERVED; standing < DB_STANDING_COUNT; standing++) {
        write_count(out, &cli_report_marks[standing], model->jacks.counts[standing]);
    }
    if (model->has_asked_kea) {
        write_count(out, &cli_report_marks[DB_NO_JACK], model->unbound_count);
    } else {
        base_buffer_text(
            out, "<li>It is unknown how many lack a binding: no running Kea was asked</li>\n");
    }
    base_buffer_printf(out,
                       "<li><a href=\"#findings\"><b>%zu</b> findings</a></li></ul>\n"
                       "<input type=\"search\" hidden aria-label=\"Search\" placeholder=\"Search "
                       "for a room, jack, switch or note\"><output></output>\n",
                       model->finding_count);
}

// A building is also printed without the table.
static void write_counts(base_buffer *out, const tally *sum, const cli_report_model *model) {
    static const char *const words[CLI_EVIDENCE_COUNT] = {
        [CLI_HEARD] = "heard from", [CLI_TESTED] = "tested", [CLI_IN_DOUBT] = "in doubt"};
    base_buffer_printf(out, "<p>%zu %s, %zu with a room", sum->jacks,
                       sum->jacks == 1 ? "jack" : "jacks", sum->standings[DB_SERVED]);
    for (db_standing standing = DB_COARSE; standing < DB_STANDING_COUNT; standing++) {
        if (sum->standings[standing] > 0) {
            base_buffer_printf(out, ", %zu %s", sum->standings[standing],
                               db_standing_names[standing]);
        }
    }
    for (cli_evidence i = 0; i < CLI_EVIDENCE_COUNT; i++) {
        if (knows(model, i)) {
            base_buffer_printf(out, ", %zu %s", sum->evidence[i], words[i]);
        }
    }
    base_buffer_text(out, "</p>\n");
}

static void write_buildings(base_buffer *out, const base_buffer *buildings,
                            const cli_report_model *model) {
    size_t number = 0;
    BASE_LIST_EACH (const building, site, buildings) {
        base_buffer_printf(out, "<details class=\"site\" id=\"b%zu\"><summary><h3>", ++number);
        base_html_put(out, "", name_of(site), "</h3></summary>\n");
        write_counts(out, &site->tally, model);
        base_buffer_text(out, "<button hidden>Print this building</button>\n");
        cli_report_write_building(out, site->rows, site->count);
        base_buffer_text(out, "</details>\n");
    }
}

static void write_idle_switches(base_buffer *out, cli_report_model *model) {
    bool *is_used = base_arena_zeroed(&model->arena, model->switches.count + 1, sizeof *is_used);
    BASE_LIST_EACH (const cli_report_row, row, &model->rows) {
        if (is_used && row->device) {
            is_used[row->device->number] = true;
        }
    }
    size_t count = 0;
    for (const config_switch *device = model->switches.first; is_used && device;
         device = device->next) {
        if (!is_used[device->number]) {
            BASE_BUFFER(name, CONFIG_VALUE_TEXT_MAX);
            config_part_format(&name, CONFIG_SWITCH, device->name);
            base_html_put(out, count++ == 0 ? "<p>No port is served on these switches: " : ", ",
                          base_buffer_string(&name), "");
        }
    }
    base_buffer_text(out, count > 0 ? ".</p>\n" : "");
}

static void write_findings(base_buffer *out, const cli_report_model *model) {
    const size_t shown = json_array_size(model->findings);
    base_buffer_text(out, shown > 0 ? "<h2 id=\"findings\">Findings</h2>\n<ul>\n"
                                    : "<h2 id=\"findings\">Findings</h2>\n<ul><li>None.</li>\n");
    for (size_t i = 0; i < shown; i++) {
        const json_t *finding = json_array_get(model->findings, i);
        base_html_put(out, "<li><b>", base_json_text(finding, "severity", ""), ":</b> ");
        base_html_put(out, "", base_json_text(finding, "message", ""), "</li>\n");
    }
    if (model->finding_count > shown) {
        base_buffer_printf(out, "<li>%zu more are not shown.</li>\n", model->finding_count - shown);
    }
    base_buffer_text(out, "</ul>\n");
}

void cli_report_write(base_buffer *out, cli_report_model *model) {
    base_buffer buildings = {0};
    tally total = {0};
    list_buildings(&buildings, &total, model);
    write_top(out, model);
    write_doubts(out, model);
    write_overview(out, &buildings, &total, model);
    write_buildings(out, &buildings, model);
    write_idle_switches(out, model);
    write_findings(out, model);
    base_buffer_printf(out, "</main><script>\n%s</script></body></html>\n", built_in[SCRIPT].text);
    out->failed |= model->rows.failed || model->arena.failed || buildings.failed;
    base_buffer_free(&buildings);
}
