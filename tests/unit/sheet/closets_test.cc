// SPDX-License-Identifier: MPL-2.0
// Workbooks with a tab for each closet: title cells, ditto marks and struck rows.
#include "tests/support/workbook.h"
#include "tests/unit/houses.h"

#include <nlohmann/json.hpp>

using namespace support;

class Closets : public Workspace {
protected:
    Closets() { import("name,country,city,switch,switch-format\nhq,CH,Biel,,\n,,,sw,text"); }

    static Result importWith(const string &mapping, const std::vector<Tab> &tabs,
                             const string &flags = "", const string &strings = "") {
        writeFile("m", "set parent=hq\nset switch=sw\n" + mapping);
        writeWorkbook("a.xlsx", tabs, {}, strings);
        return civic("import --mapping m a.xlsx " + flags);
    }

    static string at(const string &port) {
        const string served = lookedUp("--switch sw --port " + port);
        return element(served, 27) + "/" + element(served, 28);
    }
};

TEST_F(Closets, TheHospitalImportsAsItIsAndItsThreeSlipsAreNamed) {
    const Result result = civic("import --replace --mapping " EXAMPLES_DIR
                                "/hospital.mapping " SHEETS_DIR "/hospital/hospital.xlsx");
    EXPECT_TRUE(
        warned(result, {"cell D15 (Room #): 'TBD' is no room", "'mt-1e-sw01' is not described"}));
    EXPECT_THAT(result.err, HasSubstr("LR-1E-A07 has no room"));
    EXPECT_EQ(occurrences(result.err, "warning"), 3U) << result.err;
    ok("export --flat >flat.csv");
    // The workbook spells a port's type in several ways.
    const auto select = [](const string &file, const string &rest) {
        return sh("sqlite3 :memory: '.import --csv " + file +
                  " t' \"SELECT jack, ltrim(lower(port), 'gigabitethernet '), building, floor, " +
                  rest + " FROM t WHERE port != '' ORDER BY jack\"");
    };
    const string served = select("flat.csv", "switch, unit, room");
    EXPECT_EQ(occurrences(served, "\n"), 2986U);
    EXPECT_EQ(served,
              select(SHEETS_DIR "/hospital/truth.csv",
                     "iif(slip = 'typo', 'mt-1e-sw01', switch), wing, replace(room, '?', '')"));
    EXPECT_EQ(sh("grep -c 'Total\\|Panel' flat.csv || true"), "0\n");
    const auto jacks = nlohmann::json::parse(civic("check --json").out)["jacks"];
    EXPECT_EQ(jacks["served"], 2983);
    EXPECT_EQ(jacks["coarse"], 2);
    EXPECT_EQ(jacks["dead"], 1);
}

TEST_F(Closets, TheProposedMappingHasTheTitleCells) {
    EXPECT_THAT(civic("import " SHEETS_DIR "/hospital/hospital.xlsx").out,
                HasSubstr("# column 'Floor:=floor'  # a title cell, here 'B'"));
}

TEST_F(Closets, ATitleCellIsAColumnOfItsTab) {
    const string merged = "<mergeCells><mergeCell ref=\"A1:B1\"/></mergeCells>";
    EXPECT_TRUE(clean(importWith(
        "column Floor:=floor", {{"a", textRows("Closet a\nFloor:,3,,Wing:,East\nport,room\n1,301")},
                                {"b", textRows("FLOOR: 4\nport,room\n2,401")},
                                {"c", textRows("Floor:,,5\nport,room\n3,501"), merged},
                                {"d", textRows("Floor:,,Wing:,East\nport,room\n4,Hall")}})));
    EXPECT_EQ((Strings{at("1"), at("2"), at("3"), at("4")}),
              (Strings{"3/301", "4/401", "5/501", "/Hall"}));
    EXPECT_TRUE(clean(withSheet("import --mapping m", "Floor:,6\nport,room\n5,601")));
    EXPECT_EQ(at("5"), "6/601");
    EXPECT_TRUE(clean(
        withSheet("import --set parent=hq --set switch=sw --column Port:=port --column Room:=room",
                  "Port:,Room:\n6,602")));
    EXPECT_EQ(at("6"), "/602");
}

