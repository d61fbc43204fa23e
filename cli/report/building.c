// SPDX-License-Identifier: MPL-2.0
#include "cli/report/building.h"

#include "base/tool/html.h"

#include <ctype.h>
#include <stdlib.h>

enum { GAP_MAX = 64, ROWS_IN_SECTION = 200 };

const cli_report_mark cli_report_marks[DB_STANDING_COUNT] = {
    [DB_NO_JACK] = {"seen", "seen without a binding"},
    [DB_SERVED] = {"room", "with a room"},
    [DB_COARSE] = {"building", "with only a building, floor or wing"},
    [DB_DEAD] = {"seen", "on a port that can never match"},
    [DB_SPARE] = {"", "spare"},
    [DB_UNPLACED] = {"seen", "on a port that is not known since a repair"},
};

// The gravest thing that is known of a row, or "".
static const char *state_of(const cli_report_row *row) {
    if (row->standing == DB_DEAD) {
        return "can never match";
    }
    if (row->standing == DB_SPARE || row->standing == DB_UNPLACED) {
        return db_standing_names[row->standing];
    }
    if (row->evidence & 1U << CLI_IN_DOUBT) {
        return "in doubt";
    }
    if (row->evidence & 1U << CLI_TESTED) {
        return "tested";
    }
    return row->evidence & 1U << CLI_HEARD ? "heard from" : "";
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
    const bool is_rest_of_switch = row->standing == DB_NO_JACK && !row->is_unbound;
    const cli_report_mark *mark = &cli_report_marks[is_rest_of_switch ? DB_COARSE : row->standing];
    base_buffer_printf(out, "<i class=\"%s\" title=\"", mark->class_name);
    base_html_put(out, "", row->label, ": ");
    base_html_put(out, "", row->standing == DB_SERVED ? row->room : mark->meaning,
                  row->jack[0] ? ", " : "");
    base_html_put(out, "", row->jack, "\"");
    if (state_of(row)[0]) {
        base_html_put(out, " data-state=\"", state_of(row), "\"");
    }
    base_html_put(out, ">", shown[0] ? shown : "all others", "</i>");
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
            base_buffer_printf(out, "%s<div class=\"ports%s\"><small>",
                               row == rows ? "" : "</div>\n", is_numbered ? "" : " named");
            base_html_escape(out, base_bytes_at(row->label, is_numbered ? stem : 0));
            base_buffer_text(out, "</small>");
            memcpy(module, key, sizeof module);
            next = 1;
        }
        for (; number <= GAP_MAX && next < number; next++) {
            base_buffer_printf(out, "<i>%lu</i>", next);
        }
        next = number + 1;
        write_port(out, row, is_numbered ? row->label + stem : row->label);
    }
    base_buffer_text(out, "</div>\n");
}

static void write_switches(base_buffer *out, cli_report_row *rows, size_t count) {
    qsort(rows, count, sizeof *rows, by_port);
    for (const cli_report_row *row = rows, *end = rows + count; row < end && row->device;) {
        const cli_report_row *first = row;
        while (row < end && row->device == first->device) {
            row++;
        }
        BASE_BUFFER(name, CONFIG_VALUE_TEXT_MAX);
        config_part_format(&name, CONFIG_SWITCH, first->device->name);
        base_html_put(out, "<section class=\"switch\"><h4>", base_buffer_string(&name), " <small>");
        base_html_put(out, "", config_switch_format(first->device), "</small></h4>\n");
        write_ports(out, first, row);
        base_buffer_text(out, "</section>\n");
    }
}

int cli_report_compare_places(const void *left, const void *right) {
    const cli_report_row *a = left;
    const cli_report_row *b = right;
    int order = !a->building[0] - !b->building[0];
    order = order != 0 ? order : strverscmp(a->building, b->building);
    order = order != 0 ? order : a->is_unbound - b->is_unbound;
    order = order != 0 ? order : strverscmp(a->floor, b->floor);
    order = order != 0 ? order : strverscmp(a->room, b->room);
    order = order != 0 ? order : strcmp(a->indoors, b->indoors);
    order = order != 0 ? order : strcmp(a->site, b->site);
    order = order != 0 ? order : strverscmp(a->target, b->target);
    return order != 0 ? order : strverscmp(a->jack, b->jack);
}

