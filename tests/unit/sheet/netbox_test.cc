// SPDX-License-Identifier: MPL-2.0
// NetBox: its tables by the example mapping, and its cables by the export templates.
#include "tests/unit/houses.h"

using namespace support;
using NetBox = Workspace;

#define IMPORT "import --strict --mapping " EXAMPLES_DIR "/netbox.mapping "

TEST_F(NetBox, DescriptionsGiveRoomsOnlyWithinTheirSite) {
    sh("cp " SHEETS_DIR "/netbox/*.csv .");
    EXPECT_TRUE(refused(civic(IMPORT "switches.csv sites-two.csv interfaces-no-site.csv"),
                        {"Device Site"}));
    EXPECT_THAT(ok(IMPORT "switches.csv sites.csv locations.csv interfaces-4.4.csv"),
                HasSubstr("rows: 1 skipped"));
    EXPECT_EQ(sh("kea-civic export --flat | cut -d, -f2,8,10"),
              "port,floor,room\nGi1/0/1,1,101\nGi1/0/2,2,204\n");
}

TEST_F(NetBox, TheTemplatesFollowCablesToTheWallPlate) {
    sh("/usr/bin/python3 " SOURCE_DIR "/tests/fixtures/netbox.py " EXAMPLES_DIR "/netbox");
    EXPECT_TRUE(clean(civic(IMPORT "sites.csv switches.csv jacks.csv")));
    ok("export --flat >flat.csv");
    EXPECT_EQ(
        sh("sqlite3 :memory: '.import --csv flat.csv t' 'SELECT switch, port, jack, building, "
           "floor, room, standing FROM t ORDER BY 1, 2'"),
        "stack1|Gi1/0/1|P101/D||1|101|served\n"
        "stack1|Gi2/0/1|P204/D|B|2|204|served\n"
        "sw1|Gi1/0/1|P101/A||1|101|served\n"
        "sw1|Gi1/0/2|P204/A|B|2|204|served\n"
        "sw1|Gi1/0/7|Hall \"West\", left/A||1||coarse\n");
    const string served = lookedUp("--switch 00:00:5e:00:53:01 --port 0x0004000a0201");
    EXPECT_EQ((Strings{element(served, 34), element(served, 28)}),
              (Strings{"Alder Street", "204"}));
}
