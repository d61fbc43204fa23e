// SPDX-License-Identifier: MPL-2.0
// LLDP-MED settings in the vendors' syntax. No switch runs them here.
#include "tests/support/workspace.h"

#include <regex>

using namespace support;

class Vendors : public Workspace {
protected:
    Vendors() {
        import("name,parent,switch,switch-format,port,country,state,city,PRD,street,STS,number,"
               "floor,room,seat,elin\n"
               "hq,,sw,text,*,US,OR,Town,N,Alder,St,410,,,,2175550100\n,hq,sw,,Gi "
               "1/0/9-10,,,,,,,,2,Big Lab,,");
    }

    static string idOf(const string &cisco, const string &port) {
        const string start = "interface " + port + "\n location civic-location-id ";
        const size_t at = cisco.find(start) + start.size();
        return cisco.substr(at, cisco.find('\n', at) - at);
    }

    static Result settings(const string &vendor) {
        return civic("export --switch sw --format " + vendor);
    }
};

TEST_F(Vendors, GetTheSameAddressInTheirOwnWords) {
    const Result cisco = settings("cisco");
    EXPECT_TRUE(clean(cisco));
    EXPECT_THAT(
        std::regex_replace(cisco.out, std::regex(idOf(cisco.out, "Gi1/0/9")), "2"),
        testing::EndsWith(
            "location civic-location identifier 2\n country US\n state OR\n city Town\n number "
            "410\n floor 2\n room \"Big Lab\"\n"
            " primary-road-name \"N Alder St\"\nlocation elin-location 2175550100 identifier 2\n"
            "interface Gi1/0/9\n location civic-location-id 2\n location elin-location-id 2\n"
            "interface Gi1/0/10\n location civic-location-id 2\n location elin-location-id 2\n"));
    EXPECT_THAT(settings("junos").out,
                HasSubstr("\nset protocols lldp-med interface Gi1/0/9 location civic-based ca-type "
                          "28 ca-value \"Big Lab\"\n"));
    const Result aruba = settings("aruba");
    EXPECT_TRUE(warned(aruba, {"without its ELIN"}));
    EXPECT_THAT(aruba.out,
                testing::EndsWith("\nlldp config Gi1/0/10 medPortLocation civic-addr US 2 1 OR 3 "
                                  "Town 16 N 18 St 19 410 27 2 28 \"Big Lab\" 34 Alder\n"));
    for (const char *vendor : {"cisco", "junos", "aruba"}) {
        EXPECT_THAT(settings(vendor).out, HasSubstr("No switch has run these commands"));
    }
    EXPECT_TRUE(refused(civic("export --format junos --switch other"), {"not described"}));
}

TEST_F(Vendors, LoseOnlyWholeValuesAndNeverTheRoom) {
    ok("set hq seat=4 occupant=" + string(40, 'n'));
    EXPECT_TRUE(warned(settings("cisco"),
                       {"--port 'Gi 1/0/9': cisco cannot carry it all, so it goes without SEAT"}));
    EXPECT_TRUE(warned(settings("aruba"), {"without NAM"}));
    ok("set --switch sw --port Gi1/0/9 room=" + string(60, 'r'));
    const Result result = settings("aruba");
    EXPECT_TRUE(refused(result, {"'Gi 1/0/9' is left out"}));
    EXPECT_THAT(result.out, testing::AllOf(Not(HasSubstr("rrr")), HasSubstr("Gi1/0/10")));
    ok("set --switch sw --port Gi1/0/9 room=" + string(250, 'r'));
    EXPECT_TRUE(refused(settings("lldpd --output kept"), {"over the 255 bytes"}));
    EXPECT_EQ(run("test -e kept").status, 1);
}

TEST_F(Vendors, NoValueOrLabelBreaksOut) {
    for (const string room : {"a\" ; reload", "a\\", "what?"}) {
        ok("set --switch sw --port Gi1/0/9 " + shellWord("room=" + room));
        for (const char *vendor : {"cisco", "junos", "aruba"}) {
            const Result result = settings(vendor);
            EXPECT_TRUE(refused(result, {"cannot be quoted safely"}));
            EXPECT_THAT(result.out, Not(HasSubstr(room)));
        }
    }
    ok("set --switch sw --port Gi1/0/9 room=Büro; kea-civic bind hq --switch sw --port 'x; pause'");
    EXPECT_TRUE(refused(settings("cisco"), {"in ASCII"}));
    const Result result = settings("lldpd");
    EXPECT_TRUE(refused(result, {"no interface's name"}));
    EXPECT_THAT(result.out, Not(HasSubstr("pause")));
}

