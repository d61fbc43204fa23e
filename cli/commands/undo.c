// SPDX-License-Identifier: MPL-2.0
#include "cli/command.h"
#include "db/edit/publish.h"

static cli_status run(cli_context *context) {
    if (!db_undo(context->database, context->findings)) {
        return CLI_FAILED;
    }
    puts("the previous database is back; undo again to redo");
    return CLI_DONE;
}

const cli_command cli_undo = {
    .name = "undo",
    .usage = "",
    .summary = "Bring back the database as it was before the last change",
    .example = "",
    .run = run,
};
