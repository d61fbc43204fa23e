// SPDX-License-Identifier: MPL-2.0
// Databases before format 3, and logbooks before format 2, have STRICT tables.
#pragma once

#include <gtest/gtest.h>
#include <sqlite3.h>

inline bool opensOldFormats() {
    return sqlite3_libversion_number() >= 3037000;
}

#define SKIP_WITHOUT_OLD_FORMATS()                                                                 \
    if (!opensOldFormats())                                                                        \
    GTEST_SKIP() << "SQLite is older than 3.37"
