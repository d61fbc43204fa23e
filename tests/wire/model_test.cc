// SPDX-License-Identifier: MPL-2.0
// Seeded random histories of a few clients against a real Kea. Each answer must be the client's
// true room or no room, unless the client has moved without the server seeing it.
#include "tests/wire/wire.h"

#include <random>

using namespace support;

namespace {

constexpr int PORTS = 3;

// The same steps in both families.
struct Device {
    Device(int family, uint32_t number)
        : family(family), four(number, "1", "sw"), six(number, "1", "sw") {
        six.relays[0].link = "2001:db8:ff::8";
    }

    void plugInto(int number) {
        port = number;
        four.agent[0].second = six.relays[0].options[0].second = std::to_string(number);
    }

    Reply discover() const { return family == 4 ? four.discover() : Client6(six).send(SOLICIT); }
    Reply lease() { return family == 4 ? four.lease() : six.lease(); }
    Reply rebind() { return family == 4 ? four.rebind() : six.send(REBIND); }
    Reply renew() const { return family == 4 ? four.renew() : six.unicast(RENEW); }
    Reply inform() const { return family == 4 ? four.inform() : six.unicast(RENEW); }
    Reply relayedInform() {
        return family == 4 ? four.informThroughRelay() : six.send(INFORMATION_REQUEST);
    }
    string address() const { return family == 4 ? four.address : six.address; }

    int family;
    Client4 four;
    Client6 six;
    int port = 1;
    bool has_lease = false;
    int shown_port = 0;    // In its last message that the hook could have noted.
    bool is_noted = false; // The hook has seen every grant since.
};

class Model : public Wire, public testing::WithParamInterface<std::tuple<int, unsigned>> {
protected:
    enum Step {
        DISCOVERS,
        LEASES,
        REBINDS,
        INFORMS_BY_RELAY,
        RENEWS,
        RENEWS_AGAIN,
        INFORMS,
        MOVES,
        RELEASES,
        EXPIRES,
        IMPORT,
        RESTART,
        TOGGLE,
        STEP_COUNT
    };

    string roomAt(int port) const { return std::to_string(port) + "-" + std::to_string(edition_); }

    void importRooms() {
        edition_++;
        for (int port = 1; port <= PORTS; port++) {
            setRoom(std::to_string(port), roomAt(port));
        }
    }

    // Few addresses, so that they pass from one client to the next.
    json configOf(const string &name, bool has_hook) const {
        json config = keaConfigWithLeases(family_);
        config["lease-database"]["name"] = scratch.path + "/" + name + ".csv";
        if (family_ == 4) {
            config["subnet4"][0]["pools"] = {{{"pool", "192.0.2.100 - 192.0.2.102"}}};
        } else {
            config["subnet6"][1]["pools"] = {{{"pool", "2001:db8:ff::1:0 - 2001:db8:ff::1:2"}}};
            config["interfaces-config"]["interfaces"] = {name == "one" ? "eth0/2001:db8:ff::1"
                                                                       : "eth0/2001:db8:ff::2"};
        }
        if (!has_hook) {
            config["hooks-libraries"].erase(0);
        }
        return config;
    }

    void expectRelayed(Device &device, const Reply &reply, bool grants) const {
        ASSERT_EQ(reply.room(), has_hook_ ? roomAt(device.port) : "no option");
        if (grants || has_hook_) {
            device.shown_port = device.port;
            device.is_noted = has_hook_;
        }
    }

    void expectDirect(Device &device, const Reply &reply, bool grants) const {
        if (!has_hook_) {
            device.is_noted &= !grants;
        } else if (device.is_noted) {
            ASSERT_EQ(reply.room(), roomAt(device.shown_port))
                << kea_->command("lease" + std::to_string(family_) + "-get-all");
        } else {
            ASSERT_THAT(reply.room(), testing::AnyOf("no room", roomAt(device.shown_port)));
        }
    }

