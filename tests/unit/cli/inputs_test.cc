// SPDX-License-Identifier: MPL-2.0
// Which files of a folder are read.
#include "tests/unit/houses.h"

using namespace support;
using Inputs = Workspace;

TEST_F(Inputs, AWorkbookBesideItsCsvIsPassedOverAndATextFileIsMentioned) {
    sh("mkdir site");
    writeFile("site/houses.csv", HOUSES);
    writeFile("site/houses.xlsx", "PK\x03\x04");
    EXPECT_TRUE(warned(civic("import site"), {"houses.xlsx: ", "houses.csv is beside"}));
    writeFile("site/jacks.txt", JACKS);
    EXPECT_TRUE(warned(civic("import site"), {"site/jacks.txt: ", "not read"}));
    writeFile("site/rooms.xlsx", "PK\x03\x04");
    EXPECT_TRUE(refused(civic("import site"), {"site/rooms.xlsx: ", "workbook"}));
}

TEST_F(Inputs, ValidateNamesTwoXmlFilesOfOneNameThatImportRefuses) {
    sh("mkdir a b");
    writeFile("a/lab.xml", address("<country>CH</country><ROOM>1</ROOM>"));
    writeFile("b/lab.xml", address("<country>CH</country><ROOM>2</ROOM>"));
    EXPECT_TRUE(refused(civic("import a b"), {"'lab' is also defined at a/lab.xml"}));
    EXPECT_TRUE(refused(civic("validate --strict a b"), {"'lab' is also defined at a/lab.xml"}));
    EXPECT_TRUE(warned(civic("validate a b"), {"'lab' is also defined"}));
    sh("cp a/lab.xml b");
    EXPECT_TRUE(clean(civic("validate --strict a b")));
}
