// SPDX-License-Identifier: MPL-2.0
// A hook that changes a packet's subnet, as RADIUS does. The one with the prefix "from" becomes the
// one with the prefix "to", and a client of the class "rejected" gets none.
#include <config.h>

#include <dhcp/pkt4.h>
#include <dhcp/pkt6.h>
#include <dhcpsrv/cfgmgr.h>
#include <hooks/hooks.h>

using namespace isc::dhcp;

namespace {

std::string from;
std::string to;

template <typename Packet, typename Subnets>
int choose(isc::hooks::CalloutHandle &handle, const std::string &family, const Subnets &subnets) {
    Packet query;
    decltype(subnets.selectSubnet(SubnetSelector())) subnet;
    handle.getArgument("query" + family, query);
    handle.getArgument("subnet" + family, subnet);
    if (query->inClass("rejected")) {
        subnet.reset();
    } else if (subnet && subnet->toText() == from) {
        subnet = subnets.getSubnet(subnets.getByPrefix(to)->getID());
    }
    handle.setArgument("subnet" + family, subnet);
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
    from = handle.getParameter("from")->stringValue();
    to = handle.getParameter("to")->stringValue();
    return 0;
}

int subnet4_select(isc::hooks::CalloutHandle &handle) {
    return choose<Pkt4Ptr>(handle, "4", *CfgMgr::instance().getCurrentCfg()->getCfgSubnets4());
}

int subnet6_select(isc::hooks::CalloutHandle &handle) {
    return choose<Pkt6Ptr>(handle, "6", *CfgMgr::instance().getCurrentCfg()->getCfgSubnets6());
}
}