    void release(Device &device) const {
        if (family_ == 6) {
            device.six.send(RELEASE6);
            return;
        }
        device.four.release();
        waitUntil("the lease is released", [&] {
            const json answer = kea_->command("lease4-get", {{"ip-address", device.address()}});
            return answer["result"] != 0 || answer["arguments"]["valid-lft"] == 0;
        });
    }

    void act(Step step, Device &device) {
        switch (step <= LEASES || step == MOVES || step >= IMPORT || device.has_lease ? step
                                                                                      : LEASES) {
        case DISCOVERS:
            ASSERT_EQ(device.discover().room(), has_hook_ ? roomAt(device.port) : "no option");
            return;
        case LEASES:
            device.has_lease = true;
            return expectRelayed(device, device.lease(), true);
        case REBINDS:
            return expectRelayed(device, device.rebind(), true);
        case INFORMS_BY_RELAY:
            return expectRelayed(device, device.relayedInform(), false);
        case INFORMS:
            return expectDirect(device, device.inform(), family_ == 6);
        case MOVES:
            return device.plugInto(device.port % PORTS + 1);
        case RELEASES:
            device.has_lease = false;
            return release(device);
        case EXPIRES:
            device.has_lease = false;
            return expire(*kea_, device.address());
        case IMPORT:
            importRooms();
            kea_->command("civic-reload");
            return;
        case RESTART:
            kea_->stop();
            return kea_->start();
        case TOGGLE:
            if (has_hook_) {
                awaitNextSecond();
            }
            has_hook_ = !has_hook_;
            return kea_->reconfigure(configOf("two", has_hook_));
        default:
            return expectDirect(device, device.renew(), true);
        }
    }

    // `allows` leaves out what the servers at hand cannot take.
    void walk(int count, const std::function<bool(Step)> &allows) {
        for (int i = 0; i < count && !HasFatalFailure(); i++) {
            const auto step = static_cast<Step>(random_() % STEP_COUNT);
            const size_t who = random_() % devices_.size();
            // The steps that take a server's time come less often.
            if (allows(step) && (step < IMPORT || random_() % 3 == 0)) {
                history_ += " " + std::to_string(step) + "/" + std::to_string(who);
                SCOPED_TRACE("step/client:" + history_);
                act(step, devices_[who]);
            }
        }
    }

    const int family_ = std::get<0>(GetParam());
    std::mt19937 random_{std::get<1>(GetParam())};
    std::vector<Device> devices_ = {{family_, 1}, {family_, 2}, {family_, 3}};
    Kea *kea_ = nullptr;
    bool has_hook_ = true;
    int edition_ = 0;
    string history_;
};

} // namespace

TEST_P(Model, TheAnswerIsTheTrueRoomOrNone) {
    provision();
    importRooms();
    Kea partner(lan.addHost(2), family_, asPartner(configOf("two", true), "two"), "partner");
    partner.start();
    kea_ = &start(family_, asPartner(configOf("one", true), "one"));
    kea_->awaitHaState("hot-standby");
    partner.awaitHaState("hot-standby");
    // HA passes on grants and releases only.
    walk(60,
         [](Step step) { return step <= IMPORT && step != EXPIRES && step != INFORMS_BY_RELAY; });

    kea_->stop(SIGKILL);
    partner.awaitHaState("partner-down");
    kea_ = &partner;
    partner.command("civic-reload");
    for (Device &device : devices_) {
        device.four.server = "198.51.100.2";
        device.six.server = "2001:db8:ff::2";
        // It learns the partner's DUID, and shows nothing to the lease.
        if (family_ == 6) {
            device.six.send(SOLICIT);
        }
    }
    walk(20, [](Step step) { return step < RESTART; });

    partner.reconfigure(configOf("two", true));
    walk(300, [](Step) { return true; });
    EXPECT_EQ(partner.stop(), 0);
    EXPECT_THAT(partner.log(), Not(HasSubstr("CIVIC_CALLOUT_FAILED")));
}

INSTANTIATE_TEST_SUITE_P(Seeds, Model,
                         testing::Combine(testing::Values(4, 6), testing::Values(1U, 2U)));
