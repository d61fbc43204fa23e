// SPDX-License-Identifier: MPL-2.0
#include "hook/classes.h"

#include "hook/subnets.h"

#include <dhcp/pkt4.h>
#include <dhcp/pkt6.h>
#include <dhcpsrv/cfgmgr.h>
#include <eval/evaluate.h>

#include <mutex>

using namespace isc::dhcp;

namespace hook {

namespace {

ClientClassDictionaryPtr dictionary() {
    return CfgMgr::instance().getCurrentCfg()->getClientClassDictionary();
}

// A command or the configuration database may change classes without loading the hooks anew. Both
// replace a definition, and never edit it.
struct Examined {
    ~Examined() { match_classes_free(&table); }

    ClientClassDefList definitions;
    match_classes table{};
};

std::mutex examining;
std::shared_ptr<Examined> examined;

bool withholds(const ClientClassDefPtr &definition) {
    return cancels(definition->getCfgOption(), serves_ipv4 ? CIVIC_OPTION4 : CIVIC_OPTION6) ||
           std::any_of(config_geo_options, config_geo_options + CONFIG_GEO_OPTION_COUNT,
                       [&](uint16_t code) { return cancels(definition->getCfgOption(), code); });
}

bool anyClassWithholds() {
    const ClientClassDefListPtr all = dictionary()->getClasses();
    return std::any_of(all->begin(), all->end(), withholds);
}

bool passes(const std::string &name, Pkt &query) {
    const ClientClassDefPtr definition = dictionary()->findClass(name);
    if (!definition || !definition->getMatchExpr()) {
        return definition && LATE_CLASS_NEEDS_NO_TEST;
    }
    try {
        return evaluateBool(*definition->getMatchExpr(), query);
    } catch (const isc::Exception &) {
        return false; // As for Kea, which logs it.
    }
}

// The query is a copy, because a later test may ask for membership of an earlier class.
template <typename Packet>
std::vector<std::string> testEach(const ClientClasses &names, Packet query) {
    std::vector<std::string> passed;
    for (const std::string &name : names) {
        if (!query.inClass(name) && passes(name, query)) {
            query.addClass(name);
            passed.push_back(name);
        }
    }
    return passed;
}

} // namespace

std::shared_ptr<const match_classes> examinedClasses() {
    if (!match_keeper_needs_classes(keeper) && !(HAS_NEVER_SEND && anyClassWithholds())) {
        return nullptr;
    }
    const ClientClassDefListPtr all = dictionary()->getClasses();
    const std::lock_guard<std::mutex> lock(examining);
    if (!examined || examined->definitions != *all) {
        const auto next = std::make_shared<Examined>();
        next->definitions = *all;
        for (const ClientClassDefPtr &one : *all) {
            if (!match_classes_add(&next->table, view(one->getName()), one->getTest().c_str())) {
                throw std::bad_alloc();
            }
        }
        examined = next;
    }
    return {examined, &examined->table};
}

void forgetClasses() {
    examined.reset();
}

std::vector<std::string> lateClassesOf(const Pkt &query, const Lease &lease) {
    const SubnetView subnet = subnetWithId(lease.subnet_id_);
    if (!subnet) {
        return {};
    }
    const ClientClasses names =
        classesToTestLate(query, *subnet, subnet->getPool(lease.getType(), lease.addr_, false));
    if (names.empty()) {
        return {};
    }
    return serves_ipv4 ? testEach(names, dynamic_cast<const Pkt4 &>(query))
                       : testEach(names, dynamic_cast<const Pkt6 &>(query));
}

} // namespace hook
