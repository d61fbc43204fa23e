// SPDX-License-Identifier: MPL-2.0
// The command civic-locate: from an IP or MAC address to its lease, and from that to its place.
#pragma once

#include "hook/answers.h"

namespace hook {

// It finds leases by their indexes only.
isc::data::ConstElementPtr locate(const isc::data::ConstElementPtr &arguments);

} // namespace hook
