// SPDX-License-Identifier: MPL-2.0
// The log: standard error, a line at a time, from any thread of either process.
#pragma once

#include "base/findings.h"

void held_log(const char *format, ...) BASE_PRINTF(1, 2);

// Findings that go to the log.
base_findings held_log_findings(void);
