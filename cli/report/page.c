// SPDX-License-Identifier: MPL-2.0
#include "base/clock.h"
#include "base/file/json.h"
#include "base/text.h"
#include "base/tool/html.h"
#include "cli/output/messages.h"
#include "cli/report/model.h"

#include <ctype.h>
#include <stdlib.h>

static const struct {
    const char *name;
    const char *text;
} assets[] = {
#include "cli/report_assets.inc"
};

enum { STYLE, SCRIPT, GAP_MAX = 64, ROWS_IN_SECTION = 200 };

static const struct {
    const char *class_name;
    const char *meaning;
} marks[CLI_COVERAGE_COUNT] = {{"room", "with a room"},
                               {"building", "with only a building"},
                               {"seen", "seen without a binding"}};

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
        assets[STYLE].text);
    base_html_put(out, "<small>", base_buffer_string(&path), ", ");
    base_html_put(out, "", base_clock_format(now, time(NULL)),
                  "</small>\n<ul class=\"coverage\">\n");
    const size_t total = model->jacks[CLI_HAS_ROOM] + model->jacks[CLI_HAS_BUILDING] +
                         model->jacks[CLI_SEEN_UNBOUND];
    for (cli_coverage i = 0; i < CLI_COVERAGE_COUNT; i++) {
        if (i == CLI_SEEN_UNBOUND && !model->has_asked_kea) {
            base_buffer_text(
                out, "<li><b>unknown</b>how many lack a binding: no running Kea was asked</li>\n");
        } else {
            base_buffer_printf(out, "<li><b>%zu</b><i class=\"%s\"></i> jacks %s (%zu%%)</li>\n",
                               model->jacks[i], marks[i].class_name, marks[i].meaning,
                               total > 0 ? 100 * model->jacks[i] / total : 0);
        }
    }
    base_buffer_printf(out,
                       "<li><b>%zu</b><a href=\"#findings\">findings</a></li></ul>\n"
                       "<input type=\"search\" hidden aria-label=\"Search\" placeholder=\"Search "
                       "for a room, jack, switch or note\"><output></output>\n",
                       model->finding_count);
}

static size_t stem_length(const char *label) {
    size_t length = strlen(label);
    while (length > 0 && isdigit((unsigned char)label[length - 1])) {
        length--;
    }
    return length;
}

// All spellings of one module's ports come together.
static const char *sort_key(const char *label, char key[CONFIG_LABEL_KEY_MAX + 1]) {
    key[config_label_key(base_bytes_of(label), (uint8_t *)key).length] = '\0';
    return key;
}

static int by_port(const void *left, const void *right) {
    const cli_report_row *a = left;
    const cli_report_row *b = right;
    char keys[2][CONFIG_LABEL_KEY_MAX + 1];
    if (!a->device || !b->device) {
        return !a->device - !b->device;
    }
    return a->device != b->device
               ? strverscmp((const char *)a->device->name.data, (const char *)b->device->name.data)
               : strverscmp(sort_key(a->label, keys[0]), sort_key(b->label, keys[1]));
}

static void write_port(base_buffer *out, const cli_report_row *row, const char *shown) {
    base_buffer_printf(out, "<i class=\"%s\" title=\"", marks[row->coverage].class_name);
    base_html_put(out, "", row->label, ": ");
    base_html_put(out, "", row->coverage == CLI_HAS_ROOM ? row->room : marks[row->coverage].meaning,
                  row->jack[0] ? ", " : "");
    base_html_put(out, "", row->jack, "\">");
    base_html_put(out, "", shown, "</i>");
}

// A line for each module. Numbers that are missing in it are drawn empty.
static void write_ports(base_buffer *out, const cli_report_row *rows, const cli_report_row *end) {
    char module[CONFIG_LABEL_KEY_MAX + 1] = "";
    unsigned long next = 0;
    for (const cli_report_row *row = rows; row < end; row++) {
        const size_t stem =
            row->device->format && row->device->format->gives_mac ? 0 : stem_length(row->label);
        const bool is_numbered =
            row->label[stem] && !row->label[stem + strspn(row->label + stem, "0123456789")];
        const unsigned long number = is_numbered ? strtoul(row->label + stem, NULL, 10) : 0;
        char key[CONFIG_LABEL_KEY_MAX + 1];
        sort_key(is_numbered ? row->label : "", key);
        key[stem_length(key)] = '\0';
        if (row == rows || strcmp(key, module) != 0) {
            base_buffer_text(out, row == rows ? "<div class=\"ports\"><small>"
                                              : "</div>\n<div class=\"ports\"><small>");
            base_html_escape(out, base_bytes_at(row->label, is_numbered ? stem : 0));
            base_buffer_text(out, "</small>");
            memcpy(module, key, sizeof module);
            next = 1;
        }
        for (; number <= GAP_MAX && next < number; next++) {
            base_buffer_printf(out, "<i>%lu</i>", next);
        }
        next = number + 1;
        write_port(out, row,
                   is_numbered     ? row->label + stem
                   : row->label[0] ? row->label
                                   : "all others");
    }
    base_buffer_text(out, rows < end ? "</div>\n" : "<small>No port is bound.</small>\n");
}

