// SPDX-License-Identifier: MPL-2.0
#include "held/broker.h"

#include "base/file/input.h"
#include "held/line.h"
#include "held/log.h"

#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>

bool held_broker_send_certificate(const held_options *options, int control) {
    base_findings findings = held_log_findings();
    base_buffer both = {0};
    base_buffer key = {0};
    bool ok = base_input_read(options->certificate, HELD_MESSAGE_MAX / 2 - 1, &both, &findings) &&
              base_input_read(options->key, HELD_MESSAGE_MAX / 2 - 1, &key, &findings);
    base_buffer_byte(&both, '\0');
    base_buffer_put(&both, base_buffer_bytes(&key));
    ok = ok && !both.failed &&
         send(control, both.data, both.length, MSG_NOSIGNAL | MSG_DONTWAIT) >= 0;
    base_buffer_free(&both);
    base_buffer_free(&key);
    return ok;
}

int held_broker_run(const held_options *options, const held_channels *channels, pid_t server,
                    const sigset_t *signals) {
    static held_line lines[HELD_LANES][HELD_SOCKETS_MAX];
    bool ok = true;
    for (held_lane lane = 0; lane < HELD_LANES; lane++) {
        for (size_t i = 0; ok && i < options->socket_count; i++) {
            lines[lane][i] = (held_line){lane, channels->kea[lane][i], options->sockets[i]};
            ok = held_line_start(&lines[lane][i]);
        }
    }
    int number = 0;
    while (ok && sigwait(signals, &number) == 0 && number == SIGHUP) {
        if (options->certificate && !held_broker_send_certificate(options, channels->control)) {
            held_log("the certificate in use stays");
        }
    }
    int status = 0;
    shutdown(channels->control, SHUT_RDWR);
    waitpid(server, &status, 0);
    if (WIFSIGNALED(status)) {
        held_log("error: the server ended by signal %d, so the broker ends too", WTERMSIG(status));
    }
    return ok && status == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
