// SPDX-License-Identifier: MPL-2.0
// The process that holds the right to Kea's sockets and to the key. It reads nothing from the
// network, and passes on only civic-locate and civic-lookup.
#pragma once

#include "held/channel.h"

#include <signal.h>

// Sends the certificate and key to the server. False after logging why not.
bool held_broker_send_certificate(const held_options *options, int control);

// Serves until the server ends or one of the blocked `signals` says to. Returns the exit status.
int held_broker_run(const held_options *options, const held_channels *channels, pid_t server,
                    const sigset_t *signals);
