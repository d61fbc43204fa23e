// SPDX-License-Identifier: MPL-2.0
// The report, as a browser builds it, and the flat export.
#include "tests/support/browser.h"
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

    // Runs a script after the page's own, in a window of that width, and returns what it gives.
    static string inBrowser(const string &script, int width = 1200) {
        writeFile("probe.html", readFile("r.html") + "<script>parent.postMessage(String((() => {" +
                                    script + "})()), '*')</script>");
        writeFile("frame.html",
                  "<script>onmessage = event => document.body.textContent = event.data</script>"
                  "<iframe src=probe.html height=9000 width=" +
                      std::to_string(width) + "></iframe>");
        return sh(
            "HOME=$PWD chromium --headless --no-sandbox --disable-gpu --virtual-time-budget=20000 "
            "--dump-dom file://$PWD/frame.html");
    }

    // The rooms that are in view after typing each of these into the search field.
    static string found(const string &searches) {
        return inBrowser("return [" + searches + R"(].map(words => {
            field.value = words;
            field.dispatchEvent(new Event('input'));
            const rows = document.querySelectorAll('[open] section:not([hidden]) tbody tr:not([hidden])');
            return '[' + [...rows].map(row => row.cells[1].textContent).join('|') + ']';
        }).join(''))");
    }
};

