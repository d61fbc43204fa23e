// SPDX-License-Identifier: MPL-2.0
// Reading files and their encodings.
#include "tests/support/workspace.h"

using namespace support;
using Input = Workspace;

TEST_F(Input, AFolderAnUnknownEncodingAndBadBytesAreNamed) {
    sh("mkdir folder");
    writeFile("a.csv", "name,country\nx,CH\ny,C\x81H\n");
    EXPECT_TRUE(refused(civic("import --mapping folder a.csv"), {"folder", "cannot read"}));
    EXPECT_TRUE(refused(civic("import --encoding UTF-9 a.csv"), {"'UTF-9' is unknown"}));
    EXPECT_TRUE(refused(civic("import --encoding latin1//IGNORE a.csv"), {"is unknown"}));
    EXPECT_TRUE(refused(civic("import --encoding windows-1252 a.csv"),
                        {"a.csv:3", "not valid windows-1252"}));
}

TEST_F(Input, AnEndlessPipeIsRefusedAtTheLimit) {
    writeFile("a.csv", "name,country\nx,CH\n");
    EXPECT_TRUE(
        refused(run("yes | kea-civic import --mapping - a.csv"), {"larger than the limit"}));
}
