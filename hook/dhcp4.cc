// SPDX-License-Identifier: MPL-2.0
// Option 99 in DHCPv4 replies.
#include "hook/exchange.h"
#include "hook/notes.h"

#include <dhcp/dhcp4.h>
#include <dhcp/option_int.h>
#include <dhcp/pkt4o6.h>
#include <dhcpsrv/host_mgr.h>
#include <dhcpsrv/lease_mgr.h>
#include <dhcpsrv/lease_mgr_factory.h>

#include <net/if.h>
#include <sys/ioctl.h>
#include <unistd.h>

using namespace isc::dhcp;
using isc::asiolink::IOAddress;
using isc::hooks::CalloutHandle;

namespace hook::v4 {

namespace {

const std::string RESPONSE = "response4";
const std::string BOOTP = "BOOTP";

// The DHCPv6 message that a query came in, or null.
const Pkt6 *carrierOf(const Pkt4 &query) {
    return query.isDhcp4o6() ? static_cast<const Pkt4o6 &>(query).getPkt6().get() : nullptr;
}

size_t mtuOf(const std::string &interface) {
    ifreq request{};
    interface.copy(request.ifr_name, sizeof request.ifr_name - 1);
    const int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    const bool known = fd >= 0 && ioctl(fd, SIOCGIFMTU, &request) == 0;
    if (fd >= 0) {
        close(fd);
    }
    return known ? static_cast<size_t>(request.ifr_mtu) : size_t{CONFIG_MESSAGE_SIZE_MIN};
}

class Exchange4 final : public Exchange {
public:
    Exchange4(CalloutHandle &handle, const Pkt4Ptr &query, Pkt4 &reply)
        : Exchange(handle, *query, reply, messageOf(*query)), query_(query), reply_(reply) {}

    void run() {
        readRequests<uint8_t>(DHO_DHCP_PARAMETER_REQUEST_LIST);
        if (const Option *size = findOption(query_->options_, DHO_DHCP_MAX_MESSAGE_SIZE)) {
            const auto *number = dynamic_cast<const OptionUint16 *>(size);
            request_.size_allowed = number ? number->getValue() : 0;
        }
        // A relayed message is answered first, since the lease database may be down.
        if (!message_.is_direct) {
            answer();
        }
        // A grant has passed a lease callout, so its note is up to date. An offer leaves none.
        const bool is_inform = !isGranted() && !message_.is_grant;
        const bool reads_note = message_.is_direct && message_.is_grant &&
                                (match_responder_wants(responder, &request_) ||
                                 match_attachment_names_jack(&message_.attachment));
        const Lease4Ptr lease =
            remembersPorts() && (is_inform || reads_note) ? ownLease() : nullptr;
        if (lease || message_.is_direct) {
            const Holder &holder = consult(lease);
            if (lease && is_inform) {
                match_keeper_defer(keeper, holder.core());
            }
        }
        if (message_.is_direct) {
            answer();
        }
        if (message_.is_grant && isGranted()) {
            markRecorded(reply_.getYiaddr(), message_.mac);
        }
    }

private:
    bool isGranted() const { return !reply_.getYiaddr().isV4Zero(); }

    // An INFORM gets no address; it names the client's own, or comes from it.
    IOAddress clientAddress() const {
        if (isGranted()) {
            return reply_.getYiaddr();
        }
        return query_->getCiaddr().isV4Zero() && !query_->isRelayed() && !query_->isDhcp4o6()
                   ? query_->getRemoteAddr()
                   : query_->getCiaddr();
    }

    // Null if the sender has none.
    Lease4Ptr ownLease() const {
        const Lease4Ptr lease = LeaseMgrFactory::instance().getLease4(clientAddress());
        const Option *option = findOption(query_->options_, DHO_DHCP_CLIENT_IDENTIFIER);
        const ClientIdPtr id = option ? boost::make_shared<ClientId>(option->getData()) : nullptr;
        return isHeld(lease) && lease->belongsToClient(query_->getHWAddr(), id) ? lease : nullptr;
    }

    void identify(match_client &client) override {
        const IOAddress address = clientAddress();
        if (!address.isV4Zero() && (isGranted() || isChosenByAddress())) {
            client.address = prefixOf(address);
        }
    }

    // Kea has nothing but the client's address to choose a direct message's subnet by.
    bool isChosenByAddress() const { return message_.is_direct && !query_->isDhcp4o6(); }

    ConstSubnet4Ptr selectSubnet(const CfgSubnets4 &subnets) const {
        SubnetSelector selector = CfgSubnets4::initSelector(query_);
        if (!query_->isDhcp4o6()) {
            return subnets.selectSubnet(selector);
        }
        const SubnetSelector outer =
            CfgSubnets6::initSelector(static_cast<const Pkt4o6 &>(*query_).getPkt6());
        selector.dhcp4o6_ = true;
        selector.first_relay_linkaddr_ = outer.first_relay_linkaddr_;
        selector.interface_id_ = outer.interface_id_;
        return subnets.selectSubnet4o6(selector);
    }