class ReportInABrowser : public Report {
protected:
    void SetUp() override {
        if (run("command -v chromium").status != 0) {
            GTEST_SKIP() << "Chromium is not installed";
        }
        import("switch,switch-format,port,country,building,room\n"
               "wide,text,GigabitEthernet7/0/1,CH,César,one\nwide,,GigabitEthernet7/0/"
               "2-48,CH,César,more");
        sh("KEA_CIVIC_KEA_DIR=. kea-civic report --output r.html");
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

TEST_F(Report, SaysWhatItCannotKnowAndCountsAJackThatCannotMatchAsDead) {
    sh("printf 'switch,port,country,room\\nLIB-SW1,Gi1/0/40,CH,1\\nother,Gi1/0/1-4,CH,2\\n"
       "gym-sw1,Gi1/0/9,CH,3\\n' | kea-civic import -");
    EXPECT_THAT(sh("KEA_CIVIC_KEA_DIR=. kea-civic report --output r.html --json"),
                HasSubstr("\"with-room\": 32"));
    const string page = readFile("r.html");
    EXPECT_EQ(occurrences(page, ">can never match</em>"), 3U);
    EXPECT_THAT(page, HasSubstr("There is no logbook"));
    EXPECT_THAT(page,
                HasSubstr("All</th><td>36</td><td>32</td><td>1</td><td>3</td><td>0</td><td>0</td>"
                          "<td>?</td><td>?</td><td>?</td>"));
}

TEST_F(Report, CountsEachJackOnceInItsOwnBuilding) {
    import("name,parent,switch,port,jack,country,state,city,street,LOC,room\n"
           "il,,,,,US,IL,Springfield,Main,Rear entrance,\nmo,,,,,US,MO,Springfield,Main,,\n"
           ",il,a,1,,,,,,,\n,il,a,2,,,,,,,7\n"
           ",mo,b,ge-0/0/7.0:10,J1,,,,,,8\n,mo,b,ge-0/0/7.0:20,J1,,,,,,8",
           "--replace");
    sh("KEA_CIVIC_KEA_DIR=. kea-civic report --output r.html");
    EXPECT_THAT(
        readFile("r.html"),
        testing::AllOf(HasSubstr("Main, Springfield, IL, US</a></th><td>2</td><td>1</td>"),
                       HasSubstr("Main, Springfield, MO, US</a></th><td>1</td><td>1</td>")));
}

TEST_F(ReportInABrowser, FindsAPortInEverySpelling) {
    import("switch,switch-format,port,country,room\nz,text,GigabitEthernet "
           "8/0/1,CH,a\nz,,GE8/0/2,CH,b\nz,,Ten-GigabitEthernet8/0/3,CH,O’Brien");
    sh("KEA_CIVIC_KEA_DIR=. kea-civic report --output r.html");
    EXPECT_THAT(found("'Gi8/0/1', 'gi 8/0/2', 'Te8/0/3', `o'brien`"),
                HasSubstr("[a][b][O’Brien][O’Brien]"));
}

TEST_F(ReportInABrowser, ABuildingPrintsWholeAndAloneAfterASearch) {
    EXPECT_THAT(inBrowser(R"(
        field.value = 'gi7/0/1';
        field.dispatchEvent(new Event('input'));
        const site = document.querySelector('[open]');
        let printed;
        window.print = () => printed = [document.querySelectorAll('.alone').length, site.open,
            site.querySelectorAll('tbody tr:not([hidden])').length, site.querySelector('p').textContent];
        site.querySelector('button').click();
        return printed)"),
                HasSubstr("1,true,2,48 jacks, 48 with a room"));
}

TEST_F(ReportInABrowser, IsSearchedWithoutAccentsAndByShortLabels) {
    EXPECT_THAT(found("'cesar', 'gi7/0/1', 'CÉSAR GigabitEthernet7/0/12', 'annex img', 'nothing'"),
                HasSubstr("[more|one][one][more][\"&gt;&lt;img src=x&gt;][]"));
    EXPECT_THAT(inBrowser("field.value = 'library WALL'; field.dispatchEvent(new Event('input'));"
                          "return count.textContent"),
                HasSubstr(">1 found"));
}

TEST_F(ReportInABrowser, ABuildingOpensFitsAPhoneAndKeeps48PortsInOneRow) {
    const string script = R"(
        const link = [...document.links].find(link => link.text.includes('sar'));
        const closed = !document.querySelector('[open]');
        link.click();
        const site = document.activeElement.parentNode;
        const tops = [...site.querySelectorAll('i')].map(port => port.offsetTop);
        return [closed, site.open, tops.length, new Set(tops).size,
                site.querySelector('.address').offsetWidth > 200,
                document.documentElement.scrollWidth <= innerWidth])";
    for (const int width : {390, 1200}) {
        EXPECT_THAT(inBrowser(script, width), HasSubstr("true,true,48,1,true,true")) << width;
    }
}

TEST_F(ReportInABrowser, WorksByKeyboardAlone) {
    Browser browser("r.html");
    const auto focused = [&] {
        return browser.evaluate("document.activeElement.localName + ' ' + "
                                "document.activeElement.textContent");
    };
    const auto tabTo = [&](const string &element) {
        for (int i = 0; i < 20 && focused() != element; i++) {
            browser.pressTab();
        }
        ASSERT_EQ(focused(), element);
    };
    const string open_buildings = "document.querySelectorAll('.site[open]').length";

    tabTo("a César, CH");
    browser.pressEnter();
    EXPECT_EQ(focused(), "summary César, CH");
    EXPECT_EQ(browser.evaluate(open_buildings), 1);

    browser.pressEnter();
    EXPECT_EQ(focused(), "a César, CH");
    EXPECT_EQ(browser.evaluate(open_buildings), 0);

    tabTo("input ");
    browser.type("library wall");
    EXPECT_EQ(browser.evaluate("count.textContent"), "1 found");

    browser.evaluate("print = () => window.printed = document.querySelectorAll('.alone').length");
    tabTo("button Print this building");
    browser.pressEnter();
    EXPECT_EQ(browser.evaluate("window.printed"), 1);
}

TEST_F(Report, TheFlatExportHasEachJacksWholeAddress) {
    import("name,parent,subnet,port,lang,country,city,room,jack\nhq,,192.0.2.0/"
           "24,,de,CH,Biel,,\nhq,,,,fr,CH,Bienne,,\n"
           ",hq,,1,,,,=204,J1",
           "--replace");
    EXPECT_EQ(ok("export --flat"),
              "port,jack,country,city,room,standing\n1,J1,CH,Biel,'=204,served\n");
    ok("export --flat --lang fr --format xlsx --output flat.xlsx");
    ok("--db flat.db import flat.xlsx");
    EXPECT_EQ(lookedUp("--db flat.db --port 1"), payload("CH", {{3, "Bienne"}, {28, "=204"}}));
}
