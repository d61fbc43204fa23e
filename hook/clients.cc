// SPDX-License-Identifier: MPL-2.0
#include "hook/clients.h"

#include "hook/locate.h"

#include <cc/command_interpreter.h>
#include <dhcpsrv/lease_mgr.h>
#include <dhcpsrv/lease_mgr_factory.h>

#include <algorithm>

using namespace isc::config;
using namespace isc::data;
using namespace isc::dhcp;
using isc::asiolink::IOAddress;

namespace hook {

namespace {

// Kea takes no packets while it answers a command, so a page is short.
constexpr size_t USUAL_PAGE = 100;
constexpr size_t LONGEST_PAGE = 1000;

// For a lease file, the time that Kea takes to collect leases grows with the square of their
// number.
constexpr size_t LEASES_AT_ONCE = 100;

IOAddress addressIn(const Element &value) {
    if (value.getType() != Element::string) {
        throw std::invalid_argument("an address must be a string");
    }
    return {value.stringValue()};
}

struct Question {
    explicit Question(const ConstElementPtr &arguments) {
        const ConstElementPtr given = arguments ? arguments : Element::createMap();
        for (const auto &[key, value] : given->mapValue()) {
            read(key, value);
        }
        if (addresses && (given->contains("from") || given->contains("limit"))) {
            throw std::invalid_argument("give 'addresses', or 'from' and 'limit', but not both");
        }
        if (from.isV4() != serves_ipv4) {
            throw std::invalid_argument("'from' must be an address of this server's family");
        }
    }

    void read(const std::string &key, const ConstElementPtr &value) {
        const auto type = value->getType();
        if (key == "from") {
            from = addressIn(*value);
        } else if (key == "limit" && type == Element::integer && value->intValue() >= 1 &&
                   value->intValue() <= static_cast<int64_t>(LONGEST_PAGE)) {
            limit = static_cast<size_t>(value->intValue());
        } else if (key == "brief" && type == Element::boolean) {
            is_brief = value->boolValue();
        } else if (key == "addresses" && type == Element::list && value->size() <= LONGEST_PAGE) {
            addresses = value;
        } else {
            throw std::invalid_argument(
                "'" + key +
                "' is unknown or has a wrong value; give 'from' (an address), 'limit' " +
                "(1 to 1000), 'brief' (true or false) or 'addresses' (up to 1000)");
        }
    }

    IOAddress from = serves_ipv4 ? IOAddress::IPV4_ZERO_ADDRESS() : IOAddress::IPV6_ZERO_ADDRESS();
    size_t limit = USUAL_PAGE;
    bool is_brief = false;
    ConstElementPtr addresses;
};

ElementPtr describe(const Resident &resident, const match_whereabouts &found) {
    ElementPtr entry = Element::createMap();
    describeLease(*entry, resident);
    matchAnswer(entry, found.match, resident.distrust ? resident.distrust : "");
    entry->set("switch", partText(found.switch_part, found.switch_id));
    entry->set("port", partText(CONFIG_PORT, found.port));
    entry->set("described", Element::create(found.is_described));
    entry->set("misfit", Element::create(found.is_misfit));
    entry->set("wireless", Element::create(found.is_wireless));
    if (found.subnet_entry) {
        entry->set("subnet-payload", payloadText(found.subnet_match));
    }
    return entry;
}

// It came off the wire, and Kea's JSON would pass any byte on.
ElementPtr hostnameOf(const Lease &lease) {
    std::string name = lease.hostname_;
    std::replace_if(
        name.begin(), name.end(), [](char c) { return c <= ' ' || c > '~'; }, '?');
    return textOrNull(name.c_str());
}

class Page {
public:
    explicit Page(const Question &question) : question_(question) {}

    template <typename LeaseOfFamily>
    void add(const LeaseOfFamily &lease) {
        const match_lease facts = factsOf(lease);
        if (!match_lease_is_held(&facts, now()) || facts.is_delegated) {
            return;
        }
        Resident resident(lease.addr_, &lease, facts, subnets_);
        match_whereabouts found;
        match_whereabouts_find(&found, bindings_.source, &resident.client);
        BASE_BUFFER(digest, 16);
        base_buffer_printf(&digest, MATCH_HASH_FORMAT, found.digest);
        const std::string address = lease.addr_.toText();
        const std::pair<const char *, ElementPtr> fields[] = {
            {"ip", Element::create(address)},
            {"client", Element::create(interfaceOf(facts))},
            {"digest", Element::create(base_buffer_string(&digest))},
            {"heard", number(std::max(facts.grant.time, resident.holder.core()->note.seen))},
            {"named", number(resident.holder.core()->note.seen)},
        };
        const ElementPtr entry =
            question_.is_brief ? Element::createList() : describe(resident, found);
        for (const auto &[key, value] : fields) {
            question_.is_brief ? entry->add(value) : entry->set(key, value);
        }
        if (!question_.is_brief) {
            entry->set("hostname", hostnameOf(lease));
        }
        entries->add(entry);
    }

    // Returns the address to go on from, or JSON's null at the end.
    template <typename Collection>
    ElementPtr addNext(Collection (LeaseMgr::*collect)(const IOAddress &, const LeasePageSize &)
                           const) {
        IOAddress last = question_.from;
        for (size_t left = question_.limit; left > 0;) {
            const size_t wanted = std::min(left, LEASES_AT_ONCE);
            const Collection leases =
                (LeaseMgrFactory::instance().*collect)(last, LeasePageSize(wanted));
            for (const auto &lease : leases) {
                add(*lease);
            }
            if (leases.size() < wanted) {
                return Element::create();
            }
            last = leases.back()->addr_;
            left -= wanted;
        }
        return Element::create(last.toText());
    }

    void addAt(const IOAddress &address) {
        const LeaseMgr &store = LeaseMgrFactory::instance();
        if (address.isV4() != serves_ipv4) {
            return;
        }
        if (const Lease4Ptr four = serves_ipv4 ? store.getLease4(address) : nullptr) {
            add(*four);
        }
        if (const Lease6Ptr six =
                serves_ipv4 ? nullptr : store.getLease6(Lease::TYPE_NA, address)) {
            add(*six);
        }
    }

    const ElementPtr entries = Element::createList();

private:
    const Question &question_;
    const Bindings bindings_;
    SubnetFinder subnets_;
};

} // namespace

ConstElementPtr clients(const ConstElementPtr &arguments) {
    const Question question(arguments);
    Page page(question);
    ElementPtr next = Element::create();
    if (question.addresses) {
        for (const ElementPtr &address : question.addresses->listValue()) {
            page.addAt(addressIn(*address));
        }
    } else if (serves_ipv4) {
        next = page.addNext<Lease4Collection>(&LeaseMgr::getLeases4);
    } else {
        next = page.addNext<Lease6Collection>(&LeaseMgr::getLeases6);
    }
    const ElementPtr result = Element::createMap();
    result->set("clients", page.entries);
    result->set("next", next);
    return createAnswer(CONTROL_RESULT_SUCCESS, "clients: " + std::to_string(page.entries->size()),
                        result);
}

} // namespace hook
