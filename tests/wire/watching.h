// SPDX-License-Identifier: MPL-2.0
// The fixture of the logbook's tests: a Cisco stack with a phone on some of its jacks.
#pragma once

#include "tests/wire/wire.h"

namespace support {

class Watching : public Wire {
protected:
    static constexpr int64_t DAY = 86400;
    static constexpr uint32_t PHONES = 6;

    // Port N of member M has the jack AMN in the room M0N.
    Watching() {
        string sheet = "name,subnet,country,A3,RD,HNO\nelm,192.0.2.0/"
                       "24,CH,Biel,Elm,1\nelm,2001:db8:1::/64,,,,\n"
                       "oak,203.0.113.0/24,CH,Biel,Oak,2\n";
        import(sheet);
        sheet = "parent,switch,switch-id,switch-format,port,jack,room\n";
        for (const string member : {"1", "2"}) {
            for (const char port : string("12345678")) {
                sheet += "elm,stack,00:00:5e:00:53:01,cisco-from-3,Gi" + member + "/0/" + port +
                         ",A" + member + port + "," + member + "0" + port + "\n";
            }
        }
        import(sheet);
    }

    static Options onStack(int member, int port, const string &mac = "00005e005301") {
        return {{1, unhex("00040014") + bigEndian(member, 1) + bigEndian(port + 2, 1)},
                {2, unhex("0006" + mac)}};
    }

    static json longLeases(int family) {
        json config = keaConfigWithLeases(family);
        config["valid-lifetime"] = 30 * DAY;
        return config;
    }

    Result tool(const string &arguments) const {
        return run(Clock::prefix() + "kea-civic " + arguments);
    }
    Result ask(const string &arguments) const { return tool(arguments + sockets); }

    json answerOf(const string &arguments) const {
        return json::parse(tool(arguments + " --json").out);
    }

    // Makes a pass, and returns the doubts.
    json watch(const string &flags = "") const {
        EXPECT_TRUE(clean(ask("watch " + flags)));
        return answerOf("doubts")["doubts"];
    }

    // The phones 0 to 5 are on Gi1/0/1 to Gi1/0/6 for four days.
    Kea &settle() {
        Kea &kea = start(4, longLeases(4));
        for (uint32_t i = 0; i < PHONES; i++) {
            plug(phones.emplace_back(i + 1), onStack(1, static_cast<int>(i) + 1));
        }
        EXPECT_EQ(watch().size(), 0U);
        keepPhonesOn(4 * DAY);
        EXPECT_EQ(watch().size(), 0U);
        clock.advance(60);
        return kea;
    }

    // They renew at the end of that time, which passes no relay.
    void keepPhonesOn(int64_t seconds) {
        clock.advance(seconds);
        for (Client4 &phone : phones) {
            phone.renew();
        }
        watch();
    }

    // '.' if a new client there is sent this room, '-' if none, and 'X' if another.
    static char markOf(const Options &agent, const string &room) {
        Client4 probe(99);
        probe.agent = agent;
        const string sent = probe.discover().room();
        if (sent == "no room") {
            return '-';
        }
        return sent == room ? '.' : 'X';
    }

    // Returns the room that it is given there.
    static string plug(Client4 &client, const Options &agent) {
        client.agent = agent;
        return client.lease().room();
    }

    string timeNow() const {
        return sh("date -u +%FT%TZ -d @" + std::to_string(clock.now) + " | tr -d '\\n'");
    }

    Clock clock;
    string sockets = " --socket kea4.socket";
    std::vector<Client4> phones;
};

} // namespace support
