// SPDX-License-Identifier: MPL-2.0
// Seeded random histories of a few clients against a real Kea. After each step, the wire and
// civic-locate must give what model.h says that the server can know. A second Kea without the hook
// gets the same messages, and must leave every client the same address, for no longer.
// scripts/mutants shows that this fails when a safeguard is taken out.
#include "tests/wire/model_servers.h"

#include <random>

using namespace support;
using namespace model;

namespace {

class Model : public Servers {
protected:
    // When a step may come.
    enum Phase { STANDBY_DOWN = 1, PAIRED = 2, ALONE = 4, ALWAYS = 7 };
    enum Need { NOTHING, LEASE, UNICAST };

    struct Step {
        const char *name;
        void (Model::*act)(Device &);
        int weight;
        Need need;
        int phases;
    };

    // Sends a message to both servers, and returns the reply of the one with the hook.
    Reply send(Device &device, Reply (Client::*message)()) const {
        const Reply bare = (device.clientOf(BARE).*message)();
        Reply reply = (device.clientOf(HOOKED).*message)();
        EXPECT_EQ(reply.address, bare.address);
        return reply;
    }

    void expectRoom(const Reply &reply, const string &room) const {
        EXPECT_EQ(reply.room(), has_hook_ ? room : "no option");
    }

    void granted(Device &device, std::optional<Sighting> sighting) const {
        device.granted(has_hook_ ? sighting : std::nullopt, clock_.now);
    }

    void discovers(Device &device) {
        expectRoom(send(device, &Client::discover), world_.roomOf(here(device), device.link));
    }

    void grantsByRelay(Device &device, Reply (Client::*message)()) {
        expectRoom(send(device, message), world_.roomOf(here(device), device.link));
        granted(device, here(device));
    }

    void leases(Device &device) { grantsByRelay(device, &Client::lease); }
    void rebinds(Device &device) { grantsByRelay(device, &Client::rebind); }
    void renewsByRelay(Device &device) { grantsByRelay(device, &Client::renewByRelay); }

    // Kea's cache must go on saving writes.
    void repeats(Device &device) {
        clock_.advance(1);
        rebinds(device);
        const json before = leaseOf(*kea_, device.address());
        clock_.advance(1);
        const Reply reply = send(device, &Client::rebind);
        expectRoom(reply, world_.roomOf(here(device), device.link));
        granted(device, here(device));
        EXPECT_EQ(leaseOf(*kea_, device.address()) == before, GetParam().caches && has_hook_);
    }

    void sendUnlocked(Device &device, Reply (Client::*message)(), const string &room) {
        const json before = leaseOf(*kea_, device.address());
        const Reply reply = send(device, message);
        EXPECT_EQ(leaseOf(*kea_, device.address()), before) << "Kea has not locked it";
        if (message != &Client::confirm || family_ == 4) {
            expectRoom(reply, room);
        }
    }

    void showsByRelay(Device &device, Reply (Client::*message)()) {
        sendUnlocked(device, message, world_.roomOf(here(device), device.link));
        if (has_hook_) {
            device.shown(here(device));
        }
    }

    void informsByRelay(Device &device) {
        if (!isUnclear(device)) {
            showsByRelay(device, &Client::informByRelay);
        }
    }

    void confirms(Device &device) { showsByRelay(device, &Client::confirm); }

    void renews(Device &device) {
        std::optional<Sighting> sighting = device.known();
        if (sighting && !(device.clientOf(HOOKED).four.claims && sighting->port == device.port)) {
            sighting->has_reservation = false;
        }
        expectRoom(send(device, &Client::renew), world_.roomOf(sighting, device.link));
        granted(device, sighting);
    }

    void informs(Device &device) {
        if (family_ == 4) {
            sendUnlocked(device, &Client::inform, world_.roomOf(device.known(), device.link));
        }
        if (family_ == 4 && has_hook_) {
            device.shown(device.known());
        }
    }

