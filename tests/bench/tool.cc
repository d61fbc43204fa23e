// SPDX-License-Identifier: MPL-2.0
// The tool at size: importing, scaling and looking up.
#include "tests/bench/bench.h"

namespace bench {

namespace {

struct Cost {
    double seconds;
    double mebibytes;
};

// The median cost of each command, run in turn. Each starts without a file fresh.db.
std::vector<Cost> costsOf(const std::vector<string> &commands, int runs) {
    std::vector<std::vector<double>> seconds(commands.size());
    std::vector<std::vector<double>> memory(commands.size());
    for (size_t round = 0; round < runs * commands.size(); round++) {
        const size_t i = round % commands.size();
        sh("rm -f fresh.db*");
        const double began = now();
        sh("env time -f %M -o peak " + commands[i]);
        seconds[i].push_back(now() - began);
        memory[i].push_back(std::stod(readFile("peak")) / 1024);
    }
    std::vector<Cost> costs(commands.size());
    for (size_t i = 0; i < commands.size(); i++) {
        costs[i] = {median(seconds[i]), median(memory[i])};
    }
    return costs;
}

string folderOf(int files) {
    string folder = "xml-" + std::to_string(files);
    sh("mkdir " + folder);
    for (int i = 0; i < files; i++) {
        writeFile(folder + "/" + std::to_string(i) + ".xml",
                  "<civicAddress xmlns='urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr' "
                  "xml:lang='en'><country>US</country><A1>OR</A1>"
                  "<A3>Exampleton</A3><RD>University</RD><HNO>410</HNO><PC>97000</PC><ROOM>" +
                      std::to_string(i) + "</ROOM></civicAddress>");
    }
    return folder;
}

// Many in one command, so that starting the shell does not hide the difference.
string lookups(size_t ports) {
    const Client4 client = client4(1, ports - 1);
    return "bash -ec 'for i in {1..200}; do kea-civic --db " + databaseOf(ports) +
           " lookup --hex --port " + client.agent[0].second + " --switch " +
           client.agent[1].second + "; done'";
}

// The same jacks as one sheet, and as a sheet of rooms and one of patching.
void writeJacks(int count) {
    string head = "name,country,city,street,number,switch,switch-format\n";
    string flat = "parent,jack,switch,port,floor,room\n";
    string rooms = "parent,jack,floor,room\n";
    string ports = "parent,jack,switch,port\n";
    for (int i = 0; i < count; i++) {
        const string site = "s" + std::to_string(i / 1000);
        const string device = "sw" + std::to_string(i / 50);
        const string jack = site + ",A" + std::to_string(i % 1000);
        const string port = "," + device + ",Gi1/0/" + std::to_string(i % 50 + 1);
        const string room = "," + std::to_string(i % 1000 / 100) + "," + std::to_string(i % 1000);
        head += i % 1000 == 0 ? site + ",CH,Biel,Erlenweg," + std::to_string(i / 1000 + 1) + ",,\n"
                              : "";
        head += i % 50 == 0 ? ",,,,," + device + ",text\n" : "";
        flat += jack + port + room + "\n";
        rooms += jack + room + "\n";
        ports += jack + port + "\n";
    }
    writeFile("head.csv", head);
    writeFile("flat.csv", flat);
    writeFile("rooms.csv", rooms);
    writeFile("ports.csv", ports);
}

} // namespace

void mapping(int) {
    std::vector<string> commands;
    for (const int count : {3000, 30000}) {
        const string name = "closets-" + std::to_string(count);
        string rules = "set country=CH\n";
        string rows = "Closet,switch,port,room\n";
        for (int i = 0; i < count; i++) {
            const string closet = "c" + std::to_string(i / 100);
            rules += i % 100 == 0
                         ? "when Closet=" + closet + "\nset building=" + closet + "\nset floor=1\n"
                         : "";
            rows += closet + "," + closet + "," + std::to_string(i % 100) + "," +
                    std::to_string(i) + "\n";
        }
        writeFile(name + ".mapping", rules);
        writeFile(name + ".csv", rows);
        commands.push_back("kea-civic --db fresh.db import --mapping " + name + ".mapping " + name +
                           ".csv");
    }
    const std::vector<Cost> costs = costsOf(commands, 5);
    figure("Importing 30,000 jacks, with a `when` for each 100", costs[1].seconds, "s");
    atMost("  against 3,000", costs[1].seconds / costs[0].seconds, 12);
}

void jacks(int) {
    const string import = "kea-civic --db fresh.db import head.csv ";
    for (const int count : {300000, 2000000}) {
        writeJacks(count);
        sh("rm -f jacks.db*; kea-civic --db jacks.db import head.csv flat.csv");
        const auto costs = costsOf({import + "flat.csv", import + "rooms.csv ports.csv",
                                    "sh -c 'ln jacks.db fresh.db; exec kea-civic --db fresh.db set "
                                    "--where country=CH seat=1 2>&1'"},
                                   count > 300000 ? 1 : 3);
        const string size = std::to_string(count) + " jacks: ";
        figure(size + "a flat import", costs[0].seconds, "s");
        figure(size + "its memory", costs[0].mebibytes, "MiB");
        for (const auto &[name, cost] :
             {std::pair{"joining", costs[1]}, {"set --where", costs[2]}}) {
            atMost(size + name + " / flat, time", cost.seconds / costs[0].seconds, 2);
            atMost(size + name + " / flat, memory", cost.mebibytes / costs[0].mebibytes, 2);
        }
    }
}

void tool(int) {
    const string import = "kea-civic --db fresh.db import --strict ";
    const auto rows = costsOf({import + sheetOf(1000000), import + sheetOf(100000),
                               "sqlite3 fresh.db '.import --csv " + sheetOf(1000000) + " t'"},
                              5);
    figure("Importing 1,000,000 rows: kea-civic", rows[0].seconds, "s");
    figure("Importing 1,000,000 rows: sqlite3's .import", rows[2].seconds, "s");
    atMost("Import time / sqlite3's", rows[0].seconds / rows[2].seconds, 5);
    atMost("Import memory in GiB", rows[0].mebibytes / 1024, 1);
    atMost("1,000,000 rows / 100,000: time", rows[0].seconds / rows[1].seconds, 12);
    atMost("1,000,000 rows / 100,000: memory", rows[0].mebibytes / rows[1].mebibytes, 12);

    const string workbook = "kea-civic --db " + databaseOf(100000) + " export";
    sh(workbook + " --output same.csv; " + workbook + " --format xlsx --output same.xlsx");
    const auto kinds = costsOf({import + "same.xlsx", import + "same.csv"}, 5);
    atMost("Importing a workbook of 100,000 rows / the same as CSV",
           kinds[0].seconds / kinds[1].seconds, 4);

    sh("awk 'BEGIN { print \"name,lang,country,room\"; for (n = 0; n < 1500000; n++) "
       "printf \"l%d,%c%c,CH,1\\n\", n / 200, 97 + n % 200 / 26, 97 + n % 200 % 26 }' "
       ">languages.csv");
    const auto peaks = costsOf({"kea-civic --db fresh.db import languages.csv 2>/dev/null",
                                import + "--dry-run --json " + sheetOf(900000) + " >/dev/null"},
                               1);
    atMost("Memory in GiB for 1,500,000 rows in 200 languages", peaks[0].mebibytes / 1024, 1);
    atMost("Memory in GiB for --dry-run --json of 900,000 rows", peaks[1].mebibytes / 1024, 1);

    const auto files = costsOf({import + folderOf(50000), import + folderOf(5000)}, 5);
    figure("Importing 50,000 XML files", files[0].seconds, "s");
    atMost("50,000 XML files / 5,000: time", files[0].seconds / files[1].seconds, 12);
    atMost("50,000 XML files / 5,000: memory", files[0].mebibytes / files[1].mebibytes, 12);

    const auto lookup = costsOf({lookups(1000000), lookups(1000)}, 5);
    figure("One lookup at 1,000,000 ports", lookup[0].seconds / 200 * 1000, "ms");
    atMost("Lookup time at 1,000,000 ports / at 1,000", lookup[0].seconds / lookup[1].seconds, 3);
}

} // namespace bench
