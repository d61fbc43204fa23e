// SPDX-License-Identifier: MPL-2.0
#include "cli/change.h"

#include "base/text.h"
#include "cli/output/changes.h"
#include "db/edit/scratch.h"

#include <pwd.h>
#include <stdlib.h>
#include <unistd.h>

enum { COMMAND_MAX = 2048 };

static const char *keep_as_text(cli_context *context, const base_buffer *raw) {
    BASE_BUFFER(text, (size_t)4 * COMMAND_MAX + sizeof "...");
    base_text_escape(&text, base_buffer_bytes(raw));
    base_buffer_text(&text, raw->failed ? "..." : "");
    return base_arena_string(&context->arena, base_buffer_bytes(&text));
}

// The name service comes second, because glibc's crashes if memory runs out while it starts.
static const struct passwd *find_account(uid_t id) {
    FILE *file = fopen("/etc/passwd", "re");
    const struct passwd *account = file ? fgetpwent(file) : NULL;
    while (account && account->pw_uid != id) {
        account = fgetpwent(file);
    }
    if (file) {
        fclose(file);
    }
    return account ? account : getpwuid(id);
}

db_author cli_author(cli_context *context) {
    BASE_BUFFER(user, COMMAND_MAX);
    BASE_BUFFER(command, COMMAND_MAX);
    const struct passwd *account = find_account(geteuid());
    const char *caller = getenv("SUDO_USER");
    if (caller && caller[0] && !(account && strcmp(caller, account->pw_name) == 0)) {
        base_buffer_printf(&user, "%s as ", caller);
    }
    if (account) {
        base_buffer_text(&user, account->pw_name);
    } else {
        base_buffer_printf(&user, "uid %u", geteuid());
    }
    for (char *const *word = context->argv + 1; *word; word++) {
        base_buffer_text(&command, command.length > 0 ? " " : "");
        config_put_shell_word(&command, *word);
    }
    return (db_author){keep_as_text(context, &user), keep_as_text(context, &command),
                       base_buffer_string(&context->files)};
}

void cli_change(cli_context *context, db_job job, cli_verbosity verbosity) {
    cli_changes spool = {.as_json = context->json};
    job.author = cli_author(context);
    const bool is_dry = cli_option(context, CLI_DRY_RUN) != NULL;
    if (job.change && is_dry) {
        db_store store;
        job.changes = (db_changes){.differs = cli_changes_spool, .context = &spool};
        if (db_scratch_open_trial(&store, context->database, context->findings)) {
            job.change(&store, &job.changes, job.context);
        }
        db_store_close(&store);
    } else if (job.change) {
        db_publish(context->database, &job, context->findings);
    }
    if (verbosity == CLI_WITH_COUNTS || context->json || is_dry) {
        cli_changes_print(context, &spool, &job.changes);
    }
}
