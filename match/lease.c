// SPDX-License-Identifier: MPL-2.0
#include "match/lease.h"

#include <xxhash.h>

bool match_lease_is_held(const match_lease *lease, uint32_t now) {
    // A released lease may stay, with no lifetime.
    return lease->is_assigned && lease->lifetime > 0 &&
           (lease->lifetime == MATCH_LEASE_FOREVER ||
            (uint64_t)lease->grant.time + lease->lifetime >= now);
}

base_bytes match_lease_mac(const match_lease *lease) {
    if (lease->address.size == CONFIG_IPV4_SIZE) {
        return lease->grant.owner;
    }
    // If Kea has found another one, that may be from option 79, which outranks the DUID.
    const base_bytes in_duid = match_attachment_mac6(base_bytes_of(""), lease->grant.owner);
    const bool is_sure = lease->hardware.length == 0 || base_bytes_equal(lease->hardware, in_duid);
    return is_sure ? in_duid : base_bytes_of("");
}

bool match_lease_is_meant(const match_lease *lease, const match_lease on_link[], size_t count,
                          const match_association named[], size_t named_count) {
    for (size_t i = 0; i < named_count; i++) {
        if (named[i].iaid == lease->iaid && named[i].is_delegated == lease->is_delegated) {
            return true;
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (on_link[i].is_delegated == lease->is_delegated && on_link[i].iaid != lease->iaid) {
            return false;
        }
    }
    return named_count == 0;
}

uint64_t match_client_id_hash(base_bytes client_id) {
    return XXH3_64bits(client_id.data, client_id.length);
}
