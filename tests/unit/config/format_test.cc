// SPDX-License-Identifier: MPL-2.0
// Switch formats: from the bytes that a switch sends, and from what an operator types, to one
// label.
#include "tests/support/workspace.h"

#include <random>

extern "C" {
#include "config/write/identifier.h"
}

using namespace support;

namespace {

base_bytes view(const string &text) {
    return base_bytes_at(text.data(), text.size());
}

string text(base_bytes bytes) {
    return {bytes.data, bytes.data + bytes.length};
}

class Format {
public:
    explicit Format(const string &notation)
        : format_(config_format_compile(notation.c_str(), &arena_, BASE_NOWHERE,
                                        base_first_error_start(&first_))) {}
    Format(const Format &) = delete;
    Format &operator=(const Format &) = delete;
    ~Format() { base_arena_free(&arena_); }

    string error() const { return first_.message; }

    string read(const string &circuit_id, const string &remote_id = "") const {
        config_label label;
        return config_format_read(format_, view(circuit_id), view(remote_id), &label)
                   ? text(config_label_bytes(&label))
                   : "no port";
    }

    string key(const string &typed) const {
        uint8_t storage[CONFIG_LABEL_KEY_MAX];
        return text(config_format_key(format_, view(typed), storage));
    }

    // What the probe would send for a label, as circuit-id and remote-id.
    Strings write(const string &label, uint32_t vlan) const {
        BASE_BUFFER(out, CONFIG_IDENTIFIER_MAX);
        const config_layout *layout =
            config_format_write(&out, format_, view(label), {vlan, base_bytes_of("sw1")});
        const string bytes = text(base_buffer_bytes(&out));
        return layout && layout->in_remote_id ? Strings{"", bytes} : Strings{bytes, ""};
    }

    // The same by each layout, in hex.
    Strings writeEach(const string &label, uint32_t vlan, const string &host) const {
        Strings all;
        for (const config_layout *layout = format_; layout; layout = layout->next) {
            BASE_BUFFER(out, CONFIG_IDENTIFIER_MAX);
            if (config_layout_write(&out, layout, view(label), {vlan, view(host)})) {
                all.push_back(hex(text(base_buffer_bytes(&out))));
            }
        }
        return all;
    }

    string example() const {
        BASE_BUFFER(out, CONFIG_IDENTIFIER_MAX);
        config_format_example(&out, format_);
        return base_buffer_string(&out);
    }

private:
    base_arena arena_{};
    base_first_error first_{};
    const config_format *format_;
};

} // namespace

TEST(Formats, EveryBuiltInOneCompiles) {
    for (const config_builtin_format *known = config_builtin_formats; known->name; known++) {
        EXPECT_EQ(Format(known->name).error(), "");
    }
}

TEST(Formats, NoVlanOrPortIsMistakenForTextOrASeparator) {
    const Format cisco("cisco-from-3");
    const Format plain("vlan-slot-port");
    const Format zyxel("zyxel");
    const Format own("{host}{vlan:2}{module:1}{port:1} => {module}/{port}");
    for (uint32_t vlan = 1; vlan < 4095; vlan++) {
        const uint32_t port = 3 + vlan % 253;
        const string jack = bigEndian(vlan, 2) + "\x01" + bigEndian(port, 1);
        ASSERT_EQ(cisco.read(unhex("0004") + jack), "Gi1/0/" + std::to_string(port - 2));
        ASSERT_EQ(plain.read(jack), "1/" + std::to_string(port));
        ASSERT_EQ(own.read("sw1" + jack), "1/" + std::to_string(port));
        ASSERT_EQ(zyxel.read(bigEndian(port, 2) + bigEndian(vlan, 2) + "sw"), std::to_string(port));
    }
}

TEST(Formats, APatternMustFitTheWholeIdentifier) {
    for (const auto &[format, bytes] : std::vector<std::pair<string, string>>{
             {"cisco-from-1", unhex("0004000a010500")},
             {"cisco-from-1", unhex("0004000a01")},
             {"cisco-from-3", unhex("0004000a0101")},
             {"zyxel", unhex("0004000a0105")},
             {"text", unhex("0108") + "Gi1/0/5"},
             {"arista", "Vlan10"},
             {"juniper", "ge-1/0/5.x:10"},
             {"extreme", "10-005"},
             {"access-point", "00:00:5e:00:53:012"},
             {"access-point", "0:0:5e:0:53:1:ab"},
         }) {
        EXPECT_EQ(Format(format).read(bytes), "no port") << format << " " << hex(bytes);
    }
    EXPECT_EQ(Format("arista").read("", "00:00:5e:00:53:01"), "no port");
    EXPECT_EQ(Format("juniper").read("xe-0/0/14:2.0:voice"), "xe-0/0/14:2");
}