    // A snooping switch that is not trusted adds the port to a direct message.
    void claims(Device &device) {
        if (family_ == 6 || !has_hook_) {
            return;
        }
        std::optional<Sighting> sighting = device.known();
        if (sighting) {
            sighting->is_disputed = sighting->port != device.port;
        }
        device.shown(sighting);
        device.each([](Client &client) { client.four.claims = true; });
        if (random_() % 2 == 0) {
            renews(device);
        } else {
            informs(device);
        }
        device.each([](Client &client) { client.four.claims = false; });
    }

    // It has moved, and asks twice without waiting. Either message may be the first to be done.
    void bursts(Device &device) {
        moves(device);
        send(device, &Client::informAndRenewAtOnce);
        if (has_hook_) {
            device.shown(here(device));
        }
        renews(device);
    }

    // Its messages name no one jack of a described switch, so it gets the link's hall.
    void sendsOddly(Device &device) {
        device.each([](Client &client) { client.isOdd(); });
        expectRoom(send(device, &Client::rebind), hallOf(device.link));
        granted(device, Sighting{ODD_PORT});
        check();
        device.plugInto(device.port);
        rebinds(device);
    }

    // The hook that chooses subnets refuses it on another port, so Kea answers NoBinding.
    void isRejected(Device &device) {
        if (family_ == 6) {
            const json before = leaseOf(*kea_, device.address());
            Client6 refused = device.clientOf(HOOKED).six;
            refused.relays[0].options[0].second = "rejected";
            clock_.advance(1);
            EXPECT_EQ(refused.send(RENEW).address, "");
            EXPECT_EQ(leaseOf(*kea_, device.address()), before);
        }
    }

    // Its first reply is dropped, and Kea could answer the second from its cache.
    void movesWhileThePartnerIsCutOff(Device &device) {
        const auto firewall = [&](const string &rules) {
            ASSERT_EQ(Process("nft " + shellWord(rules), "nft.log", standby_host_).stop(0), 0);
        };
        const auto failures = [&] {
            return occurrences(kea_->log(), "HA_LEASE_UPDATE_COMMUNICATIONS_FAILED");
        };
        rebinds(device);
        device.plugInto(device.port % BOUND_PORTS + 1);
        const size_t before = failures();
        firewall("table ip cut { chain in { type filter hook input priority 0; "
                 "tcp dport 8001 reject with tcp reset; }; }");
        device.clientOf(HOOKED).rebindWithoutWaiting();
        waitUntil("the update fails", [&] { return failures() > before; });
        firewall("delete table ip cut");
        rebinds(device);
        const json answer = standby_->command("civic-locate", {{"address", device.address()}});
        EXPECT_EQ(answer["arguments"]["port"], locate("address", device.address())["port"]);
    }

    // Half of all moves are to a bound port.
    void moves(Device &device) {
        const unsigned choices = random_() % 4 == 0 ? BOUND_PORTS : PORTS;
        device.plugInto(static_cast<int>(random_() % choices) + 1);
    }

    void roams(Device &device) {
        device.link = 1 - device.link;
        moves(device);
    }

    void releases(Device &device) {
        const string address = device.address();
        for (const Kea *kea : {bare_, kea_}) {
            device.clientOf(kea == bare_ ? BARE : HOOKED).release();
            waitUntil("the lease is released", [&] {
                const json lease = leaseOf(*kea, address);
                return lease.is_null() || lease["valid-lft"] == 0;
            });
        }
        device.lease() = {};
    }

    // A stranger names this client's address in an INFORM from another port.
    void isImitated(Device &device) {
        if (family_ == 4) {
            Client4 stranger = device.clientOf(HOOKED).four;
            stranger.number = 99;
            expectRoom(stranger.inform(), hallOf(device.link));
            stranger.agent[0].second = circuitOf(device.port % BOUND_PORTS + 1);
            stranger.informThroughRelay();
        }
    }

