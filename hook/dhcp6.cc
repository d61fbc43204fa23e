// SPDX-License-Identifier: MPL-2.0
// The DHCPv6 callout: option 36 in replies.
#include "hook/exchange.h"

#include <dhcp/dhcp6.h>
#include <dhcp/option6_iaprefix.h>
#include <dhcp/pkt6.h>

using namespace isc::dhcp;
using isc::asiolink::IOAddress;
using isc::hooks::CalloutHandle;

namespace hook {

namespace {

class Exchange6 final : public Exchange {
public:
    Exchange6(CalloutHandle &handle, const Pkt6Ptr &query, Pkt6 &reply)
        : Exchange(handle, *query, reply, true), query_(query), reply_(reply) {}

    void run() {
        request_.asked = requests<uint16_t>(*query_, D6O_ORO, CIVIC_OPTION6);
        // Kea has the relay nearest the server first.
        match_relay_layer layers[HOP_COUNT_LIMIT];
        size_t count = 0;
        for (auto relay = query_->relay_info_.rbegin();
             relay != query_->relay_info_.rend() && count < HOP_COUNT_LIMIT; ++relay) {
            layers[count++] = {prefixOf(relay->linkaddr_),
                               optionBytes(relay->options_, D6O_INTERFACE_ID),
                               optionBytes(relay->options_, D6O_REMOTE_ID)};
        }
        request_.client.attachment = match_attachment_from_layers(layers, count);
        answer();
    }

private:
    // The first address or prefix that the reply grants in an IA of this kind, or null.
    const Option6IAAddr *granted(unsigned kind) const {
        const auto [first, last] = reply_.options_.equal_range(kind);
        for (auto ia = first; ia != last; ++ia) {
            for (const auto &entry : ia->second->getOptions()) {
                const auto *lease = dynamic_cast<const Option6IAAddr *>(entry.second.get());
                if (lease && lease->getValid() > 0) {
                    return lease;
                }
            }
        }
        return nullptr;
    }

    // Without a lease, the address that the client sends from may tell.
    IOAddress clientAddress() const {
        if (const Option6IAAddr *lease = granted(D6O_IA_NA)) {
            return lease->getAddress();
        }
        const IOAddress &source = query_->relay_info_.empty()
                                      ? query_->getRemoteAddr()
                                      : query_->relay_info_.back().peeraddr_;
        return source.isV6LinkLocal() ? IOAddress::IPV6_ZERO_ADDRESS() : source;
    }

    void identify(match_client &client) override {
        if (const Option6IAAddr *lease = granted(D6O_IA_NA)) {
            client.address = prefixOf(lease->getAddress());
        }
        client.mac = match_attachment_mac6(
            query_->relay_info_.empty()
                ? base_bytes{}
                : optionBytes(query_->relay_info_.back().options_, D6O_CLIENT_LINKLAYER_ADDR),
            optionBytes(query_->options_, D6O_CLIENTID));
    }

    void locate(match_client &client) override {
        const auto subnets = CfgMgr::instance().getCurrentCfg()->getCfgSubnets6();
        const IOAddress address = clientAddress();
        ConstSubnet6Ptr subnet = passedSubnet<Subnet6>(handle_, "subnet6");
        ConstSubnet6Ptr holder;
        if (!subnet) {
            subnet = subnets->selectSubnet(CfgSubnets6::initSelector(query_));
        }
        if (!address.isV6Zero()) {
            holder = findInNetwork<SharedNetwork6>(
                subnet, [&](const Subnet &s) { return s.inRange(address); });
            if (!holder && granted(D6O_IA_NA)) {
                holder = subnets->selectSubnet(address, query_->getClasses());
            }
            // An address that the client only claims counts if it is on the client's link.
            client.address = holder ? prefixOf(address) : client.address;
        } else if (const Option6IAAddr *prefix = granted(D6O_IA_PD)) {
            holder = findInNetwork<SharedNetwork6>(subnet, [&](const Subnet &s) {
                return s.inPool(Lease::TYPE_PD, prefix->getAddress());
            });
        }
        setSubnet(client, holder ? holder.get() : subnet.get());
    }

    size_t measure() override { return reply_.len(); }

    const Pkt6Ptr &query_;
    Pkt6 &reply_;
};

void send(CalloutHandle &handle) {
    const auto query = argument<Pkt6Ptr>(handle, "query6");
    const auto reply = argument<Pkt6Ptr>(handle, "response6");
    const uint8_t type = query->getType();
    if (type == DHCPV6_SOLICIT || type == DHCPV6_REQUEST || type == DHCPV6_RENEW ||
        type == DHCPV6_REBIND || type == DHCPV6_INFORMATION_REQUEST) {
        Exchange6(handle, query, *reply).run();
    }
}

} // namespace

} // namespace hook

extern "C" int pkt6_send(CalloutHandle &handle) {
    return hook::callout("pkt6_send", handle, [&] { hook::send(handle); });
}