TEST_F(Closets, ATitleCellThatIsUnclearOrMissingIsNamed) {
    const auto with = [](const string &rows) {
        return importWith("when port\ncolumn Floor:=floor", {{"a", textRows(rows)}});
    };
    EXPECT_TRUE(refused(with("Floor:,,Page 1\nport,room\n1,301"), {"move it beside its label"}));
    EXPECT_TRUE(refused(with("Floor:,3\nFloor:,4\nport,room\n1,301"), {"stands twice"}));
    EXPECT_TRUE(refused(with("Floor: 3 Wing: East\nport,room\n1,301"), {"more than one title"}));
    EXPECT_TRUE(refused(with("Floor:,3\nport,room\n1,301\nFloor:,4\nport,room\n2,401"),
                        {"a.xlsx[a]:4: error", "a tab of their own"}));
    EXPECT_TRUE(warned(with("Flor: 3\nport,room\n1,301"), {"no title cell 'Floor:'"}));
    EXPECT_TRUE(clean(with("Floor:,3\nport,room\n1,301\nFloor:,3\nport,room\n2,302")));
    EXPECT_EQ(at("2"), "3/302");
}

TEST_F(Closets, ATitleCellIsMissedWhateverRuleReadsIt) {
    const Tab first = {"a", textRows("Floor: 1\nport,room\n1,101")};
    EXPECT_TRUE(
        warned(importWith("column Floor:=floor", {first, {"b", textRows("port,room\n2,201")}}),
               {"[b]:1: warning: no title cell 'Floor:'"}));
    EXPECT_TRUE(warned(importWith("join unit={Floor:}{room}\ncolumn room=room",
                                  {first, {"b", textRows("port,room\n2,201")}}),
                       {"[b]:1: warning: no title cell 'Floor:'"}));
    EXPECT_TRUE(
        refused(importWith("column Floor:=floor", {{"a", textRows("Floor:\n2\nport,room\n2,201")}}),
                {"one stands below"}));
    const string closets =
        "skip-empty room\nwhen Closet:=A\nset floor=2\nwhen Closet:=B\nset floor=3";
    EXPECT_TRUE(refused(
        importWith(closets, {{"a", textRows("Closet: A\nport,room\n1,101\nCloset: B\n2,102")}}),
        {"a tab of their own"}));
    EXPECT_THAT(importWith(closets, {{"a", textRows("Closet: A\nport,room\n1,101")}}).err,
                HasSubstr("'when Closet:=B' matches no sheet"));
    EXPECT_THAT(importWith("when Closet=A\nset floor=2", {first}).err,
                HasSubstr("'when Closet=A' matches no sheet"));
}

TEST_F(Closets, AHeaderRowCountsOnlyWhereItsWhenHolds) {
    const std::vector<Tab> tabs = {{"IDF 1", textRows("7,701\nport,room\n1,101")},
                                   {"Rest", textRows("port,room,note\n2,201\n3,301")}};
    EXPECT_TRUE(refused(importWith("", tabs), {"--header-row 2", "when tab=NAME"}));
    for (const char *mapping : {"when tab=IDF*\nheader-row 2", "when port, room\nheader-row 2",
                                "header-row 2", "header-row 1\nwhen tab=IDF 1\nheader-row 2"}) {
        EXPECT_TRUE(clean(importWith(mapping, tabs))) << mapping;
        EXPECT_EQ((Strings{at("1"), at("2")}), (Strings{"/101", "/201"})) << mapping;
        ok("undo");
    }
    writeFile("m", "when tab=IDF\nheader-row 5");
    EXPECT_THAT(ok("import --dry-run --mapping m " SHEETS_DIR "/workbooks/header-row.xlsx"),
                HasSubstr("bindings: 1 added"));
}

TEST_F(Closets, AStarChoosesTabsButNoHiddenOne) {
    const std::vector<Tab> tabs = {{"IDF 1", textRows("port,room\n1,101")},
                                   {"idf 2", textRows("port,room\n2,201")},
                                   {"IDF old", textRows("port,room\n3,301"), "", "hidden"},
                                   {"Other", textRows("port,room\n4,401")}};
    const Result result = importWith("", tabs, "--tab 'IDF*'");
    EXPECT_TRUE(warned(result, {"[IDF old]", "hidden"}));
    EXPECT_THAT(result.out, HasSubstr("bindings: 2 added"));
    EXPECT_TRUE(refused(importWith("", tabs, "--tab 'MDF*'"), {"there is no tab 'MDF*'"}));
}