    // An operator gives the lease to another client for a while, with its times and its note.
    void isReassigned(Device &device) {
        const string update = "lease" + std::to_string(family_) + "-update";
        json own = leaseOf(*kea_, device.address());
        own["expire"] = own["cltt"].get<int64_t>() + LIFETIME;
        json other = own;
        other["hw-address"] = "02:00:00:00:00:63";
        if (family_ == 6) {
            other["duid"] = "00:03:00:01:02:00:00:00:00:63";
        }
        ASSERT_EQ(kea_->command(update, other)["result"], 0);
        if (has_hook_) {
            EXPECT_EQ(roomIn(locate("address", device.address())), hallOf(device.link));
        }
        ASSERT_EQ(kea_->command(update, own)["result"], 0);
    }

    void ticks(Device &) { clock_.advance(1); }

    void allExpire(Device &last) {
        const bool renews_late = last.lease().is_held && canUnicast(last);
        const string address = last.address();
        clock_.advance(LIFETIME + 10);
        for (Device &device : devices_) {
            device.leases = {};
        }
        if (renews_late && has_hook_) {
            EXPECT_EQ(locate("address", address)["basis"], "subnet");
        }
        if (renews_late) {
            renews(last);
        }
        // After a restart, Kea answers a Request from its cache even if the lease has expired.
        for (const Kea *kea : {bare_, kea_}) {
            if (family_ == 6 && GetParam().caches) {
                kea->command("leases-reclaim", {{"remove", true}});
            }
        }
    }

    void imports(Device &) {
        world_.room_edition++;
        importRooms();
        kea_->command("civic-reload");
    }

    void forget() {
        for (Device &device : devices_) {
            device.forget();
        }
    }

    void restarts(Device &) {
        for (Kea *kea : {bare_, kea_}) {
            kea->stop();
            kea->start();
        }
        forget();
    }

    void reload() {
        bare_->reconfigure(configOf(3, false));
        kea_->reconfigure(configOf(2, has_hook_));
        forget();
    }

    void togglesHook(Device &) {
        clock_.advance(1);
        has_hook_ = !has_hook_;
        reload();
    }

    void correctsClass(Device &) {
        world_.test_edition++;
        reload();
    }

    // The two links swap their subnets' ids, and back before any client notices.
    void renumbers(Device &) {
        for (const bool is_renumbered : {true, false}) {
            is_renumbered_ = is_renumbered;
            importRooms();
            json config = configOf(2, has_hook_);
            config["sanity-checks"] = {{"lease-checks", "none"}};
            kea_->reconfigure(config);
            forget();
            check();
        }
        reload();
    }

    Sighting here(const Device &device) const {
        return {device.port, world_.test_edition, false,
                family_ == 4 && device.port >= FIRST_RESERVED_PORT};
    }

    bool canUnicast(const Device &device) const {
        return family_ == 4 || (device.link == 0 && TAKES_UNICAST6);
    }

