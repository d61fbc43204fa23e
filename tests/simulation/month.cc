// SPDX-License-Identifier: MPL-2.0
#include "tests/simulation/month.h"

#include <random>
#include <set>

namespace simulation {

namespace {

enum class Use { OFFICE, DESKTOP, PRINTER, HOT_DESK, MEETING, NONE };

// Of a hundred jacks.
constexpr std::pair<Use, unsigned> USES[] = {{Use::OFFICE, 58}, {Use::DESKTOP, 14},
                                             {Use::PRINTER, 5}, {Use::HOT_DESK, 8},
                                             {Use::MEETING, 3}, {Use::NONE, 12}};

constexpr size_t NO_JACK = SIZE_MAX;

struct Person {
    size_t client = 0;
    size_t desk = NO_JACK; // None for someone who takes a hot desk.
    size_t building = 0;
    size_t today = NO_JACK;
    bool is_on_holiday = false;
    int arrives = 0; // Hours of the day.
    int leaves = 0;
    int meets = 0;
};

// A client that stays on.
struct Machine {
    size_t client = 0;
    bool notices = false;         // That its cable is moved.
    unsigned restarts_in_100 = 0; // Days.
};

class Month {
public:
    explicit Month(const Plan &plan) : plan_(plan), random_(plan.seed), site_(plan.lease_time) {
        start_ = (site_.clock.now / DAY + 1) * DAY;
        site_.advanceTo(start_);
        for (size_t jack = 0; jack < site_.jacks.size(); jack++) {
            furnish(jack);
        }
    }

    Outcome run() {
        constexpr int LAST_CHANGE = 9;
        const int days = plan_.is_quiet ? 30 : LAST_CHANGE + 14;
        for (int day = -plan_.days_before; day < days; day++) {
            planDay(day);
            for (const int hour : {3, 6, 8, 9, 10, 11, 13, 14, 15, 16, 17, 18, 21}) {
                site_.advanceTo(start_ + (day + plan_.days_before) * DAY + hour * HOUR);
                live(hour);
                if (!plan_.is_quiet) {
                    changeCables(day, hour);
                }
                const nlohmann::json doubts = site_.pass();
                if (hour == 15 && isWorkday(day)) {
                    settle(doubts, day);
                }
            }
        }
        for (const Jack &jack : site_.jacks) {
            const string room = site_.servedAt(jack);
            size_t &wrong_or_right = room == jack.room ? outcome_.right : outcome_.wrong;
            (room.empty() ? outcome_.coarse : wrong_or_right)++;
        }
        outcome_.moved = moved_.size();
        return outcome_;
    }

private:
    // The distributions of the standard library differ between its implementations.
    size_t below(size_t limit) { return random_() % limit; }
    bool inHundred(unsigned cases) { return below(100) < cases; }

    template <typename Item>
    void shuffle(std::vector<Item> &items) {
        for (size_t i = items.size(); i > 1; i--) {
            std::swap(items[i - 1], items[below(i)]);
        }
    }

    static bool isWorkday(int day) { return (day + 700) % 7 < 5; }

    size_t addClient() {
        site_.clients.emplace_back();
        return site_.clients.size() - 1;
    }

    void addMachine(size_t jack, unsigned notices_in_100, unsigned restarts_in_100) {
        machines_.push_back({addClient(), inHundred(notices_in_100), restarts_in_100});
        Client &client = site_.clients.back();
        site_.plugIn(client, jack);
        client.granted -= static_cast<int64_t>(below(static_cast<size_t>(plan_.lease_time / 2)));
        client.seen = client.granted;
    }

    void furnish(size_t jack) {
        size_t lot = below(100);
        const auto *share = USES;
        for (; lot >= share->second; share++) {
            lot -= share->second;
        }
        const Use use = share->first;
        uses_.push_back(use);
        if (plan_.has_desk_phones && use != Use::PRINTER && use != Use::NONE) {
            addMachine(jack, 100, 1);
        }
        if (use == Use::DESKTOP) {
            addMachine(jack, plan_.has_desk_phones ? 30 : 70, 10);
        } else if (use == Use::PRINTER) {
            addMachine(jack, 50, 1);
        } else if (use == Use::OFFICE || use == Use::HOT_DESK) {
            people_.push_back(
                {addClient(), use == Use::OFFICE ? jack : NO_JACK, site_.jacks[jack].building});
        }
    }

    // NO_JACK if there is none.
    size_t anyJack(Use use, size_t building, const std::set<size_t> &taken) {
        std::vector<size_t> free;
        for (size_t jack = 0; jack < uses_.size(); jack++) {
            if (uses_[jack] == use && site_.jacks[jack].building == building &&
                !taken.count(jack)) {
                free.push_back(jack);
            }
        }
        return free.empty() ? NO_JACK : free[below(free.size())];
    }

    // Half of those who take a hot desk try the one that they had last. Each month, two in a
    // hundred of the others move to another office.
    void planDay(int day) {
        std::set<size_t> taken;
        for (Person &person : people_) {
            if ((day + 700) % 7 == 0) {
                person.is_on_holiday = inHundred(10);
            }
            if (person.desk != NO_JACK && below(1500) == 0) {
                moveOffice(person);
            }
            const bool comes = isWorkday(day) && !person.is_on_holiday && inHundred(70);
            const bool keeps_desk =
                person.today != NO_JACK && !taken.count(person.today) && inHundred(50);
            if (comes && person.desk != NO_JACK) {
                person.today = person.desk;
            } else if (comes && !keeps_desk) {
                person.today = anyJack(Use::HOT_DESK, person.building, taken);
            }
            person.arrives = comes && person.today != NO_JACK ? 8 + static_cast<int>(below(3)) : 0;
            person.leaves = 16 + static_cast<int>(below(3));
            person.meets = inHundred(10) ? 13 + static_cast<int>(below(3)) : 0;
            if (person.arrives != 0) {
                taken.insert(person.today);
            }
        }
        for (const Machine &machine : machines_) {
            if (inHundred(machine.restarts_in_100)) {
                Client &client = site_.clients[machine.client];
                site_.plugIn(client, client.jack);
            }
        }
    }

