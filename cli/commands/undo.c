// SPDX-License-Identifier: MPL-2.0
#include "base/clock.h"
#include "cli/change.h"

static cli_status run(cli_context *context) {
    db_undone undone;
    const db_author author = cli_author(context);
    const bool is_done = db_undo(context->database, &author, &undone, context->findings);
    if (is_done && undone.change.length > 0) {
        printf("took back %s\n", base_buffer_string(&undone.change));
    }
    base_buffer_free(&undone.change);
    if (!is_done) {
        return CLI_FAILED;
    }
    if (undone.can_redo) {
        puts("the previous database is back; undo again to redo");
        return CLI_DONE;
    }
    char time[BASE_CLOCK_TEXT_SIZE];
    base_warning(context->findings, base_origin_in(context->database, 0),
                 "the database was damaged or missing, so the last change, and any edit after %s, "
                 "is lost; make it again",
                 base_clock_format(time, undone.written));
    puts("the previous database is back");
    return CLI_DONE;
}

const cli_command cli_undo = {
    .name = "undo",
    .usage = "",
    .summary = "Bring back the database as it was before the last change",
    .example = "",
    .run = run,
};
