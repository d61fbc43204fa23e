// SPDX-License-Identifier: MPL-2.0
#include "hook/classes.h"

#include "hook/leases.h"

#include <dhcp/pkt4.h>
#include <dhcp/pkt6.h>
#include <dhcpsrv/cfgmgr.h>
#include <eval/evaluate.h>

using namespace isc::dhcp;

namespace hook {

namespace {

ClientClassDictionaryPtr dictionary() {
    return CfgMgr::instance().getCurrentCfg()->getClientClassDictionary();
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

bool anyClassIsDefined() {
    return !dictionary()->getClasses()->empty();
}

bool readClass(base_bytes name, base_buffer *test) noexcept {
    try {
        const ClientClassDefPtr definition =
            dictionary()->findClass(std::string(name.data, name.data + name.length));
        if (definition) {
            base_buffer_put(test, view(definition->getTest()));
        }
        return definition != nullptr;
    } catch (...) {
        test->failed = true;
        return true;
    }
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
