// SPDX-License-Identifier: MPL-2.0
// The note and civic-locate with leases in PostgreSQL, which stores an expiry and not a grant's
// time.
#include "tests/wire/wire.h"

using namespace support;

using SqlLeases = Wire;

TEST_F(SqlLeases, KeepThePortThroughRenewalsAndARestartAndAreLocated) {
    const string as_nobody = "setpriv --reuid 65534 --regid 65534 --clear-groups ";
    const Result found = run("printf %s /usr/lib/postgresql/*/bin | grep -o "
                             "'/usr/lib/postgresql/[0-9]*/bin$' | tr -d '\\n'");
    if (found.out.empty() || run(as_nobody + "true").status != 0 || string(KEA_VERSION) >= "2.7") {
        GTEST_SKIP() << "it needs PostgreSQL, a second user, and a Kea with that back end built in";
    }
    const string folder = sh("printf %s \"$PWD/sql\"");
    const string tool = as_nobody + found.out;
    sh("chmod a+x . && install -d -o 65534 sql && " + tool + "/initdb -N -U kea -A trust " +
       folder);
    Process server(tool + "/postgres -F -h '' -D " + folder + " -k " + folder, "sql.log");
    const string psql = found.out + "/psql -U kea -d postgres -h " + folder;
    waitUntil("PostgreSQL serves", [&] { return run(psql + " -c ''").status == 0; });
    sh(psql + " -f /usr/share/kea/scripts/pgsql/dhcpdb_create.pgsql");

    provision();
    const auto serve = [&](int family) -> Kea & {
        json config = keaConfig(family);
        config["lease-database"] = {
            {"type", "postgresql"}, {"name", "postgres"}, {"user", "kea"}, {"host", folder}};
        return start(family, config);
    };
    Kea &four = serve(4);
    Kea &six = serve(6);
    Client4 client4(1, "1", "sw");
    Client6 client6(2, "2", "sw");
    // A unicast Renew gets the subnet of Kea's own link.
    client6.relays = {{"2001:db8:ff::8", {{18, "2"}, remoteId6("sw")}}};
    client4.lease();
    client6.lease();
    for (int round = 0; round < 2; round++) {
        awaitNextSecond();
        EXPECT_EQ(client4.renew().room(), "101");
        EXPECT_EQ(client6.unicast(RENEW).room(), "102");
        for (const auto &[key, room] :
             std::vector<std::pair<string, string>>{{client4.address, "101"},
                                                    {"02:00:00:00:00:01", "101"},
                                                    {client6.address, "102"},
                                                    {"02:00:00:00:00:02", "102"}}) {
            EXPECT_THAT(ok("locate --socket kea4.socket --socket kea6.socket " + key),
                        testing::ContainsRegex("room +" + room));
        }
        for (Kea *kea : {&four, &six}) {
            EXPECT_EQ(kea->stop(), 0);
            if (round == 0) {
                kea->start();
            }
        }
    }
}
