// SPDX-License-Identifier: MPL-2.0
// When a note changes, in orders of events that are hard to bring about on the wire.
#include "tests/support/workspace.h"

#include <list>

extern "C" {
#include "match/keeper.h"
}

using namespace support;

namespace {

string stringOf(base_bytes bytes) {
    return {bytes.data, bytes.data + bytes.length};
}

class Keeper : public Workspace {
protected:
    Keeper() {
        import("class,country\nzone,CH");
        configure();
        config_parameters_default(&parameters);
        reloader_ = match_reloader_start("civic.db", 0, [](match_event, const char *) {});
        keeper = match_keeper_new(&parameters, reloader_);
        lease.address = config_prefix_of(base_bytes_of("addr"));
        lease.grant = {now, base_bytes_of("holder")};
        lease.lifetime = 1000;
        lease.is_assigned = true;
    }
    ~Keeper() override {
        match_keeper_free(keeper);
        match_reloader_stop(reloader_);
        match_classes_free(&examined);
    }

    void configure() {
        match_classes_free(&examined);
        examined = {};
        for (const auto &[name, test] : class_tests) {
            ASSERT_TRUE(match_classes_add(&examined, base_bytes_of(name.c_str()), test.c_str()));
        }
    }

    void recall(match_holder &holder) {
        match_note_entries entries{};
        entries.text = base_bytes_of(texts_.back().c_str());
        match_keeper_recall(keeper, &holder, &lease, &entries, &examined, now);
    }

    enum Way { RELAYED, DIRECT };

    void see(match_holder &holder, Way way, const char *port, const Strings &classes = {}) {
        std::vector<base_bytes> names;
        for (const string &name : classes) {
            names.push_back(base_bytes_of(names_.emplace_back(name).c_str()));
        }
        match_message message{};
        message.attachment.relay = config_prefix_of(base_bytes_of("rely"));
        message.attachment.port = base_bytes_of(port);
        message.is_direct = way == DIRECT;
        message.is_grant = true;
        message.classes = names.data();
        message.class_count = names.size();
        recall(holder);
        match_keeper_see(keeper, &holder, &message);
    }

    void store(const match_holder &holder) {
        BASE_BUFFER(text, MATCH_NOTE_TEXT_MAX);
        match_keeper_write(keeper, &holder, now, &text);
        texts_.emplace_back(base_buffer_string(&text));
        lease.grant.time = now;
    }

    void grant(Way way, const char *port, const Strings &classes = {}) {
        match_holder holder;
        see(holder, way, port, classes);
        store(holder);
    }

    void inform(const char *port) {
        match_holder holder;
        see(holder, RELAYED, port);
        match_keeper_defer(keeper, &holder);
    }

    // The client's port, and then its classes in order.
    Strings described() {
        match_holder holder;
        match_client client{};
        base_bytes classes[MATCH_HOLDER_CLASSES_MAX];
        recall(holder);
        match_keeper_describe(keeper, &holder, nullptr, &client, classes);
        Strings facts = {stringOf(client.attachment.port)};
        std::transform(classes + 1, classes + client.class_count, std::back_inserter(facts),
                       stringOf);
        std::sort(facts.begin() + 1, facts.end());
        return facts;
    }

    std::vector<std::pair<string, string>> class_tests = {
        {"port", "relay4 [1].exists"},
        {"both", "member('port') and pkt4.giaddr == 192.0.2.1"},
        {"relay", "pkt4.giaddr == 192.0.2.1"},
        {"per_port", "option[82].option[1].hex"},
        {"room1", ""},
        {"room2", ""},
        {"guest", "not member('KNOWN')"},
        {"phone", "option[60].text == 'phone'"}};
    match_classes examined{};
    config_parameters parameters;
    match_keeper *keeper;
    match_lease lease{};
    uint32_t now = 1700000000;

private:
    match_reloader *reloader_;
    std::list<string> texts_ = {""};
    std::list<string> names_;
};

} // namespace

TEST_F(Keeper, AGrantThatBeganBeforeAnInformDoesNotUndoIt) {
    grant(RELAYED, "1");
    inform("2");
    now++;
    match_holder renewal;
    see(renewal, DIRECT, "");
    inform("3");
    store(renewal);
    EXPECT_EQ(described(), Strings{"3"});
}

TEST_F(Keeper, AWaitingNoteGoesOnceTheLeaseHasIt) {
    grant(RELAYED, "1");
    inform("2");
    grant(DIRECT, "");
    EXPECT_TRUE(match_keeper_has_waiting(keeper, &lease)) << "Kea may yet fail to store it";
    grant(DIRECT, "");
    EXPECT_FALSE(match_keeper_has_waiting(keeper, &lease));
    EXPECT_EQ(described(), Strings{"2"});
}

