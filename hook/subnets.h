// SPDX-License-Identifier: MPL-2.0
// Kea's subnets: the one that it has chosen for a packet, and the one that an address is in.
#pragma once

#include "hook/packets.h"

#include <dhcpsrv/lease.h>

#include <optional>

namespace hook {

// Once all hooks are loaded. If another one may change a packet's subnet, its choice is kept.
void followSubnetChoices();

// The subnet that the hooks have left the packet with, which may be null. It is unset if no hook
// chooses, and to select it again then gives the same as Kea has.
std::optional<SubnetView> chosenSubnet(isc::hooks::CalloutHandle &handle);

// The same for pkt4_send and pkt6_send, to which Kea may pass it.
std::optional<SubnetView> subnetOfReply(isc::hooks::CalloutHandle &handle);

// Null if there is none.
SubnetView subnetWithId(isc::dhcp::SubnetID id);

// Finds the subnets of addresses, and is quickest if they come in order.
class SubnetFinder {
public:
    // The subnet that has this address, or null. A lease keeps its subnet's id when the subnets are
    // renumbered, so `id` only says where to look first.
    SubnetView find(const isc::asiolink::IOAddress &address, isc::dhcp::SubnetID id);

private:
    template <typename Subnets>
    void collect(const Subnets &subnets);

    config_prefix block_{};        // Around the last address that had to be searched for.
    std::vector<SubnetView> near_; // Those that overlap it.
};

// The subnet that `holds` accepts, of the selected one and its siblings in a shared network; or
// null.
template <typename Network, typename Test>
SubnetView findInNetwork(const SubnetView &selected, Test holds) {
    if (!selected || holds(*selected)) {
        return selected;
    }
    boost::shared_ptr<Network> network;
    selected->getSharedNetwork(network);
    if (network) {
        for (const auto &sibling : *network->getAllSubnets()) {
            if (holds(*sibling)) {
                return sibling;
            }
        }
    }
    return {};
}

inline config_prefix prefixOf(const isc::dhcp::Subnet &subnet) {
    const config_prefix address = prefixOf(subnet.get().first);
    return config_prefix_shorten(&address, subnet.get().second);
}

// Sets the facts of MATCH_KNOWS_SUBNET, unless `subnet` is null.
inline void describeSubnet(match_client &client, const SubnetView &subnet) {
    if (subnet) {
        client.subnet = prefixOf(*subnet);
        client.subnet_id = subnet->getID();
    }
}

} // namespace hook
