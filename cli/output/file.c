// SPDX-License-Identifier: MPL-2.0
#include "cli/output/file.h"

#include "sheet/xlsx/write.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_database(const char *path) {
    static const char mark[] = "SQLite format 3";
    char start[sizeof mark];
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "re") : NULL;
    const bool is =
        file && fread(start, sizeof start, 1, file) == 1 && memcmp(start, mark, sizeof mark) == 0;
    if (file) {
        fclose(file);
    }
    return is;
}

// Fills a file. Returns NULL, or why it failed.
typedef const char *filler(const char *path, void *context);

static mode_t mode_of_new_files(void) {
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

// The file is filled under a name that nothing else has, and that only this user can read.
static const char *fill_and_rename(const char *path, mode_t mode, filler *fill, void *context) {
    char scratch[PATH_MAX + sizeof ".XXXXXX"];
    snprintf(scratch, sizeof scratch, "%s.XXXXXX", path);
    const int fd = mkstemp(scratch);
    if (fd < 0) {
        return strerror(errno);
    }
    close(fd);
    const char *problem = fill(scratch, context);
    if (!problem && (chmod(scratch, mode) != 0 || rename(scratch, path) != 0)) {
        problem = strerror(errno);
    }
    if (problem) {
        unlink(scratch);
    }
    return problem;
}

static bool replace(const char *path, filler *fill, void *context, base_findings *findings) {
    if (is_database(path)) {
        return base_error(
            findings, base_origin_in(path, 0),
            "this is a database, and would be overwritten; choose another file with --output");
    }
    struct stat status;
    const bool exists = lstat(path, &status) == 0;
    const mode_t mode = exists ? status.st_mode & 0777 : mode_of_new_files();
    // A link, a pipe or a device stays what it is.
    const char *problem = exists && !S_ISREG(status.st_mode)
                              ? fill(path, context)
                              : fill_and_rename(path, mode, fill, context);
    return !problem ||
           base_error(findings, base_origin_in(path, 0),
                      "cannot write the file: %s; check its folder and free space", problem);
}

static const char *fill_with_bytes(const char *path, void *context) {
    const base_bytes *content = context;
    FILE *file = fopen(path, "we");
    const bool ok =
        file && (content->length == 0 || fwrite(content->data, content->length, 1, file) == 1);
    return file && fclose(file) == 0 && ok ? NULL : strerror(errno);
}

bool cli_save(const char *path, const base_buffer *content, base_findings *findings) {
    base_bytes bytes = base_buffer_bytes(content);
    if (content->failed) {
        return base_out_of_memory(findings);
    }
    if (!path && bytes.length > 0) {
        fwrite(bytes.data, 1, bytes.length, stdout);
    }
    return !path || replace(path, fill_with_bytes, &bytes, findings);
}

typedef struct {
    cli_sheet_source *source;
    void *context;
} rows;

static const char too_large[] = "the sheet needs more memory or more columns than there are";

static const char *fill_with_workbook(const char *path, void *context) {
    const rows *r = context;
    // libxlsxwriter would find this out last, and print its own message.
    const char *problem = fill_with_bytes(path, &(base_bytes){0});
    sheet_workbook_writer *writer = problem ? NULL : sheet_workbook_start(path, "kea-civic");
    if (!writer) {
        return problem ? problem : too_large;
    }
    const bool ok = r->source((sheet_sink){sheet_workbook_put_row, writer}, r->context);
    problem = sheet_workbook_finish(writer);
    return problem || ok ? problem : too_large;
}

bool cli_save_sheet(const char *path, cli_sheet_form form, cli_sheet_source *source, void *context,
                    base_findings *findings) {
    if (form == CLI_XLSX) {
        return replace(path, fill_with_workbook, &(rows){source, context}, findings);
    }
    base_buffer sheet = {0};
    base_buffer_text(&sheet, form == CLI_CSV_WITH_MARK ? "\xef\xbb\xbf" : "");
    const bool ok = source((sheet_sink){sheet_put_csv, &sheet}, context)
                        ? cli_save(path, &sheet, findings)
                        : base_error(findings, BASE_NOWHERE, "%s; export as XML", too_large);
    base_buffer_free(&sheet);
    return ok;
}
