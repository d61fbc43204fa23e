// SPDX-License-Identifier: MPL-2.0
#include "hook/locate.h"

#include "hook/classes.h"
#include "hook/exchange.h"

#include <cc/command_interpreter.h>
#include <dhcpsrv/lease_mgr.h>
#include <dhcpsrv/lease_mgr_factory.h>

using namespace isc::config;
using namespace isc::data;
using namespace isc::dhcp;
using isc::asiolink::IOAddress;

namespace hook {

namespace {

struct Held {
    LeasePtr lease;
    base_bytes owner;
    base_bytes mac;
};

void add(std::vector<Held> &held, const Lease4Ptr &lease) {
    if (lease && isHeld(*lease)) {
        held.push_back({lease, ownerOf(*lease), ownerOf(*lease)});
    }
}

void add(std::vector<Held> &held, const Lease6Ptr &lease) {
    if (lease && isHeld(*lease) && lease->type_ == Lease::TYPE_NA) {
        const base_bytes in_duid = match_attachment_mac6({}, ownerOf(*lease));
        held.push_back(
            {lease, ownerOf(*lease),
             in_duid.length > 0 || !lease->hwaddr_ ? in_duid : view(lease->hwaddr_->hwaddr_)});
    }
}

bool servesIpv4() {
    return CfgMgr::instance().getFamily() == AF_INET;
}

std::vector<Held> leasesAt(const IOAddress &address) {
    std::vector<Held> held;
    if (address.isV4()) {
        add(held, LeaseMgrFactory::instance().getLease4(address));
    } else {
        add(held, LeaseMgrFactory::instance().getLease6(Lease::TYPE_NA, address));
    }
    return held;
}

// DHCPv6 leases have no index of MACs, so only a DUID that is just the MAC leads to one.
std::vector<Held> leasesOf(base_bytes mac) {
    std::vector<Held> held;
    std::vector<uint8_t> bytes(mac.data, mac.data + mac.length);
    if (servesIpv4()) {
        for (const Lease4Ptr &lease :
             LeaseMgrFactory::instance().getLease4(HWAddr(bytes, HTYPE_ETHER))) {
            add(held, lease);
        }
    } else {
        bytes.insert(bytes.begin(), {0, DUID::DUID_LL, 0, HTYPE_ETHER});
        for (const Lease6Ptr &lease : LeaseMgrFactory::instance().getLeases6(DUID(bytes))) {
            add(held, lease);
        }
    }
    return held;
}

// Kea's own search by address leaves out the subnets that need a class.
template <typename Subnets>
void findSubnet(match_client &client, const Subnets &subnets, const IOAddress &address,
                const Held *held) {
    boost::shared_ptr<const Subnet> found =
        held ? subnets.getBySubnetId(held->lease->subnet_id_) : nullptr;
    for (auto at = subnets.getAll()->begin(); !found && at != subnets.getAll()->end(); ++at) {
        found = (*at)->inRange(address) ? *at : nullptr;
    }
    describeSubnet(client, found.get());
}

ElementPtr unknownClient() {
    ElementPtr result = Element::createMap();
    for (const char *key : {"ip", "mac", "switch", "port", "jack", "seen", "basis"}) {
        result->set(key, Element::create());
    }
    return result;
}

ConstElementPtr nothing(const std::string &reason) {
    const ElementPtr result = unknownClient();
    result->set("match", Element::create(false));
    result->set("reason", Element::create(reason));
    return createAnswer(CONTROL_RESULT_EMPTY, reason, result);
}

// `held` is null for an address without a lease.
ConstElementPtr place(const IOAddress &address, const Held *held, std::string remark) {
    const SrvConfigPtr config = CfgMgr::instance().getCurrentCfg();
    const ElementPtr result = unknownClient();
    match_client client{};
    Note note;
    std::vector<base_bytes> classes;
    client.address = prefixOf(address);
    if (address.isV4()) {
        findSubnet(client, *config->getCfgSubnets4(), address, held);
    } else {
        findSubnet(client, *config->getCfgSubnets6(), address, held);
    }
    if (held) {
        note.read(*held->lease, held->owner);
        const match_note &noted = note.core();
        client.mac = held->mac;
        client.attachment = noted.attachment;
        classes.push_back(base_bytes_of("ALL"));
        for (const std::string &name : note.classes()) {
            if (!noted.is_disputed || dependenceOf(name) != Dependence::ON_PORT) {
                classes.push_back(view(name));
            }
        }
        const bool has_jack = match_attachment_names_jack(&noted.attachment);
        if (has_jack) {
            result->set("sent", asSent(noted.attachment));
        }
        const char *distrust =
            match_responder_distrust(responder, &client.attachment, noted.is_disputed);
        remark = (distrust ? distrust : has_jack ? "" : "; the lease names no port") + remark;
        result->set("mac", partText(CONFIG_MAC, held->mac));
        result->set("granted", utc(held->lease->cltt_));
        result->set("seen", !has_jack         ? utc(held->lease->cltt_)
                            : noted.seen != 0 ? utc(noted.seen)
                                              : Element::create());
    }
    client.classes = classes.data();
    client.class_count = classes.size();
    const Bindings bindings;
    match_result match;
    base_bytes switch_id;
    base_bytes port;
    match_by_all_ranks(&match, bindings.source, &client);
    match_name_jack(&match, &switch_id, &port);
    result->set("ip", Element::create(address.toText()));
    result->set("switch", partText(CONFIG_SWITCH, switch_id));
    result->set("port", partText(CONFIG_PORT, port));
    result->set("basis", Element::create(held ? "lease" : "subnet"));
    return matchAnswer(result, match, remark);
}

ConstElementPtr placeLatest(const std::vector<Held> &held) {
    const Held &latest =
        *std::max_element(held.begin(), held.end(), [](const Held &a, const Held &b) {
            return a.lease->cltt_ < b.lease->cltt_;
        });
    ConstElementPtr answer = place(latest.lease->addr_, &latest,
                                   held.size() > 1 ? "; this is the latest of the MAC's " +
                                                         std::to_string(held.size()) + " leases"
                                                   : "");
    boost::const_pointer_cast<Element>(answer->get("arguments"))
        ->set("leases", number(held.size()));
    return answer;
}

ConstElementPtr locateOne(const ConstElementPtr &arguments) {
    Query query(arguments);
    const match_client &asked = query.client();
    if (asked.address.size == 0) {
        const std::vector<Held> held = leasesOf(asked.mac);
        return !held.empty() ? placeLatest(held)
                             : nothing(servesIpv4() ? "the MAC has no current lease"
                                                    : "the MAC has no current lease under a "
                                                      "link-layer DUID; give the client's address");
    }
    const IOAddress address = IOAddress::fromBytes(
        asked.address.size == CONFIG_IPV4_SIZE ? AF_INET : AF_INET6, asked.address.bytes);
    if (address.isV4() != servesIpv4()) {
        return nothing(std::string("this server has no IPv") + (address.isV4() ? "4" : "6") +
                       " leases; ask the other one");
    }
    const std::vector<Held> held = leasesAt(address);
    return held.empty() ? place(address, nullptr, "; the address has no current lease")
                        : placeLatest(held);
}

// Kea's own work for a command is several times ours, and it takes no packets meanwhile.
ConstElementPtr locateEach(const std::string &key, const std::vector<ElementPtr> &values) {
    if (values.size() > CONFIG_LOCATE_MAX) {
        throw std::invalid_argument("ask about at most " + std::to_string(CONFIG_LOCATE_MAX) +
                                    " clients at once");
    }
    const ElementPtr one = Element::createMap();
    const ElementPtr clients = Element::createList();
    for (const ElementPtr &value : values) {
        one->set(key, value);
        clients->add(boost::const_pointer_cast<Element>(locateOne(one)->get("arguments")));
    }
    const ElementPtr result = Element::createMap();
    result->set("clients", clients);
    return createAnswer(CONTROL_RESULT_SUCCESS, "clients: " + std::to_string(values.size()),
                        result);
}

} // namespace

ConstElementPtr locate(const ConstElementPtr &arguments) {
    if (!arguments || arguments->size() != 1 ||
        !(arguments->contains("address") || arguments->contains("mac"))) {
        throw std::invalid_argument("give either 'address' or 'mac'");
    }
    const auto &[key, value] = *arguments->mapValue().begin();
    return value->getType() == Element::list ? locateEach(key, value->listValue())
                                             : locateOne(arguments);
}

} // namespace hook
