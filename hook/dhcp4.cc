// SPDX-License-Identifier: MPL-2.0
// The DHCPv4 callouts: option 99 in replies, and the note of the port in leases.
#include "hook/exchange.h"

#include <dhcp/dhcp4.h>
#include <dhcp/option_int.h>
#include <dhcp/pkt4.h>
#include <dhcpsrv/lease_mgr.h>
#include <dhcpsrv/lease_mgr_factory.h>

using namespace isc::dhcp;
using isc::asiolink::IOAddress;
using isc::data::ConstElementPtr;
using isc::data::Element;
using isc::hooks::CalloutHandle;

namespace hook {

namespace {

const std::string QUERY = "query4";
const std::string RESPONSE = "response4";
const std::string LEASE = "lease4";
const std::string NOTE_KEY = MATCH_NOTE_KEY;

bool isDirect(const Pkt4 &query) {
    return query.isDhcp4o6() || match_attachment_is_direct(query.getGiaddr().toUint32(),
                                                           query.getLocalAddr().toUint32());
}

match_attachment relayedAttachment(const Pkt4 &query) {
    match_attachment attachment{};
    const uint32_t giaddr = htonl(query.getGiaddr().toUint32());
    attachment.relay = config_prefix_of(base_bytes_at(&giaddr, sizeof giaddr));
    if (const Option *agent = findOption(query.options_, DHO_DHCP_AGENT_OPTIONS)) {
        attachment.port = optionBytes(agent->getOptions(), RAI_OPTION_AGENT_CIRCUIT_ID);
        attachment.switch_id = optionBytes(agent->getOptions(), RAI_OPTION_REMOTE_ID);
    }
    return attachment;
}

std::string noteIn(const ConstElementPtr &context) {
    const ConstElementPtr note =
        context && context->getType() == Element::map ? context->get(NOTE_KEY) : nullptr;
    return note && note->getType() == Element::string ? note->stringValue() : std::string();
}

// The context may be shared with the stored lease, so it is replaced and not changed.
void setNote(Lease4 &lease, const std::string &note) {
    const ConstElementPtr old = lease.getContext();
    if (old ? noteIn(old) == note : note.empty()) {
        return;
    }
    const isc::data::ElementPtr context = Element::createMap();
    if (old) {
        context->setValue(old->mapValue());
        context->remove(NOTE_KEY);
    }
    if (!note.empty()) {
        context->set(NOTE_KEY, Element::create(note));
    }
    lease.setContext(context->mapValue().empty() ? ConstElementPtr() : context);
    // Kea does not write a lease that it means to reuse from its cache.
    lease.reuseable_valid_lft_ = 0;
}

void remember(CalloutHandle &handle, bool is_renewal) {
    const auto query = argument<Pkt4Ptr>(handle, QUERY);
    const bool is_request = query->getType() == DHCPREQUEST;
    if (!is_request && (is_renewal || !OFFERS_MAY_BE_STORED)) {
        return;
    }
    const bool direct = isDirect(*query);
    if (is_renewal && direct && !query->getCiaddr().isV4Zero()) {
        return;
    }
    // Any other new lease gets an empty note, which clears that of an expired lease's last holder.
    BASE_BUFFER(note, MATCH_NOTE_MAX);
    if (is_request && !direct) {
        const match_attachment attachment = relayedAttachment(*query);
        match_attachment_write_note(&note, &attachment);
    }
    setNote(*argument<Lease4Ptr>(handle, LEASE),
            std::string(base_buffer_string(&note), note.length));
}

class Exchange4 final : public Exchange {
public:
    Exchange4(CalloutHandle &handle, const Pkt4Ptr &query, Pkt4 &reply)
        : Exchange(handle, *query, reply, false), query_(query), reply_(reply) {}

    void run() {
        BASE_BUFFER(remembered, MATCH_NOTE_BYTES_MAX);
        request_.asked = requests<uint8_t>(*query_, DHO_DHCP_PARAMETER_REQUEST_LIST, CIVIC_OPTION4);
        if (const Option *size = findOption(query_->options_, DHO_DHCP_MAX_MESSAGE_SIZE)) {
            const auto *number = dynamic_cast<const OptionUint16 *>(size);
            request_.size_allowed = number ? number->getValue() : 0;
        }
        if (!isDirect(*query_)) {
            request_.client.attachment = relayedAttachment(*query_);
        } else if (match_responder_wants(responder, &request_)) {
            request_.client.attachment = match_attachment_read_note(view(ownNote()), &remembered);
        }
        answer();
    }

private:
    // An INFORM gets no address; it names the client's own, or comes from it.
    IOAddress clientAddress() const {
        if (!reply_.getYiaddr().isV4Zero()) {
            return reply_.getYiaddr();
        }
        return query_->getCiaddr().isV4Zero() && !query_->isRelayed() ? query_->getRemoteAddr()
                                                                      : query_->getCiaddr();
    }

    // The note in the client's lease, if that is current and really its own.
    std::string ownNote() const {
        if (query_->getType() == DHCPDISCOVER) {
            return {};
        }
        const Lease4Ptr lease = LeaseMgrFactory::instance().getLease4(clientAddress());
        const Option *option = findOption(query_->options_, DHO_DHCP_CLIENT_IDENTIFIER);
        const ClientIdPtr id = option ? boost::make_shared<ClientId>(option->getData()) : nullptr;
        const bool own = lease && lease->state_ == Lease::STATE_DEFAULT && !lease->expired() &&
                         lease->belongsToClient(query_->getHWAddr(), id);
        return own ? noteIn(lease->getContext()) : std::string();
    }

    void identify(match_client &client) override {
        const IOAddress address = clientAddress();
        client.address = address.isV4Zero() ? config_prefix{} : prefixOf(address);
        client.mac = view(query_->getHWAddr()->hwaddr_);
    }

    void locate(match_client &client) override {
        const auto subnets = CfgMgr::instance().getCurrentCfg()->getCfgSubnets4();
        const IOAddress address = clientAddress();
        ConstSubnet4Ptr subnet = passedSubnet<Subnet4>(handle_, "subnet4");
        if (!subnet) {
            subnet = subnets->selectSubnet(CfgSubnets4::initSelector(query_));
        }
        if (!address.isV4Zero()) {
            ConstSubnet4Ptr holder = findInNetwork<SharedNetwork4>(
                subnet, [&](const Subnet &s) { return s.inRange(address); });
            if (!holder) {
                holder = subnets->selectSubnet(address, query_->getClasses());
            }
            subnet = holder ? holder : subnet;
        }
        setSubnet(client, subnet.get());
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
    const auto query = argument<Pkt4Ptr>(handle, QUERY);
    const auto reply = argument<Pkt4Ptr>(handle, RESPONSE);
    // A reply with an address is an OFFER or an ACK, and that is cheaper to see than its type.
    if (!reply->getYiaddr().isV4Zero() || reply->getType() == DHCPACK ||
        reply->getType() == DHCPOFFER) {
        Exchange4(handle, query, *reply).run();
    }
}

} // namespace

} // namespace hook

extern "C" {

int pkt4_send(CalloutHandle &handle) {
    return hook::callout("pkt4_send", handle, [&] { hook::send(handle); });
}

int lease4_select(CalloutHandle &handle) {
    return hook::callout("lease4_select", handle, [&] { hook::remember(handle, false); });
}

int lease4_renew(CalloutHandle &handle) {
    return hook::callout("lease4_renew", handle, [&] { hook::remember(handle, true); });
}
}
