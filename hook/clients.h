// SPDX-License-Identifier: MPL-2.0
// The command civic-clients: the current leases with their jacks, a page at a time.
#pragma once

#include "hook/answers.h"

namespace hook {

// It keeps no state between pages. docs/reference/hook.md has its arguments.
isc::data::ConstElementPtr clients(const isc::data::ConstElementPtr &arguments);

} // namespace hook