TEST_F(Vendors, NeverMakeTwoPlacesOne) {
    ok("set --switch sw --port Gi1/0/9 unit=1203 LOC=Rear; kea-civic set --switch sw --port "
       "Gi1/0/10 unit=1204");
    EXPECT_TRUE(clean(settings("cisco")));
    EXPECT_THAT(settings("cisco").out,
                testing::AllOf(HasSubstr(" unit 1203\n"), HasSubstr(" unit 1204\n"),
                               HasSubstr(" additional-location-information Rear\n")));
    import("parent,switch,port,room,seat\nhq,sw,1,Hall,1\nhq,other,1,Hall,2");
    EXPECT_TRUE(refused(settings("cisco"),
                        {"--port 1 is left out", "could not be told from another place"}));
    EXPECT_THAT(settings("cisco").out, Not(HasSubstr("Hall")));
    EXPECT_TRUE(warned(settings("cisco --omit seat"), {"--port 1: without what is omitted"}));
    import("parent,switch,port,room\nhq,sw,1,Müller\nhq,sw,2,Muller");
    EXPECT_TRUE(refused(settings("cisco --ascii"), {"could not be told"}));
}

TEST_F(Vendors, KeepARoomThatOnlyALaterLanguageHas) {
    import("name,parent,switch,port,lang,country,city,room\nb,,,,de,CH,Biel,\nb,,,,fr,CH,Bienne,\n,"
           "b,sw,Gi1/0/1,fr,,,Salle 1");
    for (const char *vendor : {"cisco", "junos", "aruba"}) {
        EXPECT_THAT(settings(vendor).out, HasSubstr("\"Salle 1\"")) << vendor;
    }
}

TEST_F(Vendors, NameThePlacesThatOmittingMakesOne) {
    import("parent,switch,port,building,room\nhq,sw,Gi1/0/1,North,101\nhq,other,1,South,101");
    for (const string vendor : {"lldpd", "cisco", "junos", "aruba", "extreme"}) {
        const Result result = settings(vendor + " --omit building --omit elin");
        EXPECT_TRUE(warned(result, {"--port Gi1/0/1: without what is omitted"})) << vendor;
        EXPECT_EQ(occurrences(result.err, "without what is omitted"), 1U);
    }
}

TEST_F(Vendors, NameAPortThatIsBoundWithoutItsLabel) {
    import("switch,switch-id\nsw,00:00:5e:00:53:01");
    import(
        "parent,switch,port,room\nhq,,Gi1/0/3,103\nhq,00:00:5e:00:53:01,Gi1/0/2,102\nhq,other,1,1");
    const Result result = settings("lldpd");
    EXPECT_TRUE(
        warned(result, {"--port Gi1/0/2 is not exported", "--port Gi1/0/3 is not exported"}));
    EXPECT_THAT(result.err, Not(HasSubstr("other")));
}

TEST_F(Vendors, AsciiNeverChangesANumber) {
    for (const string room : {"5½", "10²"}) {
        ok("set --switch sw --port Gi1/0/9 room=" + room);
        EXPECT_TRUE(refused(settings("cisco --ascii"), {room + "' cannot be quoted"}));
    }
}

TEST_F(Vendors, LeaveTheChoiceOfWhatGoesToTheOperator) {
    ok("set hq 'building=César Chávez Straße " + string(70, 'x') + "'");
    EXPECT_TRUE(refused(settings("aruba"), {"cannot carry its building", "--omit BLD"}));
    EXPECT_TRUE(clean(settings("aruba --omit building --omit elin")));
    EXPECT_THAT(settings("cisco --ascii").out, HasSubstr("building \"Cesar Chavez Strasse x"));
    ok("set hq building=図書館");
    EXPECT_TRUE(refused(settings("cisco --ascii"), {"in ASCII"}));
    for (const string wrong : {"cisco --omit country", "cisco --omit jack", "aruba --omit HNP",
                               "junos --omit PRD", "cisco --omit A6"}) {
        EXPECT_EQ(settings(wrong).status, 2);
    }
    EXPECT_EQ(civic("export --ascii").status, 2);
}

TEST_F(Vendors, JunosAndExtremeGetTheAddressWithoutAnElin) {
    EXPECT_TRUE(warned(settings("junos"), {"without its ELIN"}));
    EXPECT_THAT(settings("junos").out, Not(HasSubstr("elin")));
    import("switch,switch-format,port,country,room\nx,extreme,1:5,CH,7");
    EXPECT_THAT(ok("export --format extreme --switch x"),
                testing::EndsWith("\nconfigure lldp ports 1:5 advertise vendor-specific med "
                                  "location-identification civic-based 02:43:48:1c:01:37\n"));
}

TEST_F(Vendors, CiscosIdentifiersStayAndAPortThatIsLeftOutLosesItsOwn) {
    import("parent,switch,port,room\nhq,sw,Gi1/0/1,101\nhq,sw,Gi1/0/2,102");
    const string before = settings("cisco").out;
    ok("set --switch sw --port Gi1/0/1 'room=101?'");
    const string after = settings("cisco").out;
    EXPECT_EQ(idOf(after, "Gi1/0/2"), idOf(before, "Gi1/0/2"));
    EXPECT_THAT(after,
                testing::AllOf(Not(HasSubstr(idOf(before, "Gi1/0/1"))),
                               HasSubstr("interface Gi1/0/1\n no location civic-location-id\n")));
}

TEST_F(Vendors, AreNotAdvisedToOmitAPartOfTheNumber) {
    ok("set hq HNP=N89W");
    const Result aruba = settings("aruba");
    EXPECT_TRUE(refused(aruba, {"HNP 'N89W'"}));
    EXPECT_THAT(aruba.err, Not(HasSubstr("--omit")));
}