static void write_jack(base_buffer *out, const cli_report_row *row) {
    if (row->jack[0]) {
        base_html_put(out, "<b>", row->jack, "</b> ");
    }
    base_html_put(out, "", row->target, "");
    if (state_of(row)[0]) {
        base_html_put(out, " <em data-state=\"", state_of(row), "\">");
        base_html_put(out, "", state_of(row), "</em>");
    }
    if (row->comment[0]) {
        base_html_put(out, " <small>", row->comment, "</small>");
    }
}

// Writes the jacks that share the first one's address, and returns the row after them.
static const cli_report_row *write_room(base_buffer *out, const cli_report_row *first,
                                        const cli_report_row *end, const char *site) {
    const bool is_unbound = first->is_unbound;
    const cli_report_row *row = first;
    base_html_put(out, "<tr><td>", first->floor, "</td><td>");
    base_html_put(out, "", is_unbound ? "Seen without a binding" : first->room, "</td><td>");
    do {
        base_buffer_text(out, row > first ? "<br>\n" : "");
        write_jack(out, row++);
    } while (row < end && !is_unbound && !row->is_unbound &&
             strcmp(row->indoors, first->indoors) == 0 && strcmp(row->site, first->site) == 0);
    base_buffer_text(out, "</td><td class=\"address\">");
    base_html_put(out, is_unbound && first->indoors[0] ? "gets " : "", first->indoors, "");
    if (!is_unbound && strcmp(first->site, site) != 0) {
        base_html_put(out, first->indoors[0] ? "\n" : "", first->site, "");
    }
    base_buffer_text(out, "</td></tr>\n");
    return row;
}

// The one that most rows have, if any is had by more than half: Boyer and Moore's vote.
static const char *usual_site(const cli_report_row *rows, size_t count) {
    const char *leader = "";
    size_t lead = 0;
    for (const cli_report_row *row = rows; row < rows + count && !row->is_unbound; row++) {
        leader = lead == 0 ? row->site : leader;
        lead = strcmp(row->site, leader) == 0 ? lead + 1 : lead - 1;
    }
    return leader;
}

// A long table is cut into sections, since the browser lays out only those that are in view.
static void write_rooms(base_buffer *out, const cli_report_row *rows, size_t count) {
    const char *site = usual_site(rows, count);
    base_html_put(out, "<p class=\"address\">", site, "</p>\n");
    for (const cli_report_row *row = rows, *end = rows + count; row < end;) {
        const cli_report_row *first = row;
        base_buffer_text(out,
                         "<section><table class=\"rooms\"><thead><tr><th>Floor</th><th>Room</th>"
                         "<th>Jacks</th><th>Also sent</th></tr></thead><tbody>\n");
        while (row < end && row - first < ROWS_IN_SECTION) {
            row = write_room(out, row, end, site);
        }
        base_buffer_text(out, "</tbody></table></section>\n");
    }
}

static void write_unserved(base_buffer *out, const cli_report_row *rows, size_t count) {
    for (db_standing standing = DB_COARSE; standing < DB_STANDING_COUNT; standing++) {
        bool has_any = false;
        for (const cli_report_row *row = rows; row < rows + count; row++) {
            if (row->standing != standing || !row->is_counted) {
                continue;
            }
            if (!has_any) {
                base_html_put(out, "<p class=\"unserved\"><b>", db_standing_names[standing],
                              ":</b> ");
            }
            base_html_put(out, has_any ? ", " : "", row->jack[0] ? row->jack : row->target, "");
            has_any = true;
        }
        base_buffer_text(out, has_any ? "</p>\n" : "");
    }
}

void cli_report_write_building(base_buffer *out, cli_report_row *rows, size_t count) {
    write_unserved(out, rows, count);
    write_rooms(out, rows, count);
    write_switches(out, rows, count);
}