    void walk(int count, Phase phase) {
        static const std::vector<Step> steps = {
            {"discovers", &Model::discovers, 2, NOTHING, ALWAYS},
            {"leases", &Model::leases, 4, NOTHING, ALWAYS},
            {"rebinds", &Model::rebinds, 4, LEASE, ALWAYS},
            {"renews by relay", &Model::renewsByRelay, 4, LEASE, ALWAYS},
            {"repeats", &Model::repeats, 3, LEASE, ALWAYS},
            {"informs by relay", &Model::informsByRelay, 4, LEASE, ALWAYS},
            {"confirms", &Model::confirms, 4, LEASE, ALWAYS},
            {"renews", &Model::renews, 8, UNICAST, ALWAYS},
            {"informs", &Model::informs, 4, UNICAST, ALWAYS},
            {"claims", &Model::claims, 4, UNICAST, ALWAYS},
            {"bursts", &Model::bursts, 3, UNICAST, ALWAYS},
            {"sends oddly", &Model::sendsOddly, 2, LEASE, ALWAYS},
            {"moves", &Model::moves, 12, NOTHING, ALWAYS},
            {"roams", &Model::roams, 6, NOTHING, ALWAYS},
            {"ticks", &Model::ticks, 10, NOTHING, ALWAYS},
            {"is imitated", &Model::isImitated, 2, LEASE, ALWAYS},
            {"is rejected", &Model::isRejected, 2, LEASE, ALWAYS},
            {"moves while the partner is cut off", &Model::movesWhileThePartnerIsCutOff, 4, LEASE,
             PAIRED},
            {"imports", &Model::imports, 1, NOTHING, ALWAYS},
            {"releases", &Model::releases, 2, LEASE, ALONE},
            {"is reassigned", &Model::isReassigned, 2, LEASE, ALONE},
            {"all expire", &Model::allExpire, 1, UNICAST, ALONE},
            {"restart", &Model::restarts, 1, NOTHING, ALONE},
            {"toggle the hook", &Model::togglesHook, 1, NOTHING, ALONE},
            {"correct a class", &Model::correctsClass, 2, NOTHING, ALONE},
            {"renumber", &Model::renumbers, 1, NOTHING, ALONE},
        };
        std::vector<const Step *> lots;
        for (const Step &step : steps) {
            lots.insert(lots.end(), (step.phases & phase) != 0 ? step.weight : 0, &step);
        }
        for (int i = 0; i < count && !HasFailure(); i++) {
            Device &device = devices_[random_() % devices_.size()];
            const Step *step = lots[random_() % lots.size()];
            if (!has_hook_ && random_() % 12 == 0) {
                step = &*std::find_if(steps.begin(), steps.end(), [](const Step &one) {
                    return one.act == &Model::togglesHook;
                });
            } else if (step->need != NOTHING && !device.lease().is_held) {
                step = &steps[1];
            } else if (step->need == UNICAST && !canUnicast(device)) {
                continue;
            }
            history_ += ", " + std::to_string(device.number) + " " + step->name;
            SCOPED_TRACE("…" +
                         history_.substr(history_.size() - std::min<size_t>(600, history_.size())));
            (this->*step->act)(device);
            check();
        }
    }

    void talkTo(int server) {
        for (Device &device : devices_) {
            device.talkTo(server);
        }
    }

    std::mt19937 random_{GetParam().seed};
    string history_;
    int standby_host_ = -1;
    const Kea *standby_ = nullptr;
};

} // namespace

TEST_P(Model, OfOneServer) {
    importRooms();
    kea_ = &add(lan.addHost(2), family_, configOf(2, true));
    bare_ = &add(lan.addHost(3), family_, configOf(3, false), "bare");
    kea_->start();
    bare_->start();
    talkTo(2);
    walk(900, ALONE);
}

TEST_P(Model, OfAPairWhoseStandbyIsAwayAndThenTakesOver) {
    importRooms();
    Kea &primary = add(host, family_, asPartner(configOf(1, true), "one"));
    standby_host_ = lan.addHost(2);
    Kea &standby = add(standby_host_, family_, asPartner(configOf(2, true), "two"), "partner");
    standby_ = &standby;
    bare_ = &add(lan.addHost(3), family_, configOf(3, false), "bare");
    const auto awaitPair = [&] {
        primary.awaitHaState("hot-standby");
        standby.awaitHaState("hot-standby");
    };
    for (Kea *kea : {&standby, &primary, bare_}) {
        kea->start();
    }
    awaitPair();
    kea_ = &primary;
    talkTo(1);
    walk(100, PAIRED);

    standby.stop(SIGKILL);
    primary.awaitHaState("partner-down");
    clock_.advance(1);
    walk(60, STANDBY_DOWN);
    standby.start();
    awaitPair();
    walk(15, PAIRED);

    primary.stop(SIGKILL);
    standby.awaitHaState("partner-down");
    kea_ = &standby;
    standby.command("civic-reload");
    // Like the standby, it then offers the first free address.
    bare_->stop();
    bare_->start();
    forget();
    talkTo(2);
    check();
    walk(60, STANDBY_DOWN);
}

// MODEL_SEED gives all four another history.
static std::vector<Setting> settings() {
    const char *given = getenv("MODEL_SEED");
    const auto seed = static_cast<unsigned>(given ? std::stoul(given) : 1);
    return {{4, true, seed}, {6, true, seed}, {4, false, seed + 1}, {6, false, seed + 1}};
}

INSTANTIATE_TEST_SUITE_P(Seeds, Model, testing::ValuesIn(settings()));
