// SPDX-License-Identifier: MPL-2.0
// Reads a configuration file in Kea's dialect of JSON: with comments, <?include "file"?>, spare
// commas, and numbers such as .25, +1 and 0600.
#pragma once

#include "base/findings.h"

#include <jansson.h>

// The caller frees the result. NULL after reporting why there is none.
json_t *config_kea_load(const char *path, base_findings *findings);
