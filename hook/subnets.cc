// SPDX-License-Identifier: MPL-2.0
#include "hook/subnets.h"

#include <dhcpsrv/cfgmgr.h>
#include <hooks/hooks_manager.h>

using namespace isc::dhcp;
using isc::asiolink::IOAddress;
using isc::hooks::CalloutHandle;
using isc::hooks::HooksManager;

namespace hook {

namespace {

const std::string SUBNET4 = "subnet4";
const std::string SUBNET6 = "subnet6";

bool hooks_choose = false;

// A hook that parks a packet leaves its choice in the server's own context, under the argument's
// name. Every other choice is put there too.
class ServersContext {
public:
    explicit ServersContext(CalloutHandle &handle)
        : handle_(handle), library_(handle.getCurrentLibrary()) {
        handle_.setCurrentLibrary(-1);
    }
    ServersContext(const ServersContext &) = delete;
    ServersContext &operator=(const ServersContext &) = delete;
    ~ServersContext() { handle_.setCurrentLibrary(library_); }

    template <typename Subnet>
    void keep(const std::string &name) {
        const bool is_skipped = handle_.getStatus() == CalloutHandle::NEXT_STEP_SKIP;
        handle_.setContext(name, is_skipped ? nullptr : argument<PassedPtr<Subnet>>(handle_, name));
    }

    template <typename Subnet>
    SubnetView read(const std::string &name) const {
        PassedPtr<Subnet> subnet;
        handle_.getContext(name, subnet);
        return subnet;
    }

private:
    CalloutHandle &handle_;
    const int library_;
};

int keepChoice(CalloutHandle &handle) {
    return guarded(handle, [&] {
        if (handle.getStatus() != CalloutHandle::NEXT_STEP_PARK) {
            ServersContext context(handle);
            serves_ipv4 ? context.keep<Subnet4>(SUBNET4) : context.keep<Subnet6>(SUBNET6);
        }
    });
}

} // namespace

void followSubnetChoices() {
    const std::string name = serves_ipv4 ? "subnet4_select" : "subnet6_select";
    hooks_choose = hasCallouts(name);
    if (hooks_choose) {
        HooksManager::postCalloutsLibraryHandle().registerCallout(name, keepChoice);
    }
}

std::optional<SubnetView> chosenSubnet(CalloutHandle &handle) {
    if (!hooks_choose) {
        return {};
    }
    const ServersContext context(handle);
    return serves_ipv4 ? context.read<Subnet4>(SUBNET4) : context.read<Subnet6>(SUBNET6);
}

std::optional<SubnetView> subnetOfReply(CalloutHandle &handle) {
    SubnetView passed;
    if (PASSES_SUBNET && serves_ipv4) {
        passed = argument<PassedPtr<Subnet4>>(handle, SUBNET4);
    } else if (PASSES_SUBNET) {
        passed = argument<PassedPtr<Subnet6>>(handle, SUBNET6);
    }
    return passed ? passed : chosenSubnet(handle);
}

SubnetView subnetWithId(SubnetID id) {
    const SrvConfigPtr config = CfgMgr::instance().getCurrentCfg();
    return serves_ipv4 ? SubnetView(config->getCfgSubnets4()->getBySubnetId(id))
                       : SubnetView(config->getCfgSubnets6()->getBySubnetId(id));
}

template <typename Subnets>
void SubnetFinder::collect(const Subnets &subnets) {
    near_.clear();
    for (const auto &subnet : *subnets.getAll()) {
        const config_prefix prefix = prefixOf(*subnet);
        if (config_prefix_contains(&prefix, &block_) || config_prefix_contains(&block_, &prefix)) {
            near_.push_back(subnet);
        }
    }
}

// Kea's own search by address leaves out the subnets that need a class.
SubnetView SubnetFinder::find(const IOAddress &address, SubnetID id) {
    const auto holds = [&](const SubnetView &subnet) { return subnet && subnet->inRange(address); };
    SubnetView first = subnetWithId(id);
    if (holds(first)) {
        return first;
    }
    const config_prefix prefix = prefixOf(address);
    if (!config_prefix_contains(&block_, &prefix)) {
        const SrvConfigPtr config = CfgMgr::instance().getCurrentCfg();
        block_ = config_prefix_shorten(&prefix, serves_ipv4 ? 24 : 64);
        serves_ipv4 ? collect(*config->getCfgSubnets4()) : collect(*config->getCfgSubnets6());
    }
    const auto found = std::find_if(near_.begin(), near_.end(), holds);
    return found == near_.end() ? nullptr : *found;
}

} // namespace hook
