// SPDX-License-Identifier: MPL-2.0
// Which files of a folder are read.
#include "tests/unit/houses.h"

using namespace support;
using Inputs = Workspace;

TEST_F(Inputs, AWorkbookBesideItsCsvIsPassedOverAndATextFileIsMentioned) {
    sh("mkdir site");
    writeFile("site/houses.csv", HOUSES);
    writeFile("site/houses.xlsx", "PK\x03\x04");
    EXPECT_TRUE(clean(civic("import site")));
    writeFile("site/jacks.txt", JACKS);
    EXPECT_TRUE(warned(civic("import --strict site"), {"site/jacks.txt: ", "not read"}));
    writeFile("site/rooms.xlsx", "PK\x03\x04");
    EXPECT_TRUE(refused(civic("import site"), {"site/rooms.xlsx: ", "workbook"}));
}
