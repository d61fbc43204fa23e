// SPDX-License-Identifier: MPL-2.0
// The client classes in Kea's configuration.
#pragma once

#include "hook/core.h"
#include "hook/kea_versions.h"

#include <dhcp/pkt.h>
#include <dhcpsrv/lease.h>

#include <memory>

namespace hook {

// Those of the present configuration; null if no class can change an answer.
std::shared_ptr<const match_classes> examinedClasses();

// Lets go of Kea's definitions, when the library is unloaded.
void forgetClasses();

// Kea tests some classes only after it has stored the lease, which is too late for the note. These
// are the ones that it will add to the query then.
std::vector<std::string> lateClassesOf(const isc::dhcp::Pkt &query, const isc::dhcp::Lease &lease);

} // namespace hook
