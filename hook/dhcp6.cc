// SPDX-License-Identifier: MPL-2.0
// The DHCPv6 callouts: option 36 in replies, and the note of the port in leases.
#include "hook/exchange.h"

#include <dhcp/dhcp6.h>
#include <dhcp/option6_iaprefix.h>
#include <dhcpsrv/host_mgr.h>
#include <dhcpsrv/lease_mgr.h>
#include <dhcpsrv/lease_mgr_factory.h>

using namespace isc::dhcp;
using isc::asiolink::IOAddress;
using isc::hooks::CalloutHandle;

namespace hook::v6 {

namespace {

const std::string QUERY = "query6";
const std::string RESPONSE = "response6";
const std::string LEASE = "lease6";
const std::string SUBNET = "subnet6";
const std::string FAKE = "fake_allocation";
const std::string WRITTEN = "leases6";

void remember(CalloutHandle &handle, bool is_renewal) {
    if (!is_renewal && argument<bool>(handle, FAKE)) {
        return;
    }
    const auto query = argument<Pkt6Ptr>(handle, QUERY);
    const auto lease = argument<Lease6Ptr>(handle, LEASE);
    const Sighting sighting = sightingOf(*query, *query);
    Note note;
    // In a DHCPv6 lease from the lease file, `current_cltt_` is the time of loading it.
    if (const Lease6Ptr stored =
            is_renewal && sighting.is_direct
                ? LeaseMgrFactory::instance().getLease6(lease->type_, lease->addr_)
                : nullptr) {
        note.read(*stored, ownerOf(*stored));
    }
    note.see(sighting);
    note.write(*lease, ownerOf(*lease));
}

// Stores the lease again if the message shows that its note is out of date.
bool refresh(const Lease6Ptr &lease, const Sighting &sighting) {
    Note note;
    const bool differs = isHeld(*lease) && amend(note, *lease, sighting);
    if (differs) {
        LeaseMgrFactory::instance().updateLease6(lease);
    }
    return differs;
}

Lease6Collection leasesOf(const Pkt6 &query) {
    const base_bytes duid = optionBytes(query.options_, D6O_CLIENTID);
    return duid.length > 0 ? LeaseMgrFactory::instance().getLeases6(DUID(duid.data, duid.length))
                           : Lease6Collection();
}

// Kea calls no lease hook for a Request that keeps its lease, and decides only after the others
// whether to write. What is stored here also joins the leases that the HA hook sends on.
void catchUp(CalloutHandle &handle) {
    const auto query = argument<Pkt6Ptr>(handle, QUERY);
    const Sighting sighting = sightingOf(*query, *query);
    const uint8_t type = query->getType();
    if (sighting.is_direct || type == DHCPV6_RELEASE || type == DHCPV6_DECLINE) {
        return;
    }
    const auto written = argument<Lease6CollectionPtr>(handle, WRITTEN);
    for (const Lease6Ptr &lease : *written) {
        refresh(lease, sighting);
    }
    if (written->size() < query->options_.count(D6O_IA_NA) + query->options_.count(D6O_IA_PD)) {
        for (const Lease6Ptr &lease : leasesOf(*query)) {
            if (refresh(lease, sighting)) {
                written->push_back(lease);
            }
        }
    }
}

class Exchange6 final : public Exchange {
public:
    Exchange6(CalloutHandle &handle, const Pkt6Ptr &query, Pkt6 &reply)
        : Exchange(handle, *query, reply, true), query_(query), reply_(reply) {}

    void run(const Sighting &sighting) {
        readRequests<uint16_t>(D6O_ORO);
        request_.client.attachment = sighting.attachment;
        if (sighting.is_direct && match_responder_wants(responder, &request_)) {
            if (const Lease6Ptr lease = grantedLease()) {
                note_.read(*lease, ownerOf(*lease));
            }
            useNote();
        }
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

    Lease6Ptr grantedLease() const {
        const Option6IAAddr *address = granted(D6O_IA_NA);
        const Option6IAAddr *either = address ? address : granted(D6O_IA_PD);
        return either ? LeaseMgrFactory::instance().getLease6(
                            address ? Lease::TYPE_NA : Lease::TYPE_PD, either->getAddress())
                      : nullptr;
    }

    bool poolCancels(unsigned kind, Lease::Type type) const {
        const Option6IAAddr *lease = granted(kind);
        const PoolPtr pool = lease ? subnet_->getPool(type, lease->getAddress(), false) : nullptr;
        return pool && cancelsOurs(pool->getCfgOption());
    }

    bool ownOptionsCancel() const override {
        return poolCancels(D6O_IA_NA, Lease::TYPE_NA) || poolCancels(D6O_IA_PD, Lease::TYPE_PD) ||
               reservationCancels(
                   *CfgMgr::instance().getCurrentCfg()->getCfgHostOperations6(),
                   [&](SubnetID id, Host::IdentifierType kind) {
                       // The flex_id hook puts its identifier into the DUID, after two zeros.
                       const base_bytes bytes =
                           kind == Host::IDENT_HWADDR
                               ? request_.client.mac
                               : base_bytes_after(optionBytes(query_->options_, D6O_CLIENTID),
                                                  kind == Host::IDENT_DUID ? 0 : 2);
                       const ConstHostPtr host =
                           bytes.length > 0
                               ? HostMgr::instance().get6(id, kind, bytes.data, bytes.length)
                               : nullptr;
                       return host ? host->getCfgOption6() : nullptr;
                   });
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
        ConstSubnet6Ptr subnet = passedSubnet<Subnet6>(handle_, SUBNET);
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
        setSubnet(client, holder ? holder : subnet);
    }

    size_t measure() override { return reply_.len(); }

    const Pkt6Ptr &query_;
    Pkt6 &reply_;
};

void send(CalloutHandle &handle) {
    const auto query = argument<Pkt6Ptr>(handle, QUERY);
    const auto reply = argument<Pkt6Ptr>(handle, RESPONSE);
    const Sighting sighting = sightingOf(*query, *query);
    const uint8_t type = query->getType();
    if (type == DHCPV6_SOLICIT || type == DHCPV6_REQUEST || type == DHCPV6_RENEW ||
        type == DHCPV6_REBIND || type == DHCPV6_INFORMATION_REQUEST) {
        Exchange6(handle, query, *reply).run(sighting);
    }
    // A client that is plugged in elsewhere may say no more than Confirm.
    if (type == DHCPV6_CONFIRM || type == DHCPV6_INFORMATION_REQUEST) {
        for (const Lease6Ptr &lease : leasesOf(*query)) {
            refresh(lease, sighting);
        }
    }
}

} // namespace

} // namespace hook::v6

extern "C" {

int pkt6_send(CalloutHandle &handle) {
    return hook::callout("pkt6_send", handle, [&] { hook::v6::send(handle); });
}

int lease6_select(CalloutHandle &handle) {
    return hook::callout("lease6_select", handle, [&] { hook::v6::remember(handle, false); });
}

int lease6_renew(CalloutHandle &handle) {
    return hook::callout("lease6_renew", handle, [&] { hook::v6::remember(handle, true); });
}

int lease6_rebind(CalloutHandle &handle) {
    return hook::callout("lease6_rebind", handle, [&] { hook::v6::remember(handle, true); });
}

// The leases are stored by now, whatever an earlier hook has decided for the reply.
int leases6_committed(CalloutHandle &handle) {
    return hook::guarded("leases6_committed", [&] { hook::v6::catchUp(handle); });
}
}
