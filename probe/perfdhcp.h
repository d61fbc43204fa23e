// SPDX-License-Identifier: MPL-2.0
// The perfdhcp command that sends one port's bytes from many clients.
#pragma once

#include "probe/message.h"

// Appends one line for a shell. It has no text of the operator's, only addresses and hex.
void probe_put_perfdhcp(base_buffer *out, const config_prefix *server, const probe_sender *sender,
                        const config_prefix *source, probe_ids ids);
