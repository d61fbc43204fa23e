// SPDX-License-Identifier: MPL-2.0
#include "cli/inputs.h"

#include "base/file/input.h"
#include "base/text.h"
#include "civic/xml/xml.h"

#include <errno.h>
#include <fts.h>
#include <limits.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PROGRESS_FILES = 512 };

typedef struct {
    cli_context *context;
    cli_input_receiver *receive;
    void *state;
    size_t files;
} reading;

static bool has_ending(const char *name, const char *ending) {
    const char *dot = strrchr(name, '.');
    return dot && strcasecmp(dot + 1, ending) == 0;
}

static bool has_csv_beside(const char *path) {
    BASE_BUFFER(twin, PATH_MAX);
    base_buffer_printf(&twin, "%.*s.csv", (int)(strrchr(path, '.') - path), path);
    return access(base_buffer_string(&twin), F_OK) == 0;
}

// A workbook of a kind that cannot be read counts too, so that it is refused rather than passed
// over.
static bool is_input(const char *path) {
    if (has_ending(path, "xlsx") || has_ending(path, "xlsm") || has_ending(path, "xls") ||
        has_ending(path, "ods")) {
        return !has_csv_beside(path);
    }
    return has_ending(path, "xml") || has_ending(path, "csv") || has_ending(path, "tsv");
}

static void record_file(const reading *r, const char *path) {
    enum { FILES_RECORDED_MAX = 20 };
    char whole[PATH_MAX];
    if (r->files <= FILES_RECORDED_MAX) {
        base_buffer_text(&r->context->files, r->files > 0 ? "\n" : "");
        base_text_escape(&r->context->files, base_bytes_of(r->files == FILES_RECORDED_MAX ? "..."
                                                           : realpath(path, whole)        ? whole
                                                                                          : path));
    }
}

static void read_file(reading *r, const char *path) {
    const bool named_xml = has_ending(path, "xml");
    base_buffer content = {0};
    if (base_input_read(path, named_xml ? CIVIC_XML_SIZE_MAX : SHEET_SIZE_MAX, &content,
                        r->context->findings)) {
        const base_bytes bytes = base_buffer_bytes(&content);
        r->receive(r->context, r->state, base_arena_string(&r->context->arena, base_bytes_of(path)),
                   bytes, named_xml || base_input_is_markup(bytes));
    }
    base_buffer_free(&content);
    record_file(r, path);
    if (++r->files % PROGRESS_FILES == 0) {
        cli_progress("files read", r->files);
    }
}

static int by_name(const FTSENT **a, const FTSENT **b) {
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

static void report_unreadable(const reading *r, const char *path, int error) {
    base_error(r->context->findings, base_origin_in(path, 0),
               "cannot read it: %s; check its permissions", strerror(error));
}

static void read_folder(reading *r, const char *path) {
    const size_t before = r->files;
    char *const roots[] = {(char *)path, NULL};
    FTS *tree = fts_open(roots, FTS_LOGICAL | FTS_NOCHDIR, by_name);
    if (!tree) {
        report_unreadable(r, path, errno);
        return;
    }
    for (FTSENT *entry; (entry = fts_read(tree));) {
        // Editors and office suites leave hidden lock files and "~$name" beside the real ones.
        if (entry->fts_level > 0 && (entry->fts_name[0] == '.' || entry->fts_name[0] == '~')) {
            fts_set(tree, entry, FTS_SKIP);
        } else if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR ||
                   entry->fts_info == FTS_NS) {
            report_unreadable(r, entry->fts_path, entry->fts_errno);
        } else if ((entry->fts_info == FTS_F || entry->fts_info == FTS_SLNONE) &&
                   is_input(entry->fts_path)) {
            read_file(r, entry->fts_path);
        } else if (entry->fts_info == FTS_F && has_ending(entry->fts_name, "txt")) {
            base_notice(r->context->findings, base_origin_in(entry->fts_path, 0),
                        "a .txt file in a folder is not read; if it is a sheet, end its name in "
                        ".csv or .tsv");
        }
    }
    fts_close(tree);
    if (r->files == before) {
        base_error(r->context->findings, base_origin_in(path, 0),
                   "the folder has no .xml, .csv, .tsv or .xlsx file; check its path");
    }
}

