// SPDX-License-Identifier: MPL-2.0
#include "hook/locate.h"

#include <cc/command_interpreter.h>
#include <dhcpsrv/lease_mgr.h>
#include <dhcpsrv/lease_mgr_factory.h>

using namespace isc::config;
using namespace isc::data;
using namespace isc::dhcp;
using isc::asiolink::IOAddress;

namespace hook {

namespace {

// DHCPv4 clients that share a MAC differ in their client-ids.
std::string identityOf(const Lease &lease) {
    std::string interface = interfaceOf(serves_ipv4 ? factsOf(static_cast<const Lease4 &>(lease))
                                                    : factsOf(static_cast<const Lease6 &>(lease)));
    if (!serves_ipv4) {
        return interface;
    }
    const ClientIdPtr &id = static_cast<const Lease4 &>(lease).client_id_;
    BASE_BUFFER(hash, 16);
    base_buffer_printf(
        &hash, MATCH_HASH_FORMAT,
        match_client_id_hash(id ? base_bytes_at(id->getClientId().data(), id->getClientId().size())
                                : base_bytes_of("")));
    return interface + "." + base_buffer_string(&hash);
}

// Of two leases of one MAC or interface. Kea takes a DHCPv4 client without a client-id for any.
bool mayBeOneClient(const Lease &a, const Lease &b) {
    const auto lacks_id = [](const Lease &lease) {
        return serves_ipv4 && !static_cast<const Lease4 &>(lease).client_id_;
    };
    return lacks_id(a) || lacks_id(b) || identityOf(a) == identityOf(b);
}

// A client's current leases.
struct Held {
    template <typename Collection>
    explicit Held(Collection found) {
        std::copy_if(found.begin(), found.end(), std::back_inserter(others),
                     [](const auto &lease) { return lease && !isHeld(lease); });
        facts = keepHeld(found);
        leases.assign(found.begin(), found.end());
    }

    // Whether its client may have been elsewhere since, as far as Kea still has the lease from
    // there.
    bool isLeftBehind(const Lease &lease) const {
        return std::any_of(others.begin(), others.end(), [&](const LeasePtr &other) {
            return other->cltt_ > lease.cltt_ && mayBeOneClient(*other, lease);
        });
    }

