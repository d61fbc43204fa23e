// SPDX-License-Identifier: MPL-2.0
// A lease's note in Kea's terms: read from the user context, brought up to date by a message, and
// written back. match/note.h has its form.
#pragma once

#include "hook/core.h"
#include "hook/kea_versions.h"

#include <dhcp/pkt.h>
#include <dhcpsrv/lease.h>

namespace hook {

// What a message tells of where its client is.
struct Sighting {
    const isc::dhcp::Pkt &query;
    match_attachment attachment;
    bool is_direct; // It went straight to the server, so the attachment is only a claim.
};

class Note {
public:
    // An empty one, as for a new grant.
    Note() = default;
    Note(const Note &) = delete;
    Note &operator=(const Note &) = delete;
    ~Note() = default;

    // Takes the note of the lease as it is stored, if that is current and the note is for it.
    // `owner` is the client's MAC or DUID.
    void read(const isc::dhcp::Lease &lease, base_bytes owner) {
        read(lease, owner, lease.cltt_, lease.valid_lft_);
    }

    // The same for a lease whose times Kea has changed already, with those that are stored.
    void read(const isc::dhcp::Lease &lease, base_bytes owner, time_t granted, uint32_t lifetime);

    // The sighting must last as long as this.
    void see(const Sighting &sighting);

    // Whether the lease says something else, beside the times.
    bool differsFrom(const isc::dhcp::Lease &lease) const;

    // Writes it for the lease's `cltt_`.
    void write(isc::dhcp::Lease &lease, base_bytes owner) const;

    const match_note &core() const { return core_; }

    // Whether classes() stand in for those of a direct message that depend on its way.
    bool knowsClasses() const { return knows_classes_; }
    const std::vector<std::string> &classes() const { return classes_; }

private:
    match_note core_{};
    isc::data::ConstElementPtr port_; // As it was read, for as long as the jack is the same.
    std::vector<std::string> classes_;
    bool knows_classes_ = false;
    bool was_valid_ = false;
    bool has_changed_ = false; // In its classes, or in being disputed.
    uint8_t storage_[MATCH_NOTE_BYTES_MAX + 1];
};

inline base_bytes ownerOf(const isc::dhcp::Lease4 &lease) {
    return lease.hwaddr_ ? view(lease.hwaddr_->hwaddr_) : base_bytes{};
}

inline base_bytes ownerOf(const isc::dhcp::Lease6 &lease) {
    return lease.duid_ ? view(lease.duid_->getDuid()) : base_bytes{};
}

// Brings the note of a stored lease up to date without renewing it. Returns whether it must be
// stored again.
template <typename Lease>
bool amend(Note &note, Lease &lease, const Sighting &sighting) {
    note.read(lease, ownerOf(lease));
    note.see(sighting);
    const bool differs = note.differsFrom(lease);
    if (differs) {
        note.write(lease, ownerOf(lease));
    }
    return differs;
}

// Whether a lease is its client's now.
inline bool isHeld(const isc::dhcp::Lease &lease) {
    return lease.state_ == isc::dhcp::Lease::STATE_DEFAULT && lease.valid_lft_ > 0 &&
           !lease.expired();
}

} // namespace hook
