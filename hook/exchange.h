// SPDX-License-Identifier: MPL-2.0
// What the replies of both families share: asking the core, and putting its answer in.
#pragma once

#include "hook/leases.h"
#include "hook/subnets.h"

#include <dhcpsrv/cfgmgr.h>
#include <dhcpsrv/host.h>

namespace hook {

// One query and its reply. A family fills in `request_` and calls answer().
class Exchange {
public:
    Exchange(const Exchange &) = delete;
    Exchange &operator=(const Exchange &) = delete;
    virtual ~Exchange() = default;

protected:
    Exchange(isc::hooks::CalloutHandle &handle, isc::dhcp::Pkt &query, isc::dhcp::Pkt &reply,
             const match_message &message);

    // Reads which options the client wants from its list `code`.
    template <typename Code>
    void readRequests(unsigned code) {
        request_.asked = requests<Code>(query_, code, static_cast<Code>(code_));
        for (size_t i = 0; i < CONFIG_GEO_OPTION_COUNT; i++) {
            const uint16_t geo = config_geo_options[i];
            request_.wants_geo[i] = match_responder_parameters(responder)->coordinates[i] &&
                                    request_.is_ipv6 == (geo == CIVIC_GEOLOC6) &&
                                    requests<Code>(query_, code, static_cast<Code>(geo)) &&
                                    !findOption(reply_.options_, geo);
        }
    }

    // Asks the core, and changes the reply as it says.
    void answer();

    // Fills in the client's address, if that does not depend on its subnet.
    virtual void identify(match_client &client) = 0;

    // Calls setSubnet(), and sets the address if that depends on it.
    virtual void locate(match_client &client) = 0;

    // The reply's length without our option.
    virtual size_t measure() = 0;

    // The longest datagram that can be sent, or 0.
    virtual size_t linkLimit() const { return 0; }

    // Whether the client's reservation or pool has "never-send".
    virtual bool ownOptionsCancel(uint16_t code) const = 0;

    void setSubnet(match_client &client, const SubnetView &subnet);

    // Shows the query to the holder of `lease`, which may be null. The client of a direct message
    // is then the holder's.
    template <typename LeasePtr>
    const Holder &consult(const LeasePtr &lease) {
        lease_ = lease;
        holder_ = std::make_unique<Holder>(lease ? factsOf(*lease) : match_lease{}, lease.get());
        holder_->see(message_, query_, lease.get());
        if (message_.is_direct) {
            holder_->describe(request_.client);
        }
        return *holder_;
    }

    // The options of the one reservation that Kea uses: that in the client's subnet, else the
    // global one; or null. `find` gives those for a subnet and a kind of identifier, and may ask a
    // database.
    template <typename Find>
    isc::dhcp::ConstCfgOptionPtr reservedOptions(const isc::dhcp::CfgHostOperations &kinds,
                                                 Find find) const {
        isc::dhcp::ConstCfgOptionPtr options;
        for (const isc::dhcp::SubnetID id : reservationScopes(*subnet_)) {
            for (const auto kind : kinds.getIdentifierTypes()) {
                if (!options && query_.inClass("KNOWN")) {
                    options = find(id, kind);
                }
            }
        }
        return options;
    }

    isc::hooks::CalloutHandle &handle_;
    match_request request_{};
    const match_message message_;
    SubnetView subnet_; // Once the client is located.

private:
    // Runs a callback of the core, through which no exception may pass.
    template <typename Result, typename Body>
    static Result shielded(void *context, Result on_failure, Body body) noexcept;

    void learn(match_client &client);
    bool isForbidden(uint16_t code);
    void addOption(uint16_t code, base_bytes payload);
    static void onMisfit(void *context, const config_switch *device, base_bytes port) noexcept;
    void log(const match_answer &answer) const;

    isc::dhcp::Pkt &query_;
    isc::dhcp::Pkt &reply_;
    const uint16_t code_;
    isc::dhcp::LeasePtr lease_;
    std::unique_ptr<Holder> holder_;
    std::vector<base_bytes> classes_;
    std::exception_ptr failure_; // From a callback: it must not pass through the C code.
};

} // namespace hook
