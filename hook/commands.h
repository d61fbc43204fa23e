// SPDX-License-Identifier: MPL-2.0
// The control commands civic-status, civic-reload, civic-lookup and civic-unmatched.
#pragma once

#include "hook/kea_versions.h"

namespace hook {

void registerCommands(isc::hooks::LibraryHandle &handle);

} // namespace hook
