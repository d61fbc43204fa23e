// SPDX-License-Identifier: MPL-2.0
#include "hook/notes.h"

#include "hook/subnets.h"

#include <dhcp/dhcp6.h>
#include <dhcp/option6_ia.h>
#include <dhcpsrv/cfgmgr.h>
#include <dhcpsrv/lease_mgr.h>
#include <dhcpsrv/lease_mgr_factory.h>

using namespace isc::dhcp;
using isc::asiolink::IOAddress;
using isc::hooks::CalloutHandle;
using isc::hooks::HooksManager;

namespace hook::v6 {

namespace {

const std::string LEASE = "lease6";
const std::string FAKE = "fake_allocation";
const std::string NOTED = "noted"; // In a packet's context: the lease that last got a note.

bool asksForLease(uint8_t type) {
    return type == DHCPV6_SOLICIT || type == DHCPV6_REQUEST || type == DHCPV6_RENEW ||
           type == DHCPV6_REBIND;
}

void startNote(CalloutHandle &handle, const Lease6Ptr &lease) {
    const auto query = argument<Pkt6Ptr>(handle, QUERY6);
    const OptionsStayInPlace in_place(*query);
    match_message message = messageOf(*query);
    message.is_grant = true;
    Holder holder(factsOf(*lease), nullptr);
    holder.see(message, *query, lease.get());
    holder.write(*lease);
    handle.setContext(NOTED, lease);
}

void onSelect(CalloutHandle &handle) {
    if (!argument<bool>(handle, FAKE)) {
        startNote(handle, argument<Lease6Ptr>(handle, LEASE));
    }
}

void onRegister(CalloutHandle &handle) {
    startNote(handle, argument<Lease6Ptr>(handle, "new_lease6"));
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
SubnetView subnetOnLink(const Lease6 &lease, const SubnetView &selected) {
    return findInNetwork<SharedNetwork6>(selected, [&](const Subnet &subnet) {
        // A prefix, or a reserved address, need not be in the subnet.
        return subnet.getID() == lease.subnet_id_ || subnet.inRange(lease.addr_);
    });
}

// `reply` is null where Kea does not pass it. Kea grants no lease whose subnet has another id by
// now, or is closed to the client's classes.
bool isGranted(const Lease6 &lease, const Subnet &subnet, const Pkt6 &query, const Pkt6 *reply) {
    if (!reply) {
        return subnet.getID() == lease.subnet_id_ && subnet.clientSupported(query.getClasses());
    }
    return findGranted(*reply, lease.type_ == Lease::TYPE_PD ? D6O_IA_PD : D6O_IA_NA,
                       [&](const IOAddress &address) { return address == lease.addr_; }) != nullptr;
}

// Shows the query to the leases of its interface and link. Returns those that it has stored, which
// it does only for a grant, and so only while Kea holds the client's lock.
Lease6Collection follow(const Pkt6Ptr &query, const Pkt6 *reply,
                        const std::optional<SubnetView> &chosen) {
    const base_bytes duid = optionBytes(query->options_, D6O_CLIENTID);
    Lease6Collection leases;
    if (duid.length > 0) {
        leases = LeaseMgrFactory::instance().getLeases6(DUID(duid.data, duid.length));
    }
    const std::vector<match_lease> held = keepHeld(leases);
    if (held.empty()) {
        return {};
    }
    const SubnetView selected = subnetOf(query, chosen);
    const std::vector<match_association> named = associationsOf(*query);
    const match_message message = messageOf(*query);
    // A registered address has no IAID, so nothing tells which interface it is on.
    const auto may_be_meant = [&](const Lease6Ptr &lease) {
        return lease->state_ != STATE_REGISTERED && subnetOnLink(*lease, selected) &&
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
        if (!message.is_grant ||
            !isGranted(*lease, *subnetOnLink(*lease, selected), *query, reply)) {
            match_keeper_defer(keeper, holder.core());
        } else if (match_keeper_must_store(keeper, holder.core(), held.data(), held.size())) {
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
    const Pkt6Ptr reply = PASSES_REPLY ? argument<Pkt6Ptr>(handle, "response6") : nullptr;
    Lease6Collection &written = *argument<Lease6CollectionPtr>(handle, "leases6");
    for (const Lease6Ptr &lease : follow(query, reply.get(), chosenSubnet(handle))) {
        const auto is_same = [&](const Lease6Ptr &other) { return other->addr_ == lease->addr_; };
        written.erase(std::remove_if(written.begin(), written.end(), is_same), written.end());
        written.push_back(lease);
    }
    for (const Lease6Ptr &lease : written) {
        const match_lease facts = factsOf(*lease);
        match_keeper_mark_unrecorded(keeper, &facts, now());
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

SubnetView subnetOf(const Pkt6Ptr &query, const std::optional<SubnetView> &chosen) {
    return chosen ? *chosen
                  : CfgMgr::instance().getCurrentCfg()->getCfgSubnets6()->selectSubnet(
                        CfgSubnets6::initSelector(query));
}

void registerLeaseCallouts(isc::hooks::LibraryHandle &library) {
    library.registerCallout("lease6_select", callout<onSelect>);
    library.registerCallout("lease6_renew", callout<onRenew>);
    library.registerCallout("lease6_rebind", callout<onRenew>);
    if (HAS_REGISTRATION) {
        library.registerCallout("addr6_register", callout<onRegister>);
    }
}

// Kea parks every reply for leases6_committed, which is dear, so it is used only if another hook
// does. This callout runs before theirs, wherever they are listed.
void followCommittedLeases() {
    HooksManager::preCalloutsLibraryHandle().registerCallout("leases6_committed",
                                                             callout<onCommitted>);
}

void settle(CalloutHandle &handle, const Pkt6Ptr &query, const Pkt6 &reply) {
    const uint8_t type = query->getType();
    // A client that is plugged in elsewhere may say no more than Confirm.
    const bool is_unlocked = type == DHCPV6_CONFIRM || type == DHCPV6_INFORMATION_REQUEST;
    const bool is_grant = asksForLease(type) && reply.getType() == DHCPV6_REPLY;
    if (is_unlocked || (is_grant && !replies_may_be_parked && !isSettled(handle, *query))) {
        follow(query, &reply, subnetOfReply(handle));
    }
    const auto record = [&](const IOAddress &address) {
        markRecorded(address, optionBytes(query->options_, D6O_CLIENTID));
        return false;
    };
    if (is_grant) {
        findGranted(reply, D6O_IA_NA, record);
        findGranted(reply, D6O_IA_PD, record);
    }
}

} // namespace hook::v6