void cli_inputs_read(cli_context *context, cli_input_receiver *receive, void *state) {
    reading r = {context, receive, state, 0};
    for (size_t i = 0; i < context->operand_count; i++) {
        struct stat status;
        const char *path = context->operands[i];
        (stat(path, &status) == 0 && S_ISDIR(status.st_mode) ? read_folder : read_file)(&r, path);
    }
}

// Of two lengths, the first is for IPv4. One alone is for the family that it suits.
static bool read_prefix_lengths(const char *const *values, sheet_options *options) {
    uint32_t lengths[3];
    size_t count = 0;
    for (; values && *values; values++) {
        base_bytes rest = base_bytes_of(*values);
        do {
            if (count == 2 || !base_bytes_number(base_bytes_take_until(&rest, ','),
                                                 CONFIG_PREFIX_BITS_MAX, &lengths[count++])) {
                return false;
            }
        } while (rest.length > 0);
    }
    for (size_t i = 0; i < count; i++) {
        const bool is_ipv6 = lengths[i] > 8 * CONFIG_IPV4_SIZE || options->has_prefix_length[0];
        if (options->has_prefix_length[is_ipv6]) {
            return false;
        }
        options->has_prefix_length[is_ipv6] = true;
        options->prefix_length[is_ipv6] = (uint8_t)lengths[i];
    }
    return true;
}

static bool read_mapping(const char *path, sheet_mapping *mapping, base_findings *findings) {
    enum { MAPPING_SIZE_MAX = 64 * 1024 };
    base_buffer content = {0};
    const bool ok = base_input_read(path, MAPPING_SIZE_MAX, &content, findings) &&
                    sheet_mapping_read(mapping, base_buffer_bytes(&content), path, findings);
    base_buffer_free(&content);
    return ok;
}

cli_status cli_sheet_options(cli_context *context, sheet_options *options) {
    const char **const *values = context->arguments.values;
    *options = (sheet_options){
        .encoding = cli_option(context, CLI_ENCODING),
        .tabs = values[CLI_TAB],
        .countries = &context->checker.iso,
        .progress = cli_progress,
    };
    if (!read_prefix_lengths(values[CLI_PREFIX_LENGTH], options)) {
        return cli_misuse(
            context,
            "--prefix-length takes a number from 0 to 128, or one for each family, as in 24,64");
    }
    for (sheet_rule_kind kind = 0; kind <= SHEET_RULE_SKIP_EMPTY; kind++) {
        for (const char **text = values[CLI_IGNORE_COLUMN + kind]; text && *text; text++) {
            if (!sheet_mapping_add(&options->mapping, kind, *text, BASE_NOWHERE,
                                   context->findings)) {
                return CLI_USAGE;
            }
        }
    }
    for (const char **path = values[CLI_MAPPING]; path && *path; path++) {
        if (!read_mapping(*path, &options->mapping, context->findings)) {
            return CLI_FAILED;
        }
    }
    return sheet_mapping_add_built_in(&options->mapping, context->findings) ? CLI_DONE : CLI_FAILED;
}

const char *cli_name_after_file(const char *path, base_arena *arena, base_findings *findings) {
    if (strcmp(path, "-") == 0) {
        base_error(findings, base_origin_in(path, 0),
                   "standard input has no name for the location; give one with --name");
        return NULL;
    }
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    return sheet_name_parse(
        base_bytes_at(name, dot && dot > name ? (size_t)(dot - name) : strlen(name)), arena,
        base_origin_in(path, 0), findings);
}
