// SPDX-License-Identifier: MPL-2.0
// Kea's leases in the terms of match/keeper.h, which decides what their notes say.
#pragma once

#include "hook/core.h"
#include "hook/kea_versions.h"

#include <dhcp/pkt.h>
#include <dhcpsrv/lease.h>

#include <list>
#include <memory>
#include <optional>

namespace hook {

// These point into the lease.
match_lease factsOf(const isc::dhcp::Lease4 &lease);
match_lease factsOf(const isc::dhcp::Lease6 &lease);

template <typename LeasePtr>
bool isHeld(const LeasePtr &lease) {
    const match_lease facts = lease ? factsOf(*lease) : match_lease{};
    return match_lease_is_held(&facts, now());
}

// Removes the leases that are over, and returns the facts of the others.
template <typename LeasePtr>
std::vector<match_lease> keepHeld(std::vector<LeasePtr> &leases) {
    leases.erase(std::stable_partition(leases.begin(), leases.end(), isHeld<LeasePtr>),
                 leases.end());
    std::vector<match_lease> facts(leases.size());
    std::transform(leases.begin(), leases.end(), facts.begin(),
                   [](const LeasePtr &lease) { return factsOf(*lease); });
    return facts;
}

// The reply that grants this address is being sent, so any HA partner has the lease.
inline void markRecorded(const isc::asiolink::IOAddress &address, base_bytes owner) {
    match_lease lease{};
    lease.address = prefixOf(address);
    lease.grant.owner = owner;
    match_keeper_mark_recorded(keeper, &lease);
}

// A match_holder, and all that it points into except the lease and the query.
class Holder {
public:
    // `stored` is the lease with the note to start from, or null.
    Holder(const match_lease &facts, const isc::dhcp::Lease *stored);
    Holder(const Holder &) = delete;
    Holder &operator=(const Holder &) = delete;
    ~Holder() = default;

    // Once. The message gets the classes that Kea gives this query for `lease`, which may be null.
    void see(const match_message &message, const isc::dhcp::Pkt &query,
             const isc::dhcp::Lease *lease);

    // The client lasts as long as this.
    void describe(match_client &client);

    // Puts the note into a lease that is to be stored with its `cltt_`.
    void write(isc::dhcp::Lease &lease) const;

    const match_holder *core() const { return &core_; }

private:
    void read(const isc::data::Element &context, match_note_entries &entries);

    const std::shared_ptr<const match_classes> classes_;
    match_holder core_;
    std::optional<match_message> message_;
    std::list<std::string> texts_;
    std::vector<base_bytes> old_classes_;
    std::vector<base_bytes> query_classes_;
    std::vector<base_bytes> client_classes_;
};

} // namespace hook
