// SPDX-License-Identifier: MPL-2.0
// Option 36 in DHCPv6 replies.
#include "hook/exchange.h"
#include "hook/notes.h"

#include <dhcp/dhcp6.h>
#include <dhcpsrv/host_mgr.h>
#include <dhcpsrv/lease_mgr.h>
#include <dhcpsrv/lease_mgr_factory.h>

using namespace isc::dhcp;
using isc::asiolink::IOAddress;
using isc::hooks::CalloutHandle;

namespace hook::v6 {

namespace {

const std::string RESPONSE = "response6";

class Exchange6 final : public Exchange {
public:
    Exchange6(CalloutHandle &handle, const Pkt6Ptr &query, Pkt6 &reply)
        : Exchange(handle, *query, reply, messageOf(*query)), query_(query), reply_(reply) {}

    void run() {
        readRequests<uint16_t>(D6O_ORO);
        if (message_.is_direct && match_responder_wants(responder, &request_)) {
            consult(remembersPorts() ? grantedLease() : nullptr);
        }
        answer();
    }

private:
    // The first address or prefix that the reply grants in an IA of this kind, or null.
    const Option6IAAddr *granted(unsigned kind) const {
        return findGranted(reply_, kind, [](const IOAddress &) { return true; });
    }

    Lease6Ptr grantedLease() const {
        const LeaseMgr &store = LeaseMgrFactory::instance();
        if (const Option6IAAddr *address = granted(D6O_IA_NA)) {
            return store.getLease6(Lease::TYPE_NA, address->getAddress());
        }
        const Option6IAAddr *prefix = granted(D6O_IA_PD);
        return prefix ? store.getLease6(Lease::TYPE_PD, prefix->getAddress()) : nullptr;
    }

    bool poolCancels(unsigned kind, Lease::Type type, uint16_t code) const {
        const Option6IAAddr *lease = granted(kind);
        const PoolPtr pool = lease ? subnet_->getPool(type, lease->getAddress(), false) : nullptr;
        return pool && cancels(pool->getCfgOption(), code);
    }

    bool ownOptionsCancel(uint16_t code) const override {
        const auto find = [&](SubnetID id, Host::IdentifierType kind) {
            // The flex_id hook puts its identifier into the DUID, after two zeros.
            const base_bytes in_duid = base_bytes_after(optionBytes(query_->options_, D6O_CLIENTID),
                                                        kind == Host::IDENT_DUID ? 0 : 2);
            const base_bytes bytes = kind == Host::IDENT_HWADDR ? request_.client.mac : in_duid;
            const ConstHostPtr host =
                bytes.length > 0 ? HostMgr::instance().get6(id, kind, bytes.data, bytes.length)
                                 : nullptr;
            return host ? host->getCfgOption6() : nullptr;
        };
        const auto kinds = CfgMgr::instance().getCurrentCfg()->getCfgHostOperations6();
        return poolCancels(D6O_IA_NA, Lease::TYPE_NA, code) ||
               poolCancels(D6O_IA_PD, Lease::TYPE_PD, code) ||
               cancels(reservedOptions(*kinds, find), code);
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
    }

    void locate(match_client &client) override {
        const auto subnets = CfgMgr::instance().getCurrentCfg()->getCfgSubnets6();
        const IOAddress address = clientAddress();
        const SubnetView subnet = subnetOf(query_, subnetOfReply(handle_));
        SubnetView holder;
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
        setSubnet(client, holder ? holder : subnet);
    }

    size_t measure() override { return reply_.len(); }

    const Pkt6Ptr &query_;
    Pkt6 &reply_;
};

void send(CalloutHandle &handle) {
    const auto query = argument<Pkt6Ptr>(handle, QUERY6);
    const OptionsStayInPlace in_place(*query);
    const auto reply = argument<Pkt6Ptr>(handle, RESPONSE);
    const uint8_t type = query->getType();
    if (type == DHCPV6_SOLICIT || type == DHCPV6_REQUEST || type == DHCPV6_RENEW ||
        type == DHCPV6_REBIND || type == DHCPV6_INFORMATION_REQUEST) {
        Exchange6(handle, query, *reply).run();
    }
    if (remembersPorts()) {
        settle(handle, query, *reply);
    }
}

} // namespace

} // namespace hook::v6

extern "C" int pkt6_send(CalloutHandle &handle) {
    return hook::callout<hook::v6::send>(handle);
}
