// SPDX-License-Identifier: MPL-2.0
#include "hook/notes.h"

#include "hook/packets.h"

#include <dhcp/dhcp4.h>
#include <dhcp/option_int.h>
#include <dhcp/pkt4o6.h>
#include <dhcpsrv/lease_mgr.h>
#include <dhcpsrv/lease_mgr_factory.h>

using namespace isc::dhcp;
using isc::hooks::CalloutHandle;

namespace hook::v4 {

namespace {

const std::string LEASE = "lease4";
const std::string STASHED = "STASH_AGENT_OPTIONS";

// Pkt4::getType() takes several times as long.
bool isRequest(const Pkt4 &query) {
    const Option *option = findOption(query.options_, DHO_DHCP_MESSAGE_TYPE);
    const auto *number = option ? exactly<OptionUint8>(*option) : nullptr;
    return (number ? number->getValue() : query.getType()) == DHCPREQUEST;
}

bool mustStore(const Holder &holder, const Lease4 &lease) {
    Lease4Collection leases;
    if (holder.core()->lease.grant.owner.length > 0) {
        leases = LeaseMgrFactory::instance().getLease4(*lease.hwaddr_);
    }
    const std::vector<match_lease> held = keepHeld(leases);
    return match_keeper_must_store(keeper, holder.core(), held.data(), held.size());
}

void grant(const Holder &holder, Lease4 &lease) {
    holder.write(lease);
    if (replies_may_be_parked) {
        match_keeper_mark_unrecorded(keeper, &holder.core()->lease, now());
    }
}

void onSelect(CalloutHandle &handle) {
    const auto query = argument<Pkt4Ptr>(handle, QUERY4);
    const OptionsStayInPlace in_place(*query);
    const bool is_request = isRequest(*query);
    if (!is_request && !OFFERS_MAY_BE_STORED) {
        return;
    }
    const auto lease = argument<Lease4Ptr>(handle, LEASE);
    if (is_request) {
        Holder holder(factsOf(*lease), nullptr);
        holder.see(messageOf(*query), *query, lease.get());
        grant(holder, *lease);
    } else if (lease->getContext()) {
        // An empty note clears that of an expired lease's last holder.
        Holder(factsOf(*lease), nullptr).write(*lease);
    }
}

void onRenew(CalloutHandle &handle) {
    const auto query = argument<Pkt4Ptr>(handle, QUERY4);
    const OptionsStayInPlace in_place(*query);
    if (!isRequest(*query)) {
        return;
    }
    const auto lease = argument<Lease4Ptr>(handle, LEASE);
    const match_message message = messageOf(*query);
    // Kea has changed the lease's times already.
    match_lease stored = factsOf(*lease);
    stored.grant.time = static_cast<uint32_t>(lease->current_cltt_);
    stored.lifetime = lease->current_valid_lft_;
    const bool starts_afresh = message.is_direct && query->getCiaddr().isV4Zero();
    Holder holder(stored, starts_afresh ? nullptr : lease.get());
    holder.see(message, *query, lease.get());
    // Kea does not store a lease that it means to reuse from its cache.
    if (lease->reuseable_valid_lft_ == 0 || starts_afresh || mustStore(holder, *lease)) {
        grant(holder, *lease);
        lease->reuseable_valid_lft_ = 0;
    }
}

} // namespace

match_message messageOf(const Pkt4 &query) {
    match_message message{};
    if (query.isDhcp4o6()) {
        message = v6::messageOf(*static_cast<const Pkt4o6 &>(query).getPkt6());
    } else {
        const uint32_t giaddr = query.getGiaddr().toUint32();
        message.is_direct = match_attachment_is_direct(giaddr, query.getLocalAddr().toUint32());
        match_attachment &attachment = message.attachment;
        attachment.relay = prefixOf(query.getGiaddr());
        const Option *agent = findOption(query.options_, DHO_DHCP_AGENT_OPTIONS);
        // What Kea has put back from its own stash may be from before a move.
        if (agent && !(giaddr == 0 && query.getClasses().contains(STASHED))) {
            attachment.port = optionBytes(agent->getOptions(), RAI_OPTION_AGENT_CIRCUIT_ID);
            attachment.switch_id = optionBytes(agent->getOptions(), RAI_OPTION_REMOTE_ID);
            match_attachment_undo_joins(&attachment, view(query.data_));
        }
    }
    message.mac = view(query.getHWAddr()->hwaddr_);
    message.is_grant = isRequest(query);
    return message;
}

void registerLeaseCallouts(isc::hooks::LibraryHandle &library) {
    library.registerCallout("lease4_select", callout<onSelect>);
    library.registerCallout("lease4_renew", callout<onRenew>);
}

} // namespace hook::v4