    std::vector<match_lease> facts;
    std::vector<LeasePtr> leases;
    std::vector<LeasePtr> others; // They have ended, or are not sure to be its own.
};

Held leasesAt(const IOAddress &address) {
    const LeaseMgr &store = LeaseMgrFactory::instance();
    return serves_ipv4 ? Held(Lease4Collection{store.getLease4(address)})
                       : Held(Lease6Collection{store.getLease6(Lease::TYPE_NA, address)});
}

bool hasMac(const Lease6 &lease, base_bytes mac) {
    match_client client{};
    Holder holder(factsOf(lease), &lease);
    holder.describe(client);
    return base_bytes_equal(client.mac, mac);
}

// DHCPv6 leases have no index of MACs, so only a DUID that is just the MAC leads to one. It leads
// to those of the host's other interfaces too.
Held leasesOf(base_bytes mac) {
    std::vector<uint8_t> bytes(mac.data, mac.data + mac.length);
    if (serves_ipv4) {
        return Held(LeaseMgrFactory::instance().getLease4(HWAddr(bytes, HTYPE_ETHER)));
    }
    bytes.insert(bytes.begin(), {0, DUID::DUID_LL, 0, HTYPE_ETHER});
    Lease6Collection leases;
    for (const Lease6Ptr &lease : LeaseMgrFactory::instance().getLeases6(DUID(bytes))) {
        if (lease->type_ == Lease::TYPE_NA && hasMac(*lease, mac)) {
            leases.push_back(lease);
        }
    }
    return Held(leases);
}

// `interface` is as from interfaceOf() or identityOf().
Held leasesOfInterface(const std::string &interface) {
    BASE_BUFFER(owner, CONFIG_IDENTIFIER_MAX);
    const size_t end = interface.find_first_of("/.");
    const bool is_hex = base_buffer_unhex(&owner, view(interface.substr(0, end))) && !owner.failed;
    if (!is_hex || owner.length == 0 || serves_ipv4 != (interface.find('/') == std::string::npos)) {
        return Held(Lease4Collection());
    }
    if (serves_ipv4) {
        Lease4Collection leases =
            LeaseMgrFactory::instance().getLease4(HWAddr(owner.data, owner.length, HTYPE_ETHER));
        const auto others =
            std::stable_partition(leases.begin(), leases.end(), [&](const Lease4Ptr &lease) {
                return end == std::string::npos || identityOf(*lease) == interface;
            });
        Held held(Lease4Collection(leases.begin(), others));
        held.others.insert(held.others.end(), others, leases.end());
        return held;
    }
    Lease6Collection leases;
    for (const Lease6Ptr &lease :
         LeaseMgrFactory::instance().getLeases6(DUID(owner.data, owner.length))) {
        if (lease->type_ == Lease::TYPE_NA && interfaceOf(factsOf(*lease)) == interface) {
            leases.push_back(lease);
        }
    }
    return Held(leases);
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

std::string remarkOn(const Resident &resident) {
    if (!match_attachment_names_jack(&resident.holder.core()->note.attachment)) {
        return remembersPorts() ? "; the lease names no port" : "; remember-ports is false";
    }
    return resident.distrust ? resident.distrust : "";
}

// `lease` is null for an address without one.
ConstElementPtr locateAt(const IOAddress &address, const Lease *lease, const match_lease &facts,
                         std::string remark) {
    const ElementPtr result = unknownClient();
    SubnetFinder subnets;
    Resident resident(address, lease, facts, subnets);
    if (lease) {
        describeLease(*result, resident);
        result->set("identity", Element::create(identityOf(*lease)));
        remark = remarkOn(resident) + remark;
    }
    const Bindings bindings;
    match_result match;
    base_bytes switch_id;
    base_bytes port;
    match_by_all_ranks(&match, bindings.source, &resident.client);
    match_name_jack(&match, &switch_id, &port);
    result->set("ip", Element::create(address.toText()));
    result->set("switch", partText(CONFIG_SWITCH, switch_id));
    result->set("port", partText(CONFIG_PORT, port));
    result->set("basis", Element::create(lease ? "lease" : "subnet"));
    return matchAnswer(result, match, remark);
}

bool givesSameAddress(const ConstElementPtr &a, const ConstElementPtr &b) {
    const ConstElementPtr first = a->get("arguments")->get("payload");
    const ConstElementPtr second = b->get("arguments")->get("payload");
    return first && second ? first->equals(*second) : first == second;
}

ConstElementPtr locateLatest(const Held &held) {
    const size_t count = held.leases.size();
    const std::string of_all = " of the MAC's " + std::to_string(count) + " leases";
    const auto is_latest = std::make_unique<bool[]>(count);
    match_keeper_find_latest(keeper, held.facts.data(), count, is_latest.get());
    ConstElementPtr answer;
    for (size_t i = 0; i < count; i++) {
        if (!is_latest[i]) {
            continue;
        }
        if (held.isLeftBehind(*held.leases[i])) {
            return nothing(
                "the client may have left this lease behind, since it has had a later one");
        }
        const ConstElementPtr next =
            locateAt(held.leases[i]->addr_, held.leases[i].get(), held.facts[i],
                     count > 1 ? "; this is the latest" + of_all : "");
        if (answer && !givesSameAddress(answer, next)) {
            return nothing("the latest" + of_all +
                           " are from the same second, and from different "
                           "places; give the client's address");
        }
        answer = next;
    }
    const ElementPtr result = boost::const_pointer_cast<Element>(answer->get("arguments"));
    const auto is_of_another = [&](const LeasePtr &lease) {
        return identityOf(*lease) != result->get("identity")->stringValue();
    };
    result->set("leases", number(count));
    result->set("shared",
                Element::create(count > 1 && std::any_of(held.leases.begin(), held.leases.end(),
                                                         is_of_another)));
    return answer;
}

ConstElementPtr locateOne(const ConstElementPtr &arguments) {
    if (const ConstElementPtr interface = arguments->get("client")) {
        const Held held = leasesOfInterface(interface->stringValue());
        return held.leases.empty() ? nothing("the client has no current lease")
                                   : locateLatest(held);
    }
    Query query(arguments);
    const match_client &asked = query.client();
    if (asked.address.size == 0) {
        const Held held = leasesOf(asked.mac);
        if (!held.leases.empty()) {
            return locateLatest(held);
        }
        return nothing(serves_ipv4 ? "the MAC has no current lease"
                                   : "the MAC has no current lease under a link-layer DUID; give "
                                     "the client's address");
    }
    const IOAddress address = IOAddress::fromBytes(
        asked.address.size == CONFIG_IPV4_SIZE ? AF_INET : AF_INET6, asked.address.bytes);
    if (address.isV4() != serves_ipv4) {
        return nothing(std::string("this server has no IPv") + (address.isV4() ? "4" : "6") +
                       " leases; ask the other one");
    }
    const Held held = leasesAt(address);
    return held.leases.empty()
               ? locateAt(address, nullptr, {}, "; the address has no current lease")
               : locateLatest(held);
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

Resident::Resident(const IOAddress &address, const Lease *lease, const match_lease &facts,
                   SubnetFinder &subnets)
    : holder(facts, lease) {
    client.address = prefixOf(address);
    describeSubnet(client, subnets.find(address, lease ? lease->subnet_id_ : 0));
    if (lease) {
        holder.describe(client);
    }
    if (match_attachment_names_jack(&client.attachment)) {
        distrust = match_responder_distrust(responder, &client);
    }
}

std::string interfaceOf(const match_lease &facts) {
    if (facts.grant.owner.length == 0) {
        return spelled(CONFIG_RELAY, config_prefix_key(&facts.address));
    }
    const std::string owner = hex(facts.grant.owner);
    return serves_ipv4 ? owner : owner + "/" + std::to_string(facts.iaid);
}

void describeLease(Element &result, const Resident &resident) {
    const match_note &note = resident.holder.core()->note;
    const time_t granted = resident.holder.core()->lease.grant.time;
    result.set("mac", partText(CONFIG_MAC, resident.client.mac));
    result.set("client", Element::create(interfaceOf(resident.holder.core()->lease)));
    result.set("granted", utc(granted));
    if (match_attachment_names_jack(&note.attachment)) {
        result.set("sent", asSent(note.attachment));
        result.set("seen", note.seen != 0 ? utc(note.seen) : Element::create());
    } else {
        result.set("seen", utc(granted));
    }
}

ConstElementPtr locate(const ConstElementPtr &arguments) {
    if (!arguments || arguments->size() != 1 ||
        !(arguments->contains("address") || arguments->contains("mac") ||
          arguments->contains("client"))) {
        throw std::invalid_argument(
            "give either 'address' or 'mac', or the 'client' of an earlier answer");
    }
    const auto &[key, value] = *arguments->mapValue().begin();
    return value->getType() == Element::list ? locateEach(key, value->listValue())
                                             : locateOne(arguments);
}

} // namespace hook