TEST(Formats, SpellingsOfOnePortAreOneLabel) {
    const Format plain("text");
    for (const Strings &same :
         std::vector<Strings>{{"Gi2/0/14", "gi2/0/14", "GigabitEthernet 2/0/14", "Gig2/0/14",
                               "GE2/0/14", "g2/0/014"},
                              {"Ethernet5", "Et5", "eth5"},
                              {"Tw1/0/1", "TwoGigabitEthernet1/0/1"},
                              {"Twe1/0/1", "TwentyFiveGigE1/0/1"}}) {
        for (const string &label : same) {
            EXPECT_EQ(plain.key(label), plain.key(same[0])) << label;
        }
    }
    std::set<string> keys;
    const Strings different = {"Gi1/0/1", "Te1/0/1", "Tw1/0/1", "Twe1/0/1", "Fa1/0/1", "Fo1/0/1",
                               "Fi1/0/1", "1/0/1",   "E5",      "F5",       "Eth5",    "Fa5",
                               "Po5",     "port5",   "012",     "12",       "Gi1/0/10"};
    for (const string &label : different) {
        keys.insert(plain.key(label));
    }
    EXPECT_EQ(keys.size(), different.size());
}

TEST(Formats, ALabelThatNoBytesGiveHasNoKey) {
    for (const auto &[format, label] : std::vector<std::pair<string, string>>{
             {"cisco-from-3", "Gi1/0/254"},
             {"cisco-from-1", "Gi1/1/1"},
             {"cisco-from-1", "1/0/5"},
             {"cisco-from-1", "ge-1/0/5"},
             {"procurve", "A5"},
             {"procurve", "65536"},
             {"extreme", "1:1000"},
             {"juniper", "ge-1/0/5.0"},
             {"arista", "5"},
             {"access-point", "lobby"},
         }) {
        EXPECT_EQ(Format(format).key(label), "") << format << " " << label;
    }
    EXPECT_NE(Format("cisco-from-3").key("Gi1/0/253"), "");
}

TEST(Formats, AFaultyPatternIsRefusedWithARemedy) {
    for (const auto &[notation, remedy] : std::vector<std::pair<string, string>>{
             {"cisco", "cisco-from-1 or cisco-from-3"},
             {"junos", "juniper"},
             {"{port", "braces"},
             {"port}{port}", "braces"},
             {"{vlan}{port}", "where a field ends"},
             {"{slot}/{port}", "which fields make the label"},
             {"{a:1}{b:1} => {a}{b}", "where a field ends"},
             {"{vlan}", "name one {port}"},
             {"{port}:{port}", "a name of its own"},
             {"{port:5}", "kind is unknown"},
             {"{0x1}{port}", "two hex digits"},
             {"{port} => {port-1}", "only to a field of digits"},
             {"{port:1} => 5", "the same for all ports"},
         }) {
        EXPECT_THAT(Format(notation).error(), HasSubstr(remedy)) << notation;
    }
}

TEST(Formats, EveryBuiltInOneReadsBackTheLabelThatItWrote) {
    std::mt19937 random(34);
    for (const config_builtin_format *known = config_builtin_formats; known->name; known++) {
        const Format format(known->name);
        for (int round = 0; round < 200; round++) {
            string label = format.example();
            label.replace(label.size() - 1, 1,
                          contains(label, "00:") ? hex(bigEndian(random(), 1)).substr(1)
                                                 : std::to_string(1 + random() % 250));
            if (const size_t module = label.find('1'); module < 3 && label.size() > 3) {
                label.replace(module, 1, std::to_string(1 + random() % 9));
            }
            const Strings sent = format.write(label, 1 + random() % 4094);
            ASSERT_EQ(format.read(sent[0], sent[1]), label) << known->name;
        }
    }
}

TEST(Formats, TheWrittenBytesAreThoseOfTheVendorsGuides) {
    const std::vector<Strings> table = readTable(SOURCE_DIR "/tests/fixtures/switches.tsv");
    for (const Strings &row : table) {
        const Format format(row[0]);
        const size_t slash = row[4].find('/');
        const bool in_remote_id = row[4][0] == '-';
        string sent = in_remote_id ? row[4].substr(slash + 1 + 8) : row[4].substr(0, slash);
        // A label does not say how a switch shortens its type, nor what it calls its one module.
        const string label = row[0] == "text" && contains(row[3], "Gigabit") ? "Gi1/0/5" : row[3];
        if (row[0] == "cisco-fixed-from-3") {
            sent.replace(8, 2, "00");
        }
        EXPECT_THAT(format.writeEach(label, 10, row[0] == "huawei" ? "sw1/0/0/0/0/0" : "sw1"),
                    testing::Contains(sent))
            << row[0];
    }
    EXPECT_GT(table.size(), 20U);
}

TEST(Formats, ALabelThatCannotBeReadBackIsNotWritten) {
    EXPECT_EQ(Format("cisco-from-3").write("Gi1/0/254", 1), (Strings{"", ""}));
    EXPECT_EQ(Format("{host}-{port}").write("Gi 1/0/5", 1), (Strings{"sw1-Gi1/0/5", ""}));
    EXPECT_EQ(Format("{host}1{port}").write("5", 1), (Strings{"", ""}));
    EXPECT_EQ(Format("remote-id={port}:{vlan:2=100-200}").write("A5", 1),
              (Strings{"", "A5:" + bigEndian(100, 2)}));
}
