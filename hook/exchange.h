// SPDX-License-Identifier: MPL-2.0
// What the callouts of both families share: reading a packet's facts, and putting the answer in.
#pragma once

#include "hook/core.h"
#include "hook/log.h"
#include "hook/note.h"

#include <dhcp/option_int_array.h>
#include <dhcp/pkt6.h>
#include <dhcpsrv/cfgmgr.h>
#include <dhcpsrv/host.h>
#include <dhcpsrv/shared_network.h>

#include <algorithm>

namespace hook {

// Runs a packet callout, unless an earlier hook has decided that Kea skips or drops this step.
template <typename Body>
int callout(const char *name, const isc::hooks::CalloutHandle &handle, Body body) noexcept {
    return handle.getStatus() == isc::hooks::CalloutHandle::NEXT_STEP_CONTINUE ? guarded(name, body)
                                                                               : 0;
}

template <typename Value>
Value argument(const isc::hooks::CalloutHandle &handle, const std::string &name) {
    Value value;
    handle.getArgument(name, value);
    return value;
}

// Inside a callout Pkt::getOption() copies the option, at more than the cost of a whole lookup.
inline const isc::dhcp::Option *findOption(const isc::dhcp::OptionCollection &options,
                                           unsigned code) {
    const auto found = options.find(code);
    return found == options.end() ? nullptr : found->second.get();
}

// Null if the option is of another type. It is much cheaper than a dynamic_cast.
template <typename Type>
const Type *exactly(const isc::dhcp::Option &option) {
    return typeid(option) == typeid(Type) ? static_cast<const Type *>(&option) : nullptr;
}

// An option's bytes; empty if it is absent, or repeated with different ones.
base_bytes optionBytes(const isc::dhcp::OptionCollection &options, unsigned code);

// Whether an option list `code`, which is option 55 or the ORO, has `wanted`. perfdhcp sends a
// second ORO when it is told to ask for more.
template <typename Code>
bool requests(const isc::dhcp::Pkt &query, unsigned code, Code wanted) {
    for (auto at = query.options_.lower_bound(code);
         at != query.options_.end() && at->first == code; ++at) {
        const auto *list = exactly<isc::dhcp::OptionIntArray<Code>>(*at->second);
        if (list && std::count(list->getValues().begin(), list->getValues().end(), wanted) > 0) {
            return true;
        }
    }
    return false;
}

config_prefix prefixOf(const isc::asiolink::IOAddress &address);

// Sets the facts of MATCH_KNOWS_SUBNET, unless `subnet` is null.
void describeSubnet(match_client &client, const isc::dhcp::Subnet *subnet);

// What the relays of a DHCPv6 message tell. `query` is that message, or the DHCPv4 one inside it.
Sighting sightingOf(const isc::dhcp::Pkt6 &message, const isc::dhcp::Pkt &query);

// In a shared network the client's subnet may be a sibling of the selected one. Returns the one
// that `holds` accepts, or null.
template <typename Network, typename SubnetPtr, typename Test>
SubnetPtr findInNetwork(const SubnetPtr &selected, Test holds) {
    if (!selected || holds(*selected)) {
        return selected;
    }
    boost::shared_ptr<Network> network;
    selected->getSharedNetwork(network);
    if (network) {
        for (const auto &sibling : *network->getAllSubnets()) {
            if (holds(*sibling)) {
                return sibling;
            }
        }
    }
    return {};
}

// One query and its reply. A family fills in `request_` and calls answer().
class Exchange {
public:
    Exchange(const Exchange &) = delete;
    Exchange &operator=(const Exchange &) = delete;
    virtual ~Exchange() = default;

protected:
    Exchange(isc::hooks::CalloutHandle &handle, isc::dhcp::Pkt &query, isc::dhcp::Pkt &reply,
             bool is_ipv6);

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

    // Fills in the client's MAC and address.
    virtual void identify(match_client &client) = 0;

    // Calls setSubnet(), and sets the address if that depends on it.
    virtual void locate(match_client &client) = 0;

    // The reply's length without our option.
    virtual size_t measure() = 0;

    // The longest datagram that can be sent, or 0.
    virtual size_t linkLimit() const { return 0; }

    // Whether the client's reservation or pool has "never-send".
    virtual bool ownOptionsCancel() const = 0;

    void setSubnet(match_client &client, const boost::shared_ptr<const isc::dhcp::Subnet> &subnet);

    // Takes port and classes from `note_` instead of the query.
    void useNote();

    bool cancelsOurs(const isc::dhcp::ConstCfgOptionPtr &options) const;

    // Whether a reservation, in the client's subnet or global, has "never-send". `options` finds
    // the one for a subnet and a kind of identifier.
    template <typename Find>
    bool reservationCancels(const isc::dhcp::CfgHostOperations &kinds, Find options) const {
        if (!query_.inClass("KNOWN")) {
            return false;
        }
        const auto &all = kinds.getIdentifierTypes();
        return std::any_of(all.begin(), all.end(), [&](auto kind) {
            return cancelsOurs(options(subnet_->getID(), kind)) ||
                   cancelsOurs(options(isc::dhcp::SUBNET_ID_GLOBAL, kind));
        });
    }

    isc::hooks::CalloutHandle &handle_;
    match_request request_{};
    Note note_;
    boost::shared_ptr<const isc::dhcp::Subnet> subnet_; // Once the client is located.

private:
    // Runs a callback of the core, through which no exception may pass.
    template <typename Result, typename Body>
    static Result shielded(void *context, Result on_failure, Body body) noexcept;

    void learn(match_client &client);
    void listClasses();
    bool isForbidden(uint16_t code);
    void addOption(uint16_t code, base_bytes payload);
    static void onMisfit(void *context, const config_switch *device, base_bytes port) noexcept;
    void log(const match_answer &answer) const;

    isc::dhcp::Pkt &query_;
    isc::dhcp::Pkt &reply_;
    const uint16_t code_;
    uint16_t code_in_question_ = 0; // For cancelsOurs().
    bool uses_note_ = false;
    std::vector<base_bytes> classes_;
    std::exception_ptr failure_; // From a callback: it must not pass through the C code.
};

} // namespace hook