TEST_F(Keeper, APartnersLaterGrantOutranksAWaitingNote) {
    grant(RELAYED, "1");
    inform("2");
    now++;
    match_keeper *own = keeper;
    match_reloader *reloader =
        match_reloader_start("civic.db", 0, [](match_event, const char *) {});
    keeper = match_keeper_new(&parameters, reloader);
    grant(DIRECT, "");
    std::swap(own, keeper);
    EXPECT_EQ(described(), Strings{"2"}) << "a renewal there has shown nothing";
    std::swap(own, keeper);
    grant(RELAYED, "3");
    std::swap(own, keeper);
    EXPECT_EQ(described(), Strings{"3"});
    match_keeper_free(own);
    match_reloader_stop(reloader);
}

TEST_F(Keeper, TheWaitingNotesAreBounded) {
    grant(RELAYED, "1");
    inform("2");
    const match_lease first = lease;
    for (uint32_t number = 0; number < MATCH_PENDING_MAX; number++) {
        ASSERT_TRUE(match_keeper_has_waiting(keeper, &first));
        lease.address = config_prefix_of(base_bytes_at(&number, sizeof number));
        inform("2");
    }
    EXPECT_FALSE(match_keeper_has_waiting(keeper, &first));
}

TEST_F(Keeper, ADirectMessageRenewsOnlyTheClassesThatItCanShow) {
    grant(RELAYED, "1", {"port", "both", "relay", "phone", "SPAWN_per_port_1", "VENDOR_CLASS_x"});
    EXPECT_EQ(described(), (Strings{"1", "SPAWN_per_port_1", "both", "phone", "port", "relay"}));
    grant(DIRECT, "", {"zone"});
    EXPECT_EQ(described(), (Strings{"1", "SPAWN_per_port_1", "both", "port", "relay", "zone"}));
    grant(DIRECT, "2", {"SPAWN_per_port_2"});
    EXPECT_EQ(described(), (Strings{"1", "relay"})) << "the jack is disputed";
    parameters.trusts_snooping = true;
    grant(DIRECT, "2", {"port", "both", "SPAWN_per_port_2"});
    EXPECT_EQ(described(), (Strings{"2", "SPAWN_per_port_2", "port", "relay"}));
}

TEST_F(Keeper, AClassGoesWhenATestThatItNamesChanges) {
    grant(RELAYED, "1", {"both", "relay", "SPAWN_per_port_1", "phone"});
    class_tests[0].second = "relay4[2].exists";
    class_tests[3].second = "relay4[2].hex";
    class_tests.pop_back();
    configure();
    EXPECT_EQ(described(), (Strings{"1", "relay"}));
}

TEST_F(Keeper, ABoundClassIsNotedBeforeAllOthers) {
    Strings classes;
    for (int i = 0; i < 2 * MATCH_NOTE_CLASSES_MAX; i++) {
        classes.push_back("SPAWN_per_port_" + std::to_string(i));
    }
    classes.emplace_back("zone");
    grant(RELAYED, "1", classes);
    EXPECT_THAT(described(), testing::Contains("zone"));
}

TEST_F(Keeper, AReservationsClassCountsWhileNoMessageSpeaksAgainstIt) {
    grant(RELAYED, "1", {"KNOWN", "room1"});
    grant(DIRECT, "", {"KNOWN", "room2"});
    EXPECT_EQ(described(), (Strings{"1", "room2"})) << "Kea has found it without the port";
    grant(DIRECT, "", {"UNKNOWN", "guest"});
    EXPECT_EQ(described(), Strings{"1"}) << "it was by circuit-id, or it is gone";
    grant(RELAYED, "3", {"UNKNOWN", "guest"});
    grant(DIRECT, "", {"UNKNOWN", "guest"});
    EXPECT_EQ(described(), (Strings{"3", "guest"}));
    grant(DIRECT, "2", {"KNOWN", "room2"});
    EXPECT_EQ(described(), Strings{"3"}) << "the port that found it is not believed";
}

TEST_F(Keeper, EachLinkOfALongChainDependsOnTheFirst) {
    class_tests = {{"c0", "relay4[1].hex == '0'"}};
    string earlier;
    for (int i = 1; i < 100; i++) {
        earlier += " and not member('c" + std::to_string(i - 1) + "')";
        class_tests.emplace_back("c" + std::to_string(i), "option[60].exists" + earlier);
    }
    configure();
    grant(RELAYED, "1", {"c5", "c99"});
    grant(DIRECT, "", {"c1", "c98"});
    EXPECT_EQ(described(), (Strings{"1", "c5", "c99"}));
    class_tests[0].second = "relay4[1].hex == '1'";
    configure();
    EXPECT_EQ(described(), Strings{"1"});
}
