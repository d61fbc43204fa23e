// SPDX-License-Identifier: MPL-2.0
// LLDP-MED settings in the vendors' syntax. No switch runs them here.
#include "tests/support/workspace.h"

using namespace support;

class Vendors : public Workspace {
protected:
    Vendors() {
        import("name,parent,switch,switch-format,port,country,state,city,PRD,street,STS,number,"
               "floor,room,seat,elin\n"
               "hq,,sw,text,*,US,OR,Town,N,Alder,St,410,,,,2175550100\n,hq,sw,,Gi "
               "1/0/9-10,,,,,,,,2,Big Lab,,");
    }

    static Result settings(const string &vendor) {
        return civic("export --switch sw --format " + vendor);
    }
};

TEST_F(Vendors, GetTheSameAddressInTheirOwnWords) {
    const Result cisco = settings("cisco");
    EXPECT_TRUE(clean(cisco));
    EXPECT_THAT(
        cisco.out,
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