TEST_F(Closets, ADittoMarkStandsForTheCellAbove) {
    const string rows = textRows("port,floor,room\n1,1,101\n2,ditto,〃\n3,same,102\n4,2,〃") +
                        textRows("5,2,〃", 7);
    EXPECT_THAT(importWith("", {{"a", rows}}).err, HasSubstr("give --ditto"));
    const Result result = importWith("", {{"a", rows}}, "--ditto");
    EXPECT_TRUE(warned(result, {"a.xlsx[a]:7", "is no room"}));
    EXPECT_EQ((Strings{at("2"), at("3"), at("4"), at("5")}),
              (Strings{"1/101", "1/102", "2/102", "2/"}));
    EXPECT_TRUE(clean(importWith("ditto\nwhen Closet=B\nset floor=9",
                                 {{"a", textRows("Closet,port,room\nB,1,101\nditto,2,102")}})));
    EXPECT_EQ(at("2"), "9/102");
}

TEST_F(Closets, OnlyARowThatIsAllStruckIsSkippedAndCounted) {
    const auto struck = [](const string &text) {
        return "<r><rPr><strike/></rPr><t>" + text + "</t></r>";
    };
    const auto plain = [](const string &text) { return "<r><t>" + text + "</t></r>"; };
    const auto row = [](const Strings &cells) {
        string xml = "<row>";
        for (const string &cell : cells) {
            xml += "<c t=\"inlineStr\"><is>" + cell + "</is></c>";
        }
        return xml + "</row>";
    };
    const Result result = importWith(
        "skip-struck",
        {{"a", textRows("port,room,note") + row({struck("1"), struck("101"), plain("dead")}) +
                   row({plain("2"), struck("102")}) +
                   row({struck("3"), struck("103") + plain("a")})}});
    EXPECT_TRUE(warned(result, {"a.xlsx[a]:3", "a.xlsx[a]:4"}));
    EXPECT_THAT(result.out, HasSubstr("bindings: 2 added"));
    EXPECT_THAT(result.out, HasSubstr("rows: 1 skipped"));
}

TEST_F(Closets, ARuleThatFindsNothingIsNamed) {
    const std::vector<Tab> tabs = {{"IDF 1", textRows("port,room\n1,101")},
                                   {"Log", textRows("a,b,c\n1,2,3")}};
    const string log = "when tab=Log\nskip\n";
    EXPECT_TRUE(clean(importWith(log + "when tab=idf 1\nset floor=1", tabs)));
    EXPECT_TRUE(warned(importWith(log + "when tab=IDF1\nset floor=1", tabs),
                       {"m:5: warning: 'when tab=IDF1' matches no tab"}));
    EXPECT_THAT(importWith(log + "when port, rom\nset floor=1", tabs).err,
                HasSubstr("m:5: notice: 'when port, rom' matches no sheet"));
    EXPECT_TRUE(warned(civic("import --set parent=hq --join 'room={Wing}{Nr}' " SHEETS_DIR
                             "/slips/join-missing-column.csv"),
                       {"the column 'Wing', which no sheet has"}));
}

TEST_F(Closets, EachRowGetsTheRulesOfItsValues) {
    string mapping = "when Closet=c1*, room=7\nset unit=x\n";
    string rows = "Closet,port,room\n";
    for (int i = 0; i < 300; i++) {
        mapping += "when Closet=c" + std::to_string(i) + "\nset floor=" + std::to_string(i) + "\n";
        rows += "C" + std::to_string(i) + "," + std::to_string(i) + ",7\n";
    }
    EXPECT_TRUE(clean(importWith(mapping, {{"a", textRows(rows)}})));
    EXPECT_EQ((Strings{at("1"), at("10"), at("299")}), (Strings{"1/7", "10/7", "299/7"}));
    EXPECT_EQ(occurrences(ok("export --flat"), ",x,"), 111U);
}

TEST_F(Closets, AMappingMayHaveNoBreakSpaces) {
    EXPECT_TRUE(clean(importWith("\u00a0when\u00a0tab=IDF\u00a01\nset\u00a0floor=2\u00a0--ditto",
                                 {{"IDF 1", textRows("port,room\n1,101")}})));
    EXPECT_EQ(at("1"), "2/101");
}
