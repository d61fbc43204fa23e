// SPDX-License-Identifier: MPL-2.0
#include "tests/simulation/month.h"

#include <algorithm>
#include <set>

namespace simulation {

namespace {

// In Cisco's circuit-id.
constexpr size_t MODULE = 4;
constexpr size_t PORT = 5;

struct Happening {
    Event event;
    size_t device;
    std::vector<size_t> jacks;
};

class Month {
public:
    explicit Month(const Plan &plan) : plan_(plan), d_(plan.lease_time), random_(plan.seed) {
        on_switch_.resize(d_.switches.size());
        for (size_t jack = 0; jack < d_.jacks.size(); jack++) {
            on_switch_[d_.jacks[jack].port.device].push_back(jack);
        }
        settleClients();
    }

    Outcome run() {
        for (day_ = 0; day_ < 30; day_++) {
            d_.is_up[0] = day_ % 11 != 5;
            beginWork();
            review(d_.passAt(at(10)), {});
            followPlannedRepatch();
            const std::vector<Happening> today = makeEvents();
            review(d_.passAt(at(14)), today);
            enterChanges(!today.empty());
            endWork();
            d_.is_up[1] = day_ != 16;
            review(d_.passAt(at(18)), {});
            d_.is_up[1] = true;
            review(d_.passAt(at(23.5)), {});
        }
        return outcome_;
    }

private:
    // Day 0 is a Monday.
    int64_t at(double hour) const {
        return 1799020800 + day_ * DAY + static_cast<int64_t>(hour * HOUR);
    }
    int64_t between(double from, double to) {
        return at(std::uniform_real_distribution<>(from, to)(random_));
    }
    bool chance(double probability) { return std::bernoulli_distribution(probability)(random_); }
    size_t below(size_t count) { return random_() % count; }
    static bool hasSharedDesks(size_t device) { return device % 5 == 0; }

    size_t anyDeskBeside(size_t jack) {
        const std::vector<size_t> &desks = on_switch_[first_switch_[jack]];
        return desks[below(desks.size())];
    }

    void addPhone(size_t jack, int64_t time) {
        d_.plugIn(d_.addClient(Role::PHONE, jack), time);
        if (chance(0.1)) {
            Client twin = d_.clients.back();
            twin.is_ipv6 = true;
            d_.clients.push_back(twin);
        }
    }

    void settleClients() {
        for (size_t jack = 0; jack < d_.jacks.size(); jack++) {
            const size_t device = d_.jacks[jack].port.device;
            first_switch_.push_back(device);
            if (chance(plan_.share)) {
                addPhone(jack, between(0, 4));
                if (!hasSharedDesks(device) && chance(0.2)) {
                    d_.addClient(Role::PC, jack);
                }
            }
            if (hasSharedDesks(device) && chance(0.4)) {
                d_.addClient(Role::LAPTOP, jack);
            }
        }
        for (size_t i = 0; i < 200; i++) {
            d_.addClient(Role::WIRELESS, 0);
        }
    }

    void movePhone(uint32_t host, size_t jack, int64_t time) {
        for (Client &client : d_.clients) {
            if (client.host == host) {
                client.jack = jack;
                client.has_moved = true;
                d_.plugIn(client, time);
            }
        }
    }

    void beginWork() {
        const bool is_workday = day_ % 7 < 5;
        for (size_t i = 0; is_workday && i < 30; i++) {
            d_.addClient(Role::GUEST, on_switch_[below(d_.switches.size() / 5) * 5][0]);
        }
        for (Client &client : d_.clients) {
            const bool comes = is_workday && client.role != Role::PHONE &&
                               client.role != Role::GONE && chance(0.85);
            if (comes && client.role == Role::WIRELESS) {
                client.jack = below(District::ACCESS_POINTS);
            } else if (comes && client.role != Role::PC && chance(0.5)) {
                client.jack = anyDeskBeside(client.jack);
            }
            if (comes || (client.role == Role::PHONE && !client.is_on)) {
                d_.plugIn(client, between(7.5, 9.5));
            }
        }
        for (size_t i = 0; is_workday && i < 4; i++) {
            const Client client = d_.clients[below(d_.clients.size())];
            if (client.role == Role::PHONE) {
                movePhone(client.host, anyDeskBeside(client.jack), between(9.5, 10));
            }
        }
    }

    void endWork() {
        const size_t dark_site = day_ % 6 == 4 ? below(d_.site_count) : d_.site_count;
        for (Client &client : d_.clients) {
            client.is_on = client.role == Role::PHONE && client.site != dark_site;
            client.role = client.role == Role::GUEST ? Role::GONE : client.role;
        }
    }