    void locate(match_client &client) override {
        const auto subnets = CfgMgr::instance().getCurrentCfg()->getCfgSubnets4();
        const IOAddress address = clientAddress();
        const std::optional<SubnetView> chosen = subnetOfReply(handle_);
        SubnetView subnet = chosen ? *chosen : selectSubnet(*subnets);
        if (!address.isV4Zero()) {
            SubnetView holder = findInNetwork<SharedNetwork4>(
                subnet, [&](const Subnet &s) { return s.inRange(address); });
            if (!holder && client.address.size > 0) {
                holder = subnets->selectSubnet(address, query_->getClasses());
            }
            // An address that the client only claims counts if it is on the client's link.
            if (holder && client.address.size == 0) {
                client.address = prefixOf(address);
            }
            subnet = holder ? holder : subnet;
        }
        setSubnet(client, subnet);
    }

    // The raw socket cannot fragment. Over DHCPv6, the reply must fit that protocol's minimum.
    size_t linkLimit() const override {
        const Pkt6 *carrier = carrierOf(*query_);
        if (!carrier) {
            return mtuOf(reply_.getIface());
        }
        constexpr size_t IPV6_MINIMUM_MTU = 1280;
        size_t overhead = (40 - 20) + Pkt6::DHCPV6_PKT_HDR_LEN + Option::OPTION6_HDR_LEN;
        for (const auto &relay : carrier->relay_info_) {
            overhead += Pkt6::DHCPV6_RELAY_HDR_LEN + Option::OPTION6_HDR_LEN;
            for (const auto &entry : relay.options_) {
                overhead += entry.second->len();
            }
        }
        return overhead < IPV6_MINIMUM_MTU ? IPV6_MINIMUM_MTU - overhead : 1;
    }

    base_bytes identifier(Host::IdentifierType kind) const {
        const base_bytes id = optionBytes(query_->options_, DHO_DHCP_CLIENT_IDENTIFIER);
        const Option *agent = findOption(query_->options_, DHO_DHCP_AGENT_OPTIONS);
        switch (kind) {
        case Host::IDENT_HWADDR:
            return view(query_->getHWAddr()->hwaddr_);
        case Host::IDENT_CLIENT_ID:
            return id;
        case Host::IDENT_DUID: // RFC 4361: after the type 255 and an IAID.
            return base_bytes_after(id, id.length > 0 && id.data[0] == UINT8_MAX ? 5 : id.length);
        case Host::IDENT_CIRCUIT_ID:
            return agent ? optionBytes(agent->getOptions(), RAI_OPTION_AGENT_CIRCUIT_ID)
                         : base_bytes{};
        default: // The flex_id hook puts its identifier there, after a zero.
            return base_bytes_after(id, 1);
        }
    }

    bool ownOptionsCancel(uint16_t code) const override {
        const PoolPtr pool =
            isGranted() ? subnet_->getPool(Lease::TYPE_V4, reply_.getYiaddr(), false) : nullptr;
        const auto find = [&](SubnetID id, Host::IdentifierType kind) {
            const base_bytes bytes = identifier(kind);
            const ConstHostPtr host =
                bytes.length > 0 ? HostMgr::instance().get4(id, kind, bytes.data, bytes.length)
                                 : nullptr;
            return host ? host->getCfgOption4() : nullptr;
        };
        const auto kinds = CfgMgr::instance().getCurrentCfg()->getCfgHostOperations4();
        return (pool && cancels(pool->getCfgOption(), code)) ||
               cancels(reservedOptions(*kinds, find), code);
    }

    // Kea counts one header for each option, but splits the long ones.
    size_t measure() override {
        size_t length = Pkt4::DHCPV4_PKT_HDR_LEN;
        for (const auto &entry : reply_.options_) {
            const size_t size = entry.second->len();
            length += size;
            if (size > UINT8_MAX) {
                length += Option::OPTION4_HDR_LEN *
                          (size / CIVIC_PIECE_MAX + entry.second->getOptions().size());
            }
        }
        return length;
    }

    const Pkt4Ptr &query_;
    Pkt4 &reply_;
};

void send(CalloutHandle &handle) {
    const auto query = argument<Pkt4Ptr>(handle, QUERY4);
    const OptionsStayInPlace in_place(*query);
    const auto reply = argument<Pkt4Ptr>(handle, RESPONSE);
    // BOOTP has 64 bytes for all options, and its hook may have packed the reply already.
    if (query->inClass(BOOTP)) {
        return;
    }
    // A reply with an address is an OFFER or an ACK, and that is cheaper to see than its type.
    if (!reply->getYiaddr().isV4Zero() || reply->getType() == DHCPACK ||
        reply->getType() == DHCPOFFER) {
        Exchange4(handle, query, *reply).run();
    }
}

} // namespace

} // namespace hook::v4

extern "C" int pkt4_send(CalloutHandle &handle) {
    return hook::callout<hook::v4::send>(handle);
}