static int by_name(const void *left, const void *right) {
    return strverscmp((const char *)(*(const config_switch *const *)left)->name.data,
                      (const char *)(*(const config_switch *const *)right)->name.data);
}

static void write_switches(base_buffer *out, const cli_report_model *model, cli_report_row *rows,
                           size_t count) {
    const config_switch **sorted = calloc(model->switches.count + 1, sizeof(const config_switch *));
    out->failed |= !sorted;
    if (!sorted || model->switches.count == 0) {
        free((void *)sorted);
        return;
    }
    for (const config_switch *device = model->switches.first; device; device = device->next) {
        sorted[device->number] = device;
    }
    qsort((void *)sorted, model->switches.count, sizeof(const config_switch *), by_name);
    qsort(rows, count, sizeof *rows, by_port);
    base_buffer_text(out, "<h2>Switches</h2>\n");
    const cli_report_row *row = rows;
    for (const config_switch **device = sorted; *device; device++) {
        BASE_BUFFER(name, CONFIG_VALUE_TEXT_MAX);
        config_part_format(&name, CONFIG_SWITCH, (*device)->name);
        base_html_put(out, "<section class=\"switch\"><h3>", base_buffer_string(&name), " <small>");
        base_html_put(out, "", (*device)->problem ? "invalid" : config_switch_format(*device),
                      "</small></h3>\n");
        const cli_report_row *first = row;
        while (row < rows + count && row->device == *device) {
            row++;
        }
        write_ports(out, first, row);
        base_buffer_text(out, "</section>\n");
    }
    free((void *)sorted);
}

static int by_place(const void *left, const void *right) {
    const cli_report_row *a = left;
    const cli_report_row *b = right;
    int order = (a->coverage == CLI_SEEN_UNBOUND) - (b->coverage == CLI_SEEN_UNBOUND);
    order = order != 0 ? order : strverscmp(a->building, b->building);
    order = order != 0 ? order : strverscmp(a->floor, b->floor);
    order = order != 0 ? order : strverscmp(a->room, b->room);
    order = order != 0 ? order : strcmp(a->address, b->address);
    return order != 0 ? order : strverscmp(a->target, b->target);
}

// Writes the jacks that share the first one's address, and returns the row after them.
static const cli_report_row *write_room(base_buffer *out, const cli_report_row *first,
                                        const cli_report_row *end) {
    const bool is_unbound = first->coverage == CLI_SEEN_UNBOUND;
    const cli_report_row *row = first;
    base_html_put(out, "<tr><td>", first->floor, "</td><td>");
    base_html_put(out, "", first->room, "</td><td>");
    do {
        base_html_put(out, row > first ? "<br>\n" : "", row->target, row->jack[0] ? " <b>" : "");
        base_html_put(out, "", row->jack, row->jack[0] ? "</b>" : "");
        base_html_put(out, row->comment[0] ? " <small>" : "", row->comment,
                      row->comment[0] ? "</small>" : "");
        row++;
    } while (row < end && !is_unbound && row->coverage == first->coverage &&
             strcmp(row->address, first->address) == 0);
    base_html_put(out,
                  is_unbound && first->address[0] ? "</td><td class=\"address\">gets "
                                                  : "</td><td class=\"address\">",
                  first->address, "</td></tr>\n");
    return row;
}

// A long building is cut into sections, since the browser lays out only those that are in view.
static void write_buildings(base_buffer *out, cli_report_row *rows, size_t count) {
    qsort(rows, count, sizeof *rows, by_place);
    base_buffer_text(out, "<h2>Buildings</h2>\n");
    for (const cli_report_row *row = rows, *end = rows + count; row < end;) {
        const cli_report_row *first = row;
        const bool goes_on = first > rows && strcmp(first[-1].building, first->building) == 0;
        base_html_put(out, "<section><h3>",
                      first->coverage == CLI_SEEN_UNBOUND ? "Seen without a binding"
                                                          : first->building,
                      goes_on ? " <small>continued</small></h3>\n" : "</h3>\n");
        base_buffer_text(out, "<table><thead><tr><th>Floor</th><th>Room</th><th>Jacks</"
                              "th><th>Address as sent</th></tr></thead><tbody>\n");
        while (row < end && row - first < ROWS_IN_SECTION &&
               strcmp(row->building, first->building) == 0) {
            row = write_room(out, row, end);
        }
        base_buffer_text(out, "</tbody></table></section>\n");
    }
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
    cli_report_row none;
    cli_report_row *rows = model->rows.data ? (cli_report_row *)model->rows.data : &none;
    const size_t count = model->rows.length / sizeof *rows;
    write_top(out, model);
    write_switches(out, model, rows, count);
    write_buildings(out, rows, count);
    write_findings(out, model);
    base_buffer_printf(out, "<script>\n%s</script></body></html>\n", assets[SCRIPT].text);
    out->failed |= model->rows.failed || model->arena.failed;
}
