// SPDX-License-Identifier: MPL-2.0
#include "tests/support/sql.h"

#include <filesystem>
#include <map>
#include <set>

namespace support {

namespace {

const string AS_NOBODY = "setpriv --reuid 65534 --regid 65534 --clear-groups ";

// Each is a line of bash in which $folder is the server's own.
struct Commands {
    string find;
    string create;
    string serve;
    string client; // The database's name follows.
    string first_database;
    string schema;
};

const std::map<string, Commands> BACKENDS = {
    {"postgresql",
     {"ls /usr/lib/postgresql/*/bin/initdb",
      "$(ls /usr/lib/postgresql/*/bin/initdb | tail -n 1) -N -U kea -A trust $folder/data",
      "$(ls /usr/lib/postgresql/*/bin/postgres | tail -n 1) -F -h '' -D $folder/data -k $folder",
      "psql -v ON_ERROR_STOP=1 -U kea -h $folder -d ", "postgres", "pgsql/dhcpdb_create.pgsql"}},
    {"mysql",
     {"command -v mariadbd", "mariadb-install-db --no-defaults --datadir=$folder/data",
      "mariadbd --no-defaults --datadir=$folder/data --socket=$folder/socket --skip-networking "
      "--skip-grant-tables --innodb-flush-log-at-trx-commit=0",
      "mariadb --no-defaults --socket=$folder/socket ", "mysql", "mysql/dhcpdb_create.mysql"}},
};

class Server {
public:
    explicit Server(const Commands &commands) : commands_(commands) {
        sh("chown 65534 " + folder);
        // MariaDB names temporary files by its process id, which another shard's may have too.
        const string apart = "env -C / TMPDIR=" + folder + " " + AS_NOBODY;
        sh(apart + line(commands.create));
        process_ = std::make_unique<Process>(apart + line(commands.serve), folder + "/log");
        waitUntil("the SQL server serves",
                  [&] { return run(line(commands.client) + commands.first_database).status == 0; });
    }
    Server(const Server &) = delete;
    Server &operator=(const Server &) = delete;
    ~Server() {
        process_->stop(SIGQUIT);
        std::error_code ignored;
        std::filesystem::remove_all(folder, ignored);
    }

    void empty(const string &name) {
        const string client = line(commands_.client);
        if (databases_.insert(name).second) {
            sh(client + commands_.first_database + " <<< 'create database " + name + "'");
            sh(client + name + " < /usr/share/kea/scripts/" + commands_.schema);
        }
        runScript(name, "delete from lease4; delete from lease6;");
    }

    void runScript(const string &name, const string &script) const {
        sh(line(commands_.client) + name + " <<< " + shellWord(script));
    }

    const string folder = sh("mktemp -d /tmp/kea-civic-sql-XXXXXX | tr -d '\\n'");

private:
    string line(string command) const {
        const string name = "$folder";
        for (size_t at = 0; (at = command.find(name)) != string::npos;) {
            command.replace(at, name.size(), folder);
        }
        return command;
    }

    const Commands &commands_;
    std::unique_ptr<Process> process_;
    std::set<string> databases_;
};

Server &serverFor(const string &backend) {
    static std::map<string, Server> servers;
    return servers.try_emplace(backend, BACKENDS.at(backend)).first->second;
}

} // namespace

void runSql(const string &backend, const string &name, const string &script) {
    serverFor(backend).runScript(name, script);
}

bool hasSqlServer(const string &backend) {
    return run(BACKENDS.at(backend).find).status == 0 && run(AS_NOBODY + "true").status == 0;
}

nlohmann::json emptySqlLeases(const string &backend, const string &name) {
    Server &server = serverFor(backend);
    server.empty(name);
    const bool is_mysql = backend == "mysql";
    if (is_mysql) {
        setenv("MYSQL_UNIX_PORT", (server.folder + "/socket").c_str(), 1);
    }
    return {{"type", backend},
            {"name", name},
            {"user", "kea"},
            {"host", is_mysql ? "localhost" : server.folder}};
}

} // namespace support
