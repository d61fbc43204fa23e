// SPDX-License-Identifier: MPL-2.0
// The tool's manners, and the manual's agreement with it.
#include "tests/support/workspace.h"

#include <filesystem>
#include <nlohmann/json.hpp>

using namespace support;
using CommandLine = Workspace;
using Manual = Workspace;

TEST_F(CommandLine, WrongUsageExitsWith2) {
    for (const char *arguments :
         {"", "frobnicate", "list --sub 1", "list extra", "list --strict", "list -x", "show",
          "bind a", "list --json=1", "bind a --relay 192.0.2.1", "bind a --mac 1 --port 2",
          "bind a --port 1 --port 2", "lookup --port", "import --default a.xml b.xml",
          "import --what 1 a.xml", "export --format pdf", "lookup --hex --json"}) {
        const Result result = civic(arguments);
        EXPECT_EQ(result.status, 2) << arguments;
        EXPECT_EQ(result.out, "");
        EXPECT_NE(result.err, "");
    }
}

TEST_F(CommandLine, TheVersionNamesTheKeaThatTheHookIsFor) {
    EXPECT_THAT(ok("--version"),
                HasSubstr(string(KEA_VERSION).empty() ? "without the hook" : "Kea " KEA_VERSION));
}

TEST_F(CommandLine, TheFlagOutranksTheEnvironmentAndReadingMakesNoFile) {
    EXPECT_TRUE(refused(civic("list"), {"civic.db: error: cannot open", "kea-civic import"}));
    EXPECT_TRUE(refused(civic("unbind --default --db=other.db"), {"other.db: error: cannot open"}));
    EXPECT_EQ(sh("ls"), "");
}

TEST_F(CommandLine, JsonStaysValidWhateverTheTextAndCarriesTheFindings) {
    using nlohmann::json;
    import("name,port,country,ROOM\n\"a\"\"\\\",1,CH,<ü>");
    EXPECT_EQ(json::parse(ok("lookup --port 1 --json"))["address"][1]["value"], "<ü>");
    EXPECT_EQ(json::parse(ok("show --json 'a\"\\'"))["bindings"][0]["selector"], "--port 1");
    EXPECT_EQ(json::parse(ok("check --json"))["ok"], true);
    writeFile("\xff\x1b.xml", address("<A7/>"));
    const Result result = civic("validate --json *.xml");
    EXPECT_THAT(result.err, HasSubstr("\\xff\\x1b.xml:2: error: "));
    const json report = json::parse(result.out);
    EXPECT_EQ(report["ok"], false);
    EXPECT_EQ(report["findings"][0]["line"], 2);
}

TEST_F(Manual, TheManPageAndTheCompletionKnowEveryCommandAndFlag) {
    const string page = sh("sed 's/\\\\-/-/g' " + shellWord(SOURCE_DIR "/docs/man/kea-civic.1"));
    std::istringstream commands(
        sh("kea-civic --help | sed -n '/^Commands /,/^$/s/^  \\([a-z]*\\) .*/\\1/p'"));
    const auto completions = [](const string &words) {
        return sh(". " + shellWord(SOURCE_DIR "/cli/completion.bash") + "; COMP_WORDS=(kea-civic " +
                  words +
                  "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _kea_civic; printf '%s\\n' "
                  "\"${COMPREPLY[@]}\"");
    };
    size_t count = 0;
    for (string command; commands >> command; count++) {
        EXPECT_THAT(page, HasSubstr(".B " + command));
        EXPECT_THAT(completions("--db x ''"), HasSubstr(command + "\n"));
        const string offered = completions(command + " --");
        std::istringstream flags(sh("kea-civic " + command + " --help | grep -o '^  --[a-z-]*'"));
        for (string flag; flags >> flag;) {
            EXPECT_TRUE(contains(page, flag)) << flag;
            EXPECT_THAT(offered, HasSubstr(flag + "\n"));
        }
    }
    EXPECT_EQ(count, 27U);
}

TEST_F(Manual, TheHelpGroupsCommandsAndFlagsByTask) {
    EXPECT_THAT(ok("--help"), HasSubstr("\nCommands to ask a running Kea:\n  locate "));
    EXPECT_THAT(ok("import --help"), HasSubstr("\nTo decide what is changed:\n  --replace "));
    EXPECT_EQ(occurrences(ok("import --help"), "  --mapping "), 1U);
}

TEST_F(Manual, EveryTestThatTheStandardsTableNamesExists) {
    const string tests = sh("find " + shellWord(SOURCE_DIR "/tests") +
                            " -name '*_test.cc' -exec cat {} + | tr -d ' \\n'");
    std::istringstream names(sh("grep -oE '`[A-Z][A-Za-z0-9]+\\.[A-Z][A-Za-z0-9]+`' " +
                                shellWord(SOURCE_DIR "/docs/reference/standards.md") +
                                " | tr -d '`' | tr . ,"));
    size_t count = 0;
    for (string name; names >> name; count++) {
        EXPECT_TRUE(contains(tests, "TEST_F(" + name + ")")) << name;
    }
    EXPECT_GT(count, 40U);
}

TEST_F(Manual, EveryLinkLeadsToAPageAndAHeading) {
    std::istringstream links(
        sh("cd " SOURCE_DIR "; grep -oE '\\]\\([^):]*\\)' *.md docs/*.md docs/reference/*.md"));
    size_t count = 0;
    for (string line; std::getline(links, line); count++) {
        const std::filesystem::path page = SOURCE_DIR "/" + line.substr(0, line.find(':'));
        const string link = line.substr(line.find('(') + 1, line.find(')') - line.find('(') - 1);
        const size_t mark = link.find('#');
        const string text = readFile(mark == 0 ? page : page.parent_path() / link.substr(0, mark));
        string anchors;
        for (const unsigned char c : text) {
            if (std::isalnum(c) || c == '-' || c == '#' || c == '\n' || c == ' ') {
                anchors += static_cast<char>(c == ' ' ? '-' : std::tolower(c));
            }
        }
        EXPECT_TRUE(mark == string::npos ? !text.empty()
                                         : contains(anchors, "#-" + link.substr(mark + 1) + "\n"))
            << line;
    }
    EXPECT_GT(count, 100U);
}

TEST_F(Manual, TheGuideHasAtMost8000Words) {
    EXPECT_LE(std::stoi(sh("cat " SOURCE_DIR "/docs/*.md | wc -w")), 8000);
}