    // A PC behind a phone does not notice.
    void bounceLinks(const std::vector<size_t> &jacks) {
        for (Client &client : d_.clients) {
            if (client.is_on && client.role != Role::PC && client.role != Role::WIRELESS &&
                std::count(jacks.begin(), jacks.end(), client.jack) > 0) {
                d_.plugIn(client, between(12, 13));
            }
        }
    }

    // A switch of at least 20 jacks to which nothing has happened yet.
    size_t takeSwitch(const std::function<bool(size_t)> &suits) {
        for (size_t tries = 0; tries < 100000; tries++) {
            const size_t device = below(d_.switches.size());
            if (on_switch_[device].size() >= 20 && suits(device) && used_.insert(device).second) {
                return device;
            }
        }
        throw std::runtime_error("the district has too few switches for this plan");
    }

    bool isCisco(size_t device) const { return d_.switches[device].format == "cisco-from-3"; }

    bool suits(Event event, size_t device) const {
        if (event == STACK_SWAP) {
            return isCisco(device) &&
                   d_.jacks[on_switch_[device].back()].port.circuit_id[MODULE] > 1;
        }
        return event == COUNTS_FROM_ONE || event == TWO_SWITCHES ? isCisco(device)
                                                                 : !isCisco(device);
    }

    void shuffle(const std::vector<size_t> &jacks, Port Jack::*port) {
        for (size_t i = jacks.size() - 1; i > 0; i--) {
            std::swap(d_.jacks[jacks[i]].*port, d_.jacks[jacks[below(i)]].*port);
        }
    }

    string newId() { return unhex("000600005e0100") + static_cast<char>(used_.size()); }

    void takeToOtherSchool(const Happening &h) {
        for (Client &client : d_.clients) {
            if (client.role != Role::WIRELESS &&
                std::count(h.jacks.begin(), h.jacks.end(), client.jack) > 0) {
                client.role = Role::GONE;
                client.is_on = false;
            }
        }
        for (const size_t jack : h.jacks) {
            d_.jacks[jack].site = (d_.jacks[jack].site + 1) % d_.site_count;
            d_.jacks[jack].label += "/" + std::to_string(h.device);
            if (chance(plan_.share)) {
                addPhone(jack, at(12));
            }
        }
    }

    void moveOffice(const Happening &h) {
        const size_t target = takeSwitch([](size_t) { return true; });
        for (const Client &client : std::vector<Client>(d_.clients)) {
            if (client.role == Role::PHONE &&
                std::count(h.jacks.begin(), h.jacks.end(), client.jack) > 0) {
                movePhone(client.host, on_switch_[target][client.jack % on_switch_[target].size()],
                          between(12, 13));
            }
        }
    }

    void changeCables(const Happening &h) {
        Switch &device = d_.switches[h.device];
        std::vector<size_t> others;
        for (size_t i = 0; h.event == TWO_SWITCHES && i < 2; i++) {
            others.push_back(takeSwitch([&](size_t other) { return isCisco(other); }));
        }
        for (size_t i = 0; i < h.jacks.size(); i++) {
            Port &port = d_.jacks[h.jacks[i]].port;
            if (h.event == STACK_SWAP && port.circuit_id[MODULE] <= 2) {
                port.circuit_id[MODULE] = static_cast<char>(3 - port.circuit_id[MODULE]);
            } else if (h.event == COUNTS_FROM_ONE) {
                port.circuit_id[PORT] = static_cast<char>(port.circuit_id[PORT] - 2);
            } else if (h.event == OTHER_MAKE) {
                port.circuit_id = "Ethernet" + std::to_string(i + 1) + ":Vlan20";
            } else if (h.event == TWO_SWITCHES) {
                port.device = others[i % 2];
                port.circuit_id[MODULE] = static_cast<char>(port.circuit_id[MODULE] + 8);
            }
        }
        if (h.event == REPATCH) {
            shuffle(h.jacks, &Jack::port);
        } else if (h.event == COUNTS_FROM_ONE || h.event == OTHER_MAKE) {
            device.remote_id = newId();
            device.format = h.event == OTHER_MAKE ? "arista" : "cisco-from-1";
        }
        if (h.event == COUNTS_FROM_ONE) {
            d_.tool("set --switch " + device.name +
                    " switch-id=" + hex(device.remote_id.substr(2)));
        }
    }

    std::vector<Happening> makeEvents() {
        std::vector<Happening> today;
        for (size_t i = 0; i < plan_.events_of_each * EVENT_COUNT; i++) {
            if (day_ != 5 + static_cast<int64_t>(i * 5 % 24)) {
                continue;
            }
            const auto event = static_cast<Event>(i % EVENT_COUNT);
            const size_t device =
                takeSwitch([&](size_t candidate) { return suits(event, candidate); });
            const Happening &h = today.emplace_back(Happening{event, device, on_switch_[device]});
            if (event == OTHER_SCHOOL) {
                takeToOtherSchool(h);
            } else if (event == OFFICE_MOVE) {
                moveOffice(h);
            } else {
                changeCables(h);
                bounceLinks(h.jacks);
            }
        }
        return today;
    }