    void moveOffice(Person &person) {
        const size_t jack = anyJack(Use::NONE, person.building, {});
        if (jack != NO_JACK) {
            std::swap(uses_[jack], uses_[person.desk]);
            person.desk = jack;
        }
    }

    void live(int hour) {
        for (const Person &person : people_) {
            Client &laptop = site_.clients[person.client];
            if (person.arrives == 0 || hour < person.arrives || hour >= person.leaves) {
                laptop.is_on = false;
            } else if (hour == person.meets) {
                const size_t room = anyJack(Use::MEETING, person.building, {});
                site_.plugIn(laptop, room == NO_JACK ? person.today : room);
            } else if (!laptop.is_on || laptop.jack != person.today) {
                site_.plugIn(laptop, person.today);
            }
        }
    }

    std::vector<size_t> jacksOn(const std::set<size_t> &devices) const {
        std::vector<size_t> found;
        for (size_t jack = 0; jack < site_.jacks.size(); jack++) {
            if (devices.count(site_.jacks[jack].port.device)) {
                found.push_back(jack);
            }
        }
        return found;
    }

    // A laptop behind a phone keeps its link.
    void reconnect(const std::vector<size_t> &jacks, size_t event) {
        const std::set<size_t> touched(jacks.begin(), jacks.end());
        for (const size_t jack : jacks) {
            moved_.insert(jack);
            event_of_["sw" + std::to_string(site_.jacks[jack].port.device)] = event;
        }
        for (const Machine &machine : machines_) {
            Client &client = site_.clients[machine.client];
            if (machine.notices && touched.count(client.jack)) {
                site_.plugIn(client, client.jack);
            }
        }
        for (const Person &person : people_) {
            Client &laptop = site_.clients[person.client];
            if (laptop.is_on && !plan_.has_desk_phones && touched.count(laptop.jack)) {
                site_.plugIn(laptop, laptop.jack);
            }
        }
    }

    // Each cable goes to the port that the next one had.
    void rotate(const std::vector<size_t> &jacks, size_t event) {
        for (size_t i = 0; i + 1 < jacks.size(); i++) {
            std::swap(site_.jacks[jacks[i]].port, site_.jacks[jacks[i + 1]].port);
        }
        reconnect(jacks, event);
    }

    void repatch(const std::set<size_t> &devices, size_t count, size_t event) {
        std::vector<size_t> jacks = jacksOn(devices);
        shuffle(jacks);
        jacks.resize(count);
        rotate(jacks, event);
    }

    void changeCables(int day, int hour) {
        constexpr size_t ALL = Site::PORTS;
        if (day == 0 && hour == 21) {
            repatch({0}, ALL, 0);
            slow_ = jacksOn({8});
            shuffle(slow_);
            slow_.resize(12);
        } else if (day == 1 && hour == 13) {
            repatch({1}, ALL / 2, 1);
        } else if (day == 2 && hour == 21) {
            repatch({3, 4}, 2 * ALL, 2);
        } else if (day == 3 && hour == 21) {
            site_.switches[5].remote_id = unhex("000600005e0053f5");
            reconnect(jacksOn({5}), 3);
        } else if (day == 5 && hour == 10) {
            site_.switches[6] = {"ex6", true};
            repatch({6}, ALL, 4);
        } else if (day == 7 && hour == 21) {
            rotate(jacksOn({7}), 5);
        } else if (day == 8 && hour >= 6 && hour % 3 == 0 && !slow_.empty()) {
            rotate({slow_.end() - 2, slow_.end()}, 6);
            slow_.resize(slow_.size() - 2);
        }
    }

    // The operator knows where work was done, and imports the old sheet all the same.
    void settle(const nlohmann::json &doubts, int day) {
        bool has_found = false;
        for (const nlohmann::json &doubt : doubts) {
            const string words = "day " + std::to_string(day) + ": " + doubt.dump();
            const auto event = event_of_.find(doubt["switch"]);
            if (doubt["kind"] == "found" || doubt["kind"] == "silent") {
                has_found = true;
            } else if (event == event_of_.end()) {
                site_.tool("doubts " + doubt["id"].dump() + " --dismiss");
                if (day >= 0) {
                    outcome_.false_doubts.push_back(words);
                }
            } else {
                outcome_.doubts[event->second] += known_.insert(doubt["id"].dump()).second;
                outcome_.applied.push_back(words);
                if (site_.tool("doubts " + doubt["id"].dump() + " --apply").status != 0) {
                    site_.tool("doubts " + doubt["id"].dump() + " --dismiss");
                }
            }
        }
        if (has_found) {
            site_.tool("doubts found --apply");
        }
        if (!event_of_.empty()) {
            site_.tool("import --replace sites.csv jacks.csv");
        }
    }

    Plan plan_;
    std::mt19937 random_;
    Site site_;
    int64_t start_;
    std::vector<Use> uses_;
    std::vector<Person> people_;
    std::vector<Machine> machines_;
    std::vector<size_t> slow_; // The cables that are still to be swapped, two at a time.
    std::set<size_t> moved_;
    std::map<string, size_t> event_of_; // By switch.
    std::set<string> known_;            // Ids of doubts.
    Outcome outcome_;
};

} // namespace

Outcome simulateMonth(const Plan &plan) {
    return Month(plan).run();
}

} // namespace simulation
