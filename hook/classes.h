// SPDX-License-Identifier: MPL-2.0
// Client classes that depend on the way by which a message came. Kea works classes out for each
// packet, so these are wrong for one that passes no relay, and the lease's note has them instead.
#pragma once

#include "hook/kea_versions.h"

#include <dhcp/pkt.h>

namespace hook {

enum class Dependence { NONE, ON_RELAY, ON_PORT };

bool anyClassIsDefined();
bool isDefined(const std::string &name);

// Whether Kea has tested further classes after it allocated the lease.
bool hasLateClasses(const isc::dhcp::Pkt &query);

// By the class's test in the current configuration, and those of the classes that it names.
Dependence dependenceOf(const std::string &name);

} // namespace hook
