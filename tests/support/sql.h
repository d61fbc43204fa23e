// SPDX-License-Identifier: MPL-2.0
// Private SQL servers for Kea's leases. Each starts when it is first wanted, listens only on a Unix
// socket, and ends with this process. A back end is "postgresql" or "mysql", as Kea names them.
#pragma once

#include "tests/support/process.h"

#include <nlohmann/json.hpp>

namespace support {

// Whether the server is installed, and there is a second user for it to run as.
bool hasSqlServer(const string &backend);

// The "lease-database" for a database of this name, which has no leases afterwards.
nlohmann::json emptySqlLeases(const string &backend, const string &name);

// Runs a script on such a database.
void runSql(const string &backend, const string &name, const string &script);

} // namespace support
