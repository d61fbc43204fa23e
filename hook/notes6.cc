// SPDX-License-Identifier: MPL-2.0
#include "hook/notes.h"

#include "hook/packets.h"

#include <dhcp/dhcp6.h>
#include <dhcp/option6_ia.h>
#include <dhcpsrv/cfgmgr.h>
#include <dhcpsrv/lease_mgr.h>
#include <dhcpsrv/lease_mgr_factory.h>
#include <hooks/hooks_manager.h>
#include <hooks/server_hooks.h>

using namespace isc::dhcp;
using isc::hooks::CalloutHandle;
using isc::hooks::HooksManager;

namespace hook::v6 {

namespace {

const std::string LEASE = "lease6";
const std::string FAKE = "fake_allocation";
const std::string NOTED = "noted"; // In a packet's context: the lease that last got a note.
const char *const COMMITTED = "leases6_committed";

int committed_index = -1;

// Another hook, such as HA, may then park the reply. Kea gives up the client's lock meanwhile.
bool repliesMayBeParked() {
    return HooksManager::calloutsPresent(committed_index);
}

bool asksForLease(uint8_t type) {
    return type == DHCPV6_SOLICIT || type == DHCPV6_REQUEST || type == DHCPV6_RENEW ||
           type == DHCPV6_REBIND;
}

void onSelect(CalloutHandle &handle) {
    if (argument<bool>(handle, FAKE)) {
        return;
    }
    const auto query = argument<Pkt6Ptr>(handle, QUERY6);
    const OptionsStayInPlace in_place(*query);
    const auto lease = argument<Lease6Ptr>(handle, LEASE);
    Holder holder(factsOf(*lease), nullptr);
    holder.see(messageOf(*query), *query, lease.get());
    holder.write(*lease);
    handle.setContext(NOTED, lease);
}

void onRenew(CalloutHandle &handle) {
    const auto query = argument<Pkt6Ptr>(handle, QUERY6);
    const OptionsStayInPlace in_place(*query);
    const auto lease = argument<Lease6Ptr>(handle, LEASE);
    const match_message message = messageOf(*query);
    match_lease facts = factsOf(*lease);
    // Kea has changed the lease's times already, and in one from the lease file `current_cltt_` is
    // the time of loading it.
    const Lease6Ptr stored = message.is_direct || match_keeper_has_waiting(keeper, &facts)
                                 ? LeaseMgrFactory::instance().getLease6(lease->type_, lease->addr_)
                                 : nullptr;
    if (stored) {
        facts.grant.time = static_cast<uint32_t>(stored->cltt_);
        facts.lifetime = stored->valid_lft_;
    }
    Holder holder(facts, stored.get());
    holder.see(message, *query, lease.get());
    holder.write(*lease);
    handle.setContext(NOTED, lease);
}

// Whether the query is about one lease, and Kea has stored that with its note.
bool isSettled(const CalloutHandle &handle, const Pkt6 &query) {
    Lease6Ptr noted;
    try {
        handle.getContext(NOTED, noted);
    } catch (const isc::hooks::NoSuchCalloutContext &) {
        return false;
    }
    return noted->reuseable_valid_lft_ == 0 &&
           query.options_.count(D6O_IA_NA) + query.options_.count(D6O_IA_PD) == 1;
}

std::vector<match_association> associationsOf(const Pkt6 &query) {
    std::vector<match_association> named;
    for (const auto &[code, option] : query.options_) {
        if (const auto *ia = dynamic_cast<const Option6IA *>(option.get())) {
            named.push_back({code == D6O_IA_PD, ia->getIAID()});
        }
    }
    return named;
}

// The subnet of a lease on the link that Kea has selected; null for a lease elsewhere.
SubnetView subnetOnLink(const Lease6 &lease, const ConstSubnet6Ptr &selected) {
    const SubnetView holding = subnetHolding(lease.addr_, lease.type_, lease.subnet_id_);
    // A reserved prefix need not be in any pool.
    const SubnetID id = holding ? holding->getID() : lease.subnet_id_;
    return findInNetwork<SharedNetwork6>(
        selected, [id](const Subnet &subnet) { return subnet.getID() == id; });
}

// Shows the query to the leases of its interface and link. Returns those that it has stored, which
// it does only for a grant, and so only while Kea holds the client's lock.
Lease6Collection follow(const Pkt6Ptr &query) {
    const base_bytes duid = optionBytes(query->options_, D6O_CLIENTID);
    Lease6Collection leases;
    if (duid.length > 0) {
        leases = LeaseMgrFactory::instance().getLeases6(DUID(duid.data, duid.length));
    }
    const std::vector<match_lease> held = keepHeld(leases);
    if (held.empty()) {
        return {};
    }
    const ConstSubnet6Ptr selected =
        CfgMgr::instance().getCurrentCfg()->getCfgSubnets6()->selectSubnet(
            CfgSubnets6::initSelector(query));
    const std::vector<match_association> named = associationsOf(*query);
    const match_message message = messageOf(*query);
    const auto may_be_meant = [&](const Lease6Ptr &lease) {
        return subnetOnLink(*lease, selected) &&
               (!named.empty() ||
                match_holder_may_have_sent(Holder(factsOf(*lease), lease.get()).core(), &message));
    };
    Lease6Collection here;
    std::copy_if(leases.begin(), leases.end(), std::back_inserter(here), may_be_meant);
    const std::vector<match_lease> on_link = keepHeld(here);

    Lease6Collection stored;
    for (size_t i = 0; i < here.size(); i++) {
        const Lease6Ptr &lease = here[i];
        if (!match_lease_is_meant(&on_link[i], on_link.data(), on_link.size(), named.data(),
                                  named.size())) {
            continue;
        }
        Holder holder(on_link[i], lease.get());
        holder.see(message, *query, lease.get());
        // Kea grants no lease whose subnet has another id by now, and a partner would refuse it.
        const bool is_granted =
            message.is_grant && subnetOnLink(*lease, selected)->getID() == lease->subnet_id_;
        if (match_keeper_settle(keeper, holder.core(), is_granted, held.data(), held.size())) {
            // An HA partner that catches up takes only a lease with a later time.
            lease->cltt_ = std::max(lease->cltt_, time(nullptr));
            holder.write(*lease);
            LeaseMgrFactory::instance().updateLease6(lease);
            stored.push_back(lease);
        }
    }
    return stored;
}

// What is stored here takes its place among the leases that the HA hook sends on.
void onCommitted(CalloutHandle &handle) {
    const auto query = argument<Pkt6Ptr>(handle, QUERY6);
    const OptionsStayInPlace in_place(*query);
    if (!asksForLease(query->getType())) {
        return;
    }
    Lease6Collection &written = *argument<Lease6CollectionPtr>(handle, "leases6");
    for (const Lease6Ptr &lease : follow(query)) {
        const auto is_same = [&](const Lease6Ptr &other) { return other->addr_ == lease->addr_; };
        written.erase(std::remove_if(written.begin(), written.end(), is_same), written.end());
        written.push_back(lease);
    }
}

// By now all hooks are loaded. Kea parks every reply for leases6_committed, which is dear, so it is
// used only if another hook does. This callout runs before theirs, wherever they are listed.
void onConfigured() {
    if (repliesMayBeParked()) {
        HooksManager::preCalloutsLibraryHandle().registerCallout(
            COMMITTED,
            [](CalloutHandle &handle) { return callout(COMMITTED, handle, onCommitted); });
    }
}

} // namespace

match_message messageOf(const Pkt6 &query) {
    // Kea has the relay nearest the server first.
    match_relay_layer layers[HOP_COUNT_LIMIT];
    size_t count = 0;
    for (auto relay = query.relay_info_.rbegin();
         relay != query.relay_info_.rend() && count < HOP_COUNT_LIMIT; ++relay) {
        layers[count++] = {prefixOf(relay->linkaddr_),
                           optionBytes(relay->options_, D6O_INTERFACE_ID),
                           optionBytes(relay->options_, D6O_REMOTE_ID)};
    }
    match_message message{};
    base_bytes link_layer{};
    if (count > 0) {
        message.attachment = match_attachment_from_layers(layers, count);
        link_layer = optionBytes(query.relay_info_.back().options_, D6O_CLIENT_LINKLAYER_ADDR);
    }
    message.mac = match_attachment_mac6(link_layer, optionBytes(query.options_, D6O_CLIENTID));
    message.is_direct = count == 0 && !query.getLocalAddr().isV6Multicast();
    message.is_grant = asksForLease(query.getType());
    return message;
}

void registerLeaseCallouts(isc::hooks::LibraryHandle &library) {
    committed_index = isc::hooks::ServerHooks::getServerHooks().getIndex(COMMITTED);
    library.registerCallout("lease6_select", [](CalloutHandle &handle) {
        return callout("lease6_select", handle, onSelect);
    });
    library.registerCallout("lease6_renew", [](CalloutHandle &handle) {
        return callout("lease6_renew", handle, onRenew);
    });
    library.registerCallout("lease6_rebind", [](CalloutHandle &handle) {
        return callout("lease6_rebind", handle, onRenew);
    });
    library.registerCallout("dhcp6_srv_configured", [](CalloutHandle &) {
        return guarded("dhcp6_srv_configured", onConfigured);
    });
}

void settle(CalloutHandle &handle, const Pkt6Ptr &query, const Pkt6 &reply) {
    const uint8_t type = query->getType();
    // A client that is plugged in elsewhere may say no more than Confirm.
    const bool is_unlocked = type == DHCPV6_CONFIRM || type == DHCPV6_INFORMATION_REQUEST;
    const bool is_grant = asksForLease(type) && reply.getType() == DHCPV6_REPLY;
    if (is_unlocked || (is_grant && !repliesMayBeParked() && !isSettled(handle, *query))) {
        follow(query);
    }
}

} // namespace hook::v6
