// SPDX-License-Identifier: MPL-2.0
// Input that has a near reading which would give a wrong or a missing address.
#include "tests/support/workspace.h"

using namespace support;

class Misreading : public Workspace {
protected:
    Misreading() { import("name,country,city\nhq,DE,Ulm"); }

    static Result importing(const string &sheet, const string &flags = "") {
        writeFile("a.csv", sheet);
        return civic("import a.csv " + flags);
    }
};

TEST_F(Misreading, EachTypeGoesToTheLayoutThatGivesIt) {
    import("parent,switch,switch-format,port,room\n"
           "hq,sw,{0x00}{port:1} => Gi1/0/{port} | {0x01}{port:1} => Te1/0/{port},Te1/0/1,ten\n"
           "hq,sw,,Gi1/0/1,one\nhq,module,{port:1} => E{port},E5,five");
    EXPECT_THAT(ok("lookup --switch sw --port 0x0101"), HasSubstr(" ten\n"));
    EXPECT_THAT(ok("lookup --switch sw --port 0x0001"), HasSubstr(" one\n"));
    EXPECT_THAT(ok("lookup --switch module --port 0x05"), HasSubstr(" five\n"));
}

TEST_F(Misreading, ARangeThatIsBoundAgainAsItsSwitchIsDescribedIsCountedAndKeepsItsNote) {
    importing("name,parent,switch,port,room,note\nold,hq,sw,Gi1/0/1-2,1,keep");
    EXPECT_THAT(importing("parent,switch,switch-format,port,room\nhq,sw,text,Gi1/0/1-2,2").out,
                HasSubstr("bindings: 2 added, 0 changed, 1 removed"));
    EXPECT_THAT(ok("history old"), HasSubstr("remove binding"));
    EXPECT_EQ(occurrences(ok("export"), "keep"), 2U);
}

TEST_F(Misreading, AListGivesEachModuleItsType) {
    EXPECT_TRUE(refused(
        importing("parent,switch,switch-format,port,room\nhq,sw,text,\"Gi1/0/1-2,2/0/5\",1"),
        {"'2/0/5' lacks the type"}));
}

TEST_F(Misreading, ASwitchIdThatLooksLikeSeveralOrLikeBytesIsNamed) {
    for (const string id :
         {"\"00:00:5e:00:53:01, 00:00:5e:00:53:02\"", "00:06:00:00:5e:00:53:03"}) {
        EXPECT_THAT(importing("switch,switch-id\nsw," + id).err, HasSubstr("letter for letter"));
    }
}

TEST_F(Misreading, AHouseNumberOfSeveralWordsIsNotCut) {
    const string split = "--split 'Address={number} {street}'";
    for (const string address : {"12 B Main St", "12 - 14 Main St"}) {
        EXPECT_TRUE(refused(importing("name,parent,Address\na,hq," + address, split),
                            {"more than one way"}));
    }
    EXPECT_TRUE(clean(importing("name,parent,Address\na,hq,12 N Main St", split)));
}

TEST_F(Misreading, AJoinDoesNotHideADate) {
    EXPECT_TRUE(refused(importing("name,parent,Code\na,hq,5-Jan", "--join 'room=A-{Code}'"),
                        {"a.csv:2: ", "date"}));
}

TEST_F(Misreading, AMappingTakesQuotesAsAShellDoesAndNoCommentAsAValue) {
    const string sheet = "name,parent,Room #\na,hq,1";
    writeFile("m", "--set building='Old Hall' # the main one\ncolumn Room #=room\n");
    EXPECT_TRUE(clean(importing(sheet, "--mapping m")));
    EXPECT_THAT(ok("show a --format xml"), HasSubstr("<BLD>Old Hall</BLD>"));
    writeFile("m", "column Room #=room\nset building=Library # the main one\n");
    EXPECT_TRUE(refused(importing(sheet, "--mapping m"), {"m:2: ", "quotes"}));
}

TEST_F(Misreading, AustriasNotationIsNamedUnderAParentElsewhere) {
    EXPECT_TRUE(warned(importing("name,parent,Stockwerk\na,hq,UG"), {"use the column FLR"}));
}

TEST_F(Misreading, TwoAddressesInOneLanguageAreNotJoinedUnasked) {
    const string start =
        "<civicAddress "
        "xmlns='urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr'><country>DE</country>";
    writeFile("a.xml", "<sites>" + start + "<A3>Ulm</A3></civicAddress>" + start +
                           "<ROOM>7</ROOM></civicAddress></sites>");
    EXPECT_TRUE(warned(civic("validate a.xml"), {"another place"}));
}

TEST_F(Misreading, AWiresharkLineIsReadWhateverItsTextSays) {
    EXPECT_THAT(sh("echo '0000   02 44 45 19 05 63 69 76 69 63                     .DE..civic' | "
                   "kea-civic decode -"),
                HasSubstr("<BLD>civic</BLD>"));
}

TEST_F(Misreading, AnExportLeavesEveryOtherFileAlone) {
    import("port,country\n1,CH");
    for (const string output : {"o.csv", "o.xlsx --format xlsx"}) {
        const string name = output.substr(0, output.find(' '));
        writeFile(name + ".part", "mine");
        sh("umask 027; kea-civic export --output " + output);
        EXPECT_EQ(readFile(name + ".part"), "mine");
        EXPECT_EQ(sh("stat -c '%n %a' " + name + "*").substr(0, name.size() + 5), name + " 640\n");
        EXPECT_EQ(sh("ls " + name + "* | wc -l"), "2\n");
    }
}

TEST_F(Misreading, IdentifyPrintsNoControlCharacterFromTheWire) {
    for (const string flags : {"", " --json"}) {
        const Result result = civic("identify --port Gi1/0/5 0x41c29b324a 0xc29b" + flags);
        EXPECT_THAT(result.out, HasSubstr("x9b2J"));
        EXPECT_THAT(result.out + result.err, Not(HasSubstr("\xc2\x9b")));
    }
}
