// SPDX-License-Identifier: MPL-2.0
#include "tests/support/kea.h"

#include "tests/support/clock.h"
#include "tests/support/sql.h"

#include <filesystem>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

namespace support {

namespace {

string here() {
    return std::filesystem::current_path();
}

// Newer versions load hooks from one folder only.
string linkedHook(const string &folder, const string &name) {
    const string file = "/libdhcp_" + name + ".so";
    std::error_code exists;
    std::filesystem::create_symlink(folder + file, here() + file, exists);
    return here() + file;
}

json subnet(int id, const string &prefix, const string &pool) {
    return {{"id", id}, {"subnet", prefix}, {"pools", {{{"pool", pool}}}}};
}

} // namespace

json keaHook(const string &name, const json &parameters) {
    return {{"library", linkedHook(name == "civic" ? BUILD_DIR "/hook" : KEA_HOOKS_DIR, name)},
            {"parameters", parameters}};
}

json keaConfig(int family, const json &parameters) {
    json civic = {{"database", here() + "/civic.db"}};
    civic.update(parameters);
    json config = {
        {"interfaces-config", {{"interfaces", {family == 4 ? "eth0" : "eth0/2001:db8:ff::1"}}}},
        {"lease-database", {{"type", "memfile"}, {"persist", false}}},
        {"multi-threading", {{"enable-multi-threading", true}, {"thread-pool-size", 2}}},
        {"hooks-libraries", {keaHook("civic", civic)}},
        {"loggers",
         {{{"name", "kea-dhcp" + std::to_string(family)},
           {"severity", "INFO"},
           {"output_options", {{{"output", "stdout"}}}}}}},
    };
    if (family == 4) {
        config["subnet4"] = {subnet(1, "192.0.2.0/24", "192.0.2.100 - 192.0.2.250"),
                             subnet(2, "198.51.100.0/24", "198.51.100.128/25"),
                             subnet(3, "203.0.113.0/24", "203.0.113.128/25"),
                             subnet(4, "198.18.0.0/15", "198.18.1.0 - 198.19.255.254")};
    } else {
        config["server-id"] = {{"type", "LL"}, {"persist", false}};
        config["subnet6"] = {subnet(1, "2001:db8:1::/64", "2001:db8:1::1:0/112"),
                             subnet(2, "2001:db8:ff::/64", "2001:db8:ff::1:0/112"),
                             subnet(3, "2001:db8:3::/64", "2001:db8:3::1:0/112"),
                             subnet(4, "2001:db8:4::/64", "2001:db8:4::1:0:0/96")};
        config["subnet6"][1]["interface"] = "eth0";
        config["subnet6"][3]["relay"] = {{"ip-addresses", {"2001:db8:ff::9", "2001:db8:4::1"}}};
    }
    return config;
}

json keaConfigWithLeases(int family, const json &parameters) {
    json config = keaConfig(family, parameters);
    config["hooks-libraries"].push_back(keaHook("lease_cmds"));
    config["lease-database"] = {{"type", "memfile"},
                                {"lfc-interval", 0},
                                {"name", here() + "/leases" + std::to_string(family) + ".csv"}};
    if (string(KEA_VERSION) >= "3") {
        config["cache-threshold"] = 0.0;
    }
    return config;
}

json asPartner(json config, const string &name) {
    const json peers = {
        {{"name", "one"}, {"url", "http://198.51.100.1:8001/"}, {"role", "primary"}},
        {{"name", "two"}, {"url", "http://198.51.100.2:8001/"}, {"role", "standby"}}};
    const json threads = {{"enable-multi-threading", true}, {"http-dedicated-listener", true}};
    config["hooks-libraries"].push_back(keaHook("ha", {{"high-availability",
                                                        {{{"this-server-name", name},
                                                          {"mode", "hot-standby"},
                                                          {"heartbeat-delay", 200},
                                                          {"max-response-delay", 3000},
                                                          {"max-unacked-clients", 0},
                                                          {"multi-threading", threads},
                                                          {"peers", peers}}}}}));
    return config;
}

json chainOfClasses(const string &value, int length) {
    json classes;
    string unless;
    for (int i = 0; i < length; i++) {
        const string number = std::to_string(i);
        classes.push_back(
            {{"name", "link" + number}, {"test", value + " == 'link " + number + "'" + unless}});
        unless += " and not member('link" + number + "')";
    }
    return classes;
}

string perfdhcp(int family, const string &flags) {
    if (family == 4) {
        return "perfdhcp -4 -l 198.18.0.1 -o 55,63 -o 82,01013102027377 " + flags + " 198.51.100.1";
    }
    // Kea 2.2's perfdhcp cannot add options to its relay layer.
    const string relay =
        string(KEA_VERSION).rfind("2.2", 0) == 0 ? "" : "--or 18,31 --or 37,00007ed97377 ";
    return "perfdhcp -6 -A 1 -l 2001:db8:ff::9 -o 6,0024 " + relay + flags + " 2001:db8:ff::1";
}

Kea::Kea(int host, int family, json config, string name)
    : config(std::move(config)), host_(host), family_(std::to_string(family)),
      name_(std::move(name) + family_) {
    if (const char *backend = getenv("KEA_CIVIC_LEASES")) {
        keepLeasesIn(backend);
    }
}

void Kea::keepLeasesIn(const string &backend) {
    sql_leases_ = emptySqlLeases(backend, name_);
}

string Kea::path(const string &ending) const {
    return here() + "/" + name_ + ending;
}

json Kea::wholeConfig() const {
    json whole = config;
    whole["control-socket"] = {{"socket-type", "unix"}, {"socket-name", path(".socket")}};
    if (!sql_leases_.is_null()) {
        whole["lease-database"] = sql_leases_;
    }
    if (!sql_leases_.is_null() && string(KEA_VERSION) >= "2.7") {
        whole["hooks-libraries"].push_back(
            keaHook(sql_leases_["type"] == "mysql" ? "mysql" : "pgsql"));
    }
    return {{"Dhcp" + family_, whole}};
}

void Kea::writeConfig() const {
    writeFile(path(".conf"), wholeConfig().dump());
}

void Kea::reconfigure(const json &next) {
    config = next;
    writeConfig();
    const json answer = command("config-reload");
    if (answer.at("result") != 0) {
        throw std::runtime_error("Kea refuses the configuration: " + answer.dump());
    }
}

void Kea::awaitHaState(const string &state) const {
    waitUntil(
        state, [&] { return command("ha-heartbeat")["arguments"]["state"] == state; }, 60);
}

void Kea::launch(const string &wrapper) {
    // A copy, because AppArmor keeps the packaged program away from files outside /etc/kea.
    const string program = "./kea-dhcp" + family_;
    if (!std::filesystem::exists(program)) {
        sh("cp \"$(command -v kea-dhcp" + family_ + ")\" .");
    }
    if (!process) {
        writeConfig();
    }
    string environment = "env KEA_LOCKFILE_DIR=none";
    for (const char *name :
         {"PIDFILE_DIR", "DHCP_DATA_DIR", "CONTROL_SOCKET_DIR", "HOOKS_PATH", "LOG_FILE_DIR"}) {
        environment += string(" KEA_") + name + "=" + here();
    }
    process = std::make_unique<Process>(environment + " " + wrapper + " " + Clock::prefix() +
                                            program + " -c " + path(".conf"),
                                        path(".log"), host_);
}

void Kea::start(const string &wrapper) {
    launch(wrapper);
    const auto serves = [&] {
        return std::filesystem::exists(path(".socket")) && !command("version-get").is_null();
    };
    waitUntil(
        "Kea starts", [&] { return !process->running() || serves(); }, 600);
    if (!process->running()) {
        throw std::runtime_error("Kea does not start:\n" + log());
    }
}

int Kea::stop(int signal) {
    return process->stop(signal);
}

json Kea::command(const string &name, const json &arguments) const {
    json request = {{"command", name}};
    if (!arguments.is_null()) {
        request["arguments"] = arguments;
    }
    sockaddr_un to{AF_UNIX, {}};
    path(".socket").copy(to.sun_path, sizeof to.sun_path - 1);
    const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const string text = request.dump();
    string answer;
    if (connect(fd, reinterpret_cast<sockaddr *>(&to), sizeof to) == 0 &&
        ::send(fd, text.data(), text.size(), MSG_NOSIGNAL) > 0) {
        char chunk[65536];
        for (ssize_t count = 0; (count = read(fd, chunk, sizeof chunk)) > 0;) {
            answer.append(chunk, count);
        }
    }
    close(fd);
    return answer.empty() ? json() : json::parse(answer);
}

int64_t Kea::statistic(const string &name) const {
    return command("statistic-get-all").at("arguments").at(name).at(0).at(0);
}

string Kea::log() const {
    return readFile(path(".log"));
}

} // namespace support
