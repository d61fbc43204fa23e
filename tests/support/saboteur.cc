// SPDX-License-Identifier: MPL-2.0
// A hook that spoils an argument of one callout, so that the hook listed after it throws there.
#include <config.h>

#include <hooks/hooks.h>
#include <hooks/hooks_manager.h>

namespace {

int spoil(isc::hooks::CalloutHandle &handle) {
    for (const char *name : {"query4", "query6", "name"}) {
        handle.setArgument(name, 0);
    }
    return 0;
}

// The other hook's callout for this runs before those of all libraries.
int spoilCommittedFirst(isc::hooks::CalloutHandle &) {
    isc::hooks::HooksManager::preCalloutsLibraryHandle().registerCallout("leases6_committed",
                                                                         spoil);
    return 0;
}

} // namespace

extern "C" {

int version() {
    return KEA_HOOKS_VERSION;
}

int multi_threading_compatible() {
    return 1;
}

int load(isc::hooks::LibraryHandle &handle) {
    const std::string callout = handle.getParameter("callout")->stringValue();
    handle.registerCallout(callout, spoil);
    if (callout == "leases6_committed") {
        handle.registerCallout("dhcp6_srv_configured", spoilCommittedFirst);
    }
    return 0;
}
}
