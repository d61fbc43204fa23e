// SPDX-License-Identifier: MPL-2.0
// Checks a server's entry for the hook as loading it would. Kea's -t never loads a hook, and after
// a reload that fails there, Kea answers no one.
#pragma once

#include "config/kea/file.h"

#include <jansson.h>

// Whether an entry of hooks-libraries names our library, if with a slip.
bool config_kea_is_our_hook(const json_t *entry);

// Adds a file to `kea`, and checks it. `database` is the file that it should serve. The places
// where `meson install` puts things are taken on trust, since this may run on another machine.
bool config_kea_check(config_kea *kea, const char *path, const char *database,
                      base_findings *findings);
