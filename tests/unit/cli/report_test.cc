// SPDX-License-Identifier: MPL-2.0
// The report, as a browser builds it, and the flat export.
#include "tests/support/workspace.h"

using namespace support;

class Report : public Workspace {
protected:
    Report() {
        ok("import " EXAMPLES_DIR "/switches.csv " EXAMPLES_DIR "/inventory.csv");
        import("name,country,building\nunused,CH,x");
        import("switch,port,country,building,room,note\nlib-sw1,Gi1/0/30,CH,Annex,,\n"
               "lib-sw1,Gi1/0/31,CH,Annex,\"\"\"><img src=x>\",</table><script>alert(1)</script>");
    }

    // The page's text that is left in view after typing `words` into its search field.
    static string found(const string &words) {
        writeFile("probe.html", readFile("r.html") + "<script>field.value = '" + words +
                                    "'; field.dispatchEvent(new Event('input'));"
                                    "document.querySelectorAll('[hidden], style, "
                                    "script').forEach(e => e.remove())</script>");
        return sh("HOME=$PWD chromium --headless --no-sandbox --disable-gpu --dump-dom "
                  "file://$PWD/probe.html");
    }
};

TEST_F(Report, CountsTheCoverageAndKeepsValuesText) {
    EXPECT_THAT(sh("KEA_CIVIC_KEA_DIR=. kea-civic report --output r.html --json"),
                testing::AllOf(HasSubstr("\"with-room\": 32"), HasSubstr("\"with-building\": 1"),
                               HasSubstr("\"unmatched\": null")));
    const string page = readFile("r.html");
    EXPECT_THAT(page, HasSubstr("it is unused"));
    EXPECT_EQ(occurrences(page, "<i class=\"room\" title="), 32U);
    EXPECT_EQ(occurrences(page, "<script"), 1U);
    EXPECT_THAT(page, Not(testing::ContainsRegex("<img|https?:|<link")));
}

TEST_F(Report, IsSearchedInABrowser) {
    if (run("command -v chromium").status != 0) {
        GTEST_SKIP() << "Chromium is not installed";
    }
    sh("KEA_CIVIC_KEA_DIR=. kea-civic report --output r.html");
    EXPECT_THAT(found(""), testing::AllOf(HasSubstr("GYM-002"), HasSubstr("&lt;script&gt;alert"),
                                          Not(HasSubstr("<img src=\"x"))));
    EXPECT_THAT(found("library WALL"), testing::AllOf(HasSubstr("LIB-1-025"), HasSubstr("1 found"),
                                                      Not(HasSubstr("GYM-002"))));
}

TEST_F(Report, TheFlatExportHasEachJacksWholeAddress) {
    import("name,parent,subnet,port,lang,country,city,room,jack\nhq,,192.0.2.0/"
           "24,,de,CH,Biel,,\nhq,,,,fr,CH,Bienne,,\n"
           ",hq,,1,,,,=204,J1",
           "--replace");
    EXPECT_EQ(ok("export --flat"), "port,jack,country,city,room\n1,J1,CH,Biel,'=204\n");
    ok("export --flat --lang fr --format xlsx --output flat.xlsx");
    ok("--db flat.db import flat.xlsx");
    EXPECT_EQ(lookedUp("--db flat.db --port 1"), payload("CH", {{3, "Bienne"}, {28, "=204"}}));
}
