// SPDX-License-Identifier: MPL-2.0
// Takes from the server every right but to use the sockets that it has.
#pragma once

#include <stdbool.h>

// Becomes `user`; or nobody, if that is NULL and this is root. False after logging why not.
bool held_sandbox_become(const char *user);

// From then on no thread can open a file or socket, connect, run a program, or touch another
// process, whichever user it is. False after logging why not.
bool held_sandbox_close(void);
