// SPDX-License-Identifier: MPL-2.0
#include "hook/classes.h"

#include <dhcpsrv/cfgmgr.h>

#include <algorithm>

using namespace isc::dhcp;

namespace hook {

namespace {

constexpr int DEPTH_MAX = 16;

const std::pair<const char *, Dependence> WORDS[] = {
    {"relay4", Dependence::ON_PORT},       {"relay6", Dependence::ON_PORT},
    {"option[82]", Dependence::ON_PORT},   {"option[dhcp-agent-options]", Dependence::ON_PORT},
    {"pkt4.giaddr", Dependence::ON_RELAY}, {"pkt.src", Dependence::ON_RELAY},
    {"pkt.dst", Dependence::ON_RELAY},     {"pkt.iface", Dependence::ON_RELAY},
};

// NOLINTNEXTLINE(misc-no-recursion): it ends at DEPTH_MAX.
Dependence dependenceIn(const ClientClassDictionary &dictionary, const std::string &name,
                        int depth) {
    const ClientClassDefPtr definition = dictionary.findClass(name);
    const std::string test = definition ? definition->getTest() : "";
    std::string packed = test;
    packed.erase(std::remove_if(packed.begin(), packed.end(), isspace), packed.end());
    Dependence found = Dependence::NONE;
    for (const auto &[word, dependence] : WORDS) {
        found = packed.find(word) != std::string::npos ? std::max(found, dependence) : found;
    }
    for (size_t at = test.find("member"); at != std::string::npos && depth < DEPTH_MAX;
         at = test.find("member", at + 1)) {
        const size_t start = test.find('\'', at) + 1;
        found = std::max(found, dependenceIn(dictionary,
                                             test.substr(start, test.find('\'', start) - start),
                                             depth + 1));
    }
    return found;
}

} // namespace

bool anyClassIsDefined() {
    return !CfgMgr::instance().getCurrentCfg()->getClientClassDictionary()->getClasses()->empty();
}

bool isDefined(const std::string &name) {
    return CfgMgr::instance().getCurrentCfg()->getClientClassDictionary()->findClass(name) !=
           nullptr;
}

bool hasLateClasses(const Pkt &query) {
    const ClientClasses &names = query.getClasses();
    return anyClassIsDefined() &&
           std::any_of(names.cbegin(), names.cend(), [](const std::string &name) {
               const ClientClassDefPtr definition =
                   CfgMgr::instance().getCurrentCfg()->getClientClassDictionary()->findClass(name);
               return definition && isTestedLate(*definition) &&
                      dependenceOf(name) != Dependence::NONE;
           });
}

Dependence dependenceOf(const std::string &name) {
    const ClientClassDictionaryPtr dictionary =
        CfgMgr::instance().getCurrentCfg()->getClientClassDictionary();
    if (dictionary->getClasses()->empty()) {
        return Dependence::NONE;
    }
    Dependence found = dependenceIn(*dictionary, name, 0);
    // A template class spawns "SPAWN_", its own name, "_" and the value of its test.
    const std::string spawn = "SPAWN_";
    for (size_t end = name.rfind(spawn, 0) == 0 ? name.find('_', spawn.size()) : std::string::npos;
         end != std::string::npos; end = name.find('_', end + 1)) {
        found = std::max(
            found, dependenceIn(*dictionary, name.substr(spawn.size(), end - spawn.size()), 0));
    }
    return found;
}

} // namespace hook