    void followPlannedRepatch() {
        for (const size_t jack : planned_) {
            d_.jacks[jack].port = d_.jacks[jack].listed;
        }
        bounceLinks(planned_);
        planned_.clear();
    }

    void enterChanges(bool had_events) {
        for (Jack &jack : d_.jacks) {
            jack.listed = jack.port;
        }
        const bool is_day_for_sheets = day_ % 7 == 1;
        if (is_day_for_sheets) {
            for (const size_t jack : on_switch_[below(d_.switches.size())]) {
                d_.jacks[jack].room += "a";
            }
            planned_ = on_switch_[takeSwitch([&](size_t device) { return !isCisco(device); })];
            shuffle(planned_, &Jack::listed);
        }
        if (had_events || is_day_for_sheets) {
            d_.import();
        }
    }

    std::vector<string> allServed() const {
        std::vector<string> served;
        served.reserve(d_.jacks.size());
        for (const Jack &jack : d_.jacks) {
            served.push_back(d_.servedAt(jack));
        }
        return served;
    }

    void checkRepair(const Happening &h, const string &id) {
        const std::vector<string> before = allServed();
        d_.tool("doubts " + id + " --apply");
        const std::vector<string> after = allServed();
        const string what = string(EVENT_NAMES[h.event]) + ", day " + std::to_string(day_) + ": ";
        for (size_t jack = 0; jack < after.size(); jack++) {
            if (!after[jack].empty() && after[jack] != before[jack] &&
                after[jack] != District::truthOf(d_.jacks[jack])) {
                outcome_.faults.push_back(what + District::truthOf(d_.jacks[jack]) + " became " +
                                          after[jack]);
            }
        }
        for (const Client &client : d_.clients) {
            if (client.role == Role::PHONE && !client.is_ipv6 &&
                std::count(h.jacks.begin(), h.jacks.end(), client.jack) > 0) {
                const bool is_right =
                    after[client.jack] == District::truthOf(d_.jacks[client.jack]);
                outcome_.phones++;
                outcome_.phones_right += is_right ? 1 : 0;
                if (!is_right && !client.has_moved && !hasSharedDesks(h.device)) {
                    outcome_.faults.push_back(what + District::truthOf(d_.jacks[client.jack]) +
                                              " is not mended");
                }
            }
        }
        d_.tool("undo");
        if (allServed() != before) {
            outcome_.faults.push_back(what + "undo has not taken it back");
        }
        d_.tool("undo");
    }

    bool hasPhone(const string &name) const {
        return std::any_of(d_.clients.begin(), d_.clients.end(), [&](const Client &client) {
            return client.role == Role::PHONE &&
                   d_.switches[d_.jacks[client.jack].port.device].name == name;
        });
    }

    void review(nlohmann::json doubts, const std::vector<Happening> &today) {
        static const char *const kinds[EVENT_COUNT] = {"repatched",      "repatched", "replaced",
                                                       "other-building", "replaced",  "repatched",
                                                       "repatched"};
        for (const Happening &h : today) {
            const auto found =
                std::find_if(doubts.begin(), doubts.end(), [&](const nlohmann::json &doubt) {
                    return doubt["switch"] == d_.switches[h.device].name &&
                           doubt["kind"] == kinds[h.event];
                });
            if (found == doubts.end()) {
                outcome_.misses[h.event]++;
                continue;
            }
            outcome_.hits[h.event]++;
            const string id = (*found)["id"].dump();
            doubts.erase(found);
            if (h.event == OFFICE_MOVE) {
                d_.tool("doubts " + id + " --dismiss");
            } else if (h.event != OTHER_SCHOOL) {
                checkRepair(h, id);
            }
        }
        for (const nlohmann::json &doubt : doubts) {
            if (doubt["kind"] != "silent" || hasPhone(doubt["switch"])) {
                outcome_.false_alarms.push_back("day " + std::to_string(day_) + ": " +
                                                doubt["message"].get<string>());
                d_.tool("doubts " + doubt["id"].dump() + " --dismiss");
            }
        }
    }

    const Plan plan_;
    District d_;
    std::mt19937 random_;
    int64_t day_ = 0;
    std::vector<std::vector<size_t>> on_switch_; // The jacks that each had at first,
    std::vector<size_t> first_switch_;           // and the other way round.
    std::set<size_t> used_;
    std::vector<size_t> planned_;
    Outcome outcome_;
};

} // namespace

Outcome simulateMonth(const Plan &plan) {
    return Month(plan).run();
}

} // namespace simulation
