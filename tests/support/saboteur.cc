// SPDX-License-Identifier: MPL-2.0
// A hook that spoils an argument of one callout, so that the hook listed after it throws there.
#include <config.h>

#include <hooks/hooks.h>

namespace {

int spoil(isc::hooks::CalloutHandle &handle) {
    for (const char *name : {"query4", "query6", "name"}) {
        handle.setArgument(name, 0);
    }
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
    handle.registerCallout(handle.getParameter("callout")->stringValue(), spoil);
    return 0;
}
}
