// SPDX-License-Identifier: MPL-2.0
#include "cli/folders.h"

#include <errno.h>
#include <fts.h>
#include <limits.h>
#include <strings.h>
#include <sys/stat.h>

// Files that are copied or checked out together get times this far apart.
enum { CHECKOUT_SECONDS = 60 };

bool cli_has_ending(const char *name, const char *ending) {
    const char *dot = strrchr(name, '.');
    return dot && strcasecmp(dot + 1, ending) == 0;
}

// The CSV file is taken for the workbook's export, which it is not if the workbook has changed
// since.
static bool has_csv_beside(const char *path, base_findings *findings) {
    BASE_BUFFER(twin, PATH_MAX);
    base_buffer_printf(&twin, "%.*s.csv", (int)(strrchr(path, '.') - path), path);
    struct stat csv;
    struct stat workbook;
    if (stat(base_buffer_string(&twin), &csv) != 0) {
        return false;
    }
    if (stat(path, &workbook) == 0 && workbook.st_mtime > csv.st_mtime + CHECKOUT_SECONDS) {
        base_warning(findings, base_origin_in(path, 0),
                     "the workbook is not read, since %s is beside it, but that is older; save it "
                     "again, or remove one of the two",
                     base_buffer_string(&twin));
    } else {
        base_warning(findings, base_origin_in(path, 0),
                     "the workbook is not read, since %s is beside it; to read it, remove that",
                     base_buffer_string(&twin));
    }
    return true;
}

// A workbook of a kind that cannot be read counts too, so that it is refused rather than passed
// over.
static bool is_input(const char *path, base_findings *findings) {
    if (cli_has_ending(path, "xlsx") || cli_has_ending(path, "xlsm") ||
        cli_has_ending(path, "xls") || cli_has_ending(path, "ods")) {
        return !has_csv_beside(path, findings);
    }
    return cli_has_ending(path, "xml") || cli_has_ending(path, "csv") ||
           cli_has_ending(path, "tsv");
}

static int by_name(const FTSENT **a, const FTSENT **b) {
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

static void report_unreadable(const char *path, int error, base_findings *findings) {
    base_error(findings, base_origin_in(path, 0), "cannot read it: %s; check its permissions",
               strerror(error));
}

static void visit_folder(const char *path, cli_file_visitor *visit, void *context,
                         base_findings *findings) {
    bool has_any = false;
    char *const roots[] = {(char *)path, NULL};
    FTS *tree = fts_open(roots, FTS_LOGICAL | FTS_NOCHDIR, by_name);
    if (!tree) {
        report_unreadable(path, errno, findings);
        return;
    }
    for (FTSENT *entry; (entry = fts_read(tree));) {
        // Editors and office suites leave hidden lock files and "~$name" beside the real ones.
        if (entry->fts_level > 0 && (entry->fts_name[0] == '.' || entry->fts_name[0] == '~')) {
            fts_set(tree, entry, FTS_SKIP);
        } else if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR ||
                   entry->fts_info == FTS_NS) {
            report_unreadable(entry->fts_path, entry->fts_errno, findings);
        } else if ((entry->fts_info == FTS_F || entry->fts_info == FTS_SLNONE) &&
                   is_input(entry->fts_path, findings)) {
            visit(context, entry->fts_path);
            has_any = true;
        } else if (entry->fts_info == FTS_F && cli_has_ending(entry->fts_name, "txt")) {
            base_warning(findings, base_origin_in(entry->fts_path, 0),
                         "a .txt file in a folder is not read; if it is a sheet, end its name in "
                         ".csv or .tsv");
        }
    }
    fts_close(tree);
    if (!has_any) {
        base_error(findings, base_origin_in(path, 0),
                   "the folder has no .xml, .csv, .tsv or .xlsx file; check its path");
    }
}

void cli_visit_files(const char *path, cli_file_visitor *visit, void *context,
                     base_findings *findings) {
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
        visit_folder(path, visit, context, findings);
    } else {
        visit(context, path);
    }
}
