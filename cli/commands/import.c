// SPDX-License-Identifier: MPL-2.0
#include "db/edit/import.h"

#include "cli/change.h"
#include "cli/inputs.h"
#include "sheet/selector.h"

#include <ctype.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    cli_inputs inputs;
    db_import import;
    bool may_ask;
    bool has_max_removals;
    uint32_t max_removals;
} importing;

// More than a tenth, as when --replace is given the sheet of one building.
static bool is_large(size_t removed, size_t before) {
    enum { FEW = 10, SHARE = 10 };
    return removed > FEW && removed > before / SHARE;
}

static bool may_remove(const importing *im, const char *path, base_findings *findings) {
    const size_t *counts = im->import.changes->counts[DB_BINDING];
    const size_t removed = counts[DB_REMOVED];
    const size_t before = removed + counts[DB_CHANGED] + counts[DB_UNCHANGED];
    if (findings->errors > 0 ||
        (im->has_max_removals ? removed <= im->max_removals
                              : !im->may_ask || !is_large(removed, before))) {
        return true;
    }
    char answer[8] = "";
    if (!im->has_max_removals) {
        cli_progress_clear();
        fprintf(stderr, "This removes %zu of %zu bindings. Go on? [y/N] ", removed, before);
    }
    return (!im->has_max_removals && fgets(answer, sizeof answer, stdin) &&
            tolower(answer[0]) == 'y') ||
           base_error(
               findings, base_origin_in(path, 0),
               "the import would remove %zu of %zu bindings; give --replace all the sheets, or "
               "allow it with --max-removals %zu",
               removed, before, removed);
}

static bool apply(db_store *store, db_changes *changes, void *context) {
    importing *im = context;
    im->import.changes = changes;
    const bool changed = db_import_run(store, &im->import);
    return may_remove(im, store->path, store->findings) && changed;
}

static cli_status read_flags(cli_context *context, importing *im, config_selector *selector) {
    const config_parts parts = cli_parts(context);
    const char *name = cli_option(context, CLI_NAME);
    const bool binds = sheet_parts_any(&parts);
    struct stat status;
    if ((name || binds) &&
        (context->operand_count > 1 ||
         (stat(context->operands[0], &status) == 0 && S_ISDIR(status.st_mode)))) {
        return cli_misuse(context, "--name and a selector are for one XML file");
    }
    if (!binds && cli_option(context, CLI_WHAT)) {
        return cli_misuse(context, "--what needs a selector");
    }
    const char *most = cli_option(context, CLI_MAX_REMOVALS);
    if (most && !base_bytes_number(base_bytes_of(most), UINT32_MAX, &im->max_removals)) {
        return cli_misuse(context, "--max-removals takes a number of bindings");
    }
    im->has_max_removals = most != NULL;
    im->may_ask = !context->json && !cli_option(context, CLI_DRY_RUN) && isatty(STDIN_FILENO) &&
                  isatty(STDERR_FILENO);
    const cli_status result = binds ? cli_selector(context, selector) : CLI_DONE;
    im->inputs.single.selector = binds ? selector : NULL;
    im->inputs.single.name = name ? sheet_name_parse(base_bytes_of(name), &context->arena,
                                                     BASE_NOWHERE, context->findings)
                                  : NULL;
    cli_what(context, &im->inputs.single.what);
    return result == CLI_DONE ? cli_inputs_start(context, &im->inputs) : result;
}

static void import_all(cli_context *context, importing *im) {
    im->import.replace = cli_option(context, CLI_REPLACE) != NULL;
    im->import.force = cli_option(context, CLI_FORCE) != NULL;
    // After errors in the files the import still runs, to find the remaining ones; it is not kept.
    const bool runs = cli_inputs_read(context, &im->inputs) || context->findings->errors == 0;
    cli_change(context, (db_job){.change = runs ? apply : NULL, .context = im, .may_create = true},
               CLI_WITH_COUNTS);
    if (context->findings->errors > 0 && !context->json) {
        fputs("kea-civic: nothing was imported\n", stderr);
    }
}

static cli_status run(cli_context *context) {
    importing im = {.import = {.inventory = &im.inputs.inventory,
                               .checker = &context->checker,
                               .progress = cli_progress}};
    config_selector selector;
    const cli_status status = read_flags(context, &im, &selector);
    if (status == CLI_DONE && context->findings->errors == 0) {
        import_all(context, &im);
    }
    cli_inputs_free(&im.inputs);
    return status;
}

const cli_command cli_import = {
    .name = "import",
    .usage = "[--name NAME] [SELECTOR] [--repair] [--strict] [--replace] [--dry-run] FILE|DIR...",
    .summary = "Add or update locations and bindings from XML files and sheets, all or nothing",
    .example = "--name library --subnet 192.0.2.0/24 library.xml",
    .flags = CLI_INPUT_FLAGS | CLI_SELECTOR | CLI_BIT(CLI_NAME) | CLI_BIT(CLI_WHAT) |
             CLI_BIT(CLI_REPLACE) | CLI_BIT(CLI_FORCE) | CLI_BIT(CLI_MAX_REMOVALS) |
             CLI_BIT(CLI_DRY_RUN),
    .repeatable = CLI_INPUT_REPEATABLE,
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
