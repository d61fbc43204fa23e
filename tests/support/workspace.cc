// SPDX-License-Identifier: MPL-2.0
#include "tests/support/workspace.h"

namespace support {

Result civic(const string &arguments) {
    return run("kea-civic " + arguments);
}

string ok(const string &arguments) {
    return sh("kea-civic " + arguments);
}

static testing::AssertionResult ended(const Result &result, int status, const Strings &fragments) {
    bool good = result.status == status;
    for (const string &fragment : fragments) {
        good &= contains(result.err, fragment);
    }
    return testing::AssertionResult(good) << "exit " << result.status << "\n"
                                          << result.out << result.err;
}

testing::AssertionResult refused(const Result &result, const Strings &fragments) {
    return ended(result, 1, fragments);
}

testing::AssertionResult warned(const Result &result, const Strings &fragments) {
    return ended(result, contains(result.err, ": warning: ") ? 0 : -1, fragments);
}

testing::AssertionResult noticed(const Result &result, const Strings &fragments) {
    const bool only_notices =
        contains(result.err, ": notice: ") && !contains(result.err, ": warning: ");
    return ended(result, only_notices ? 0 : -1, fragments);
}

testing::AssertionResult clean(const Result &result) {
    return ended(result, result.err.empty() ? 0 : -1, {});
}

string address(const string &content, const string &attributes) {
    return "<civicAddress xmlns='" CIVIC_NS "' " + attributes + ">\n" + content +
           "</civicAddress>\n";
}

Result withXml(const string &command, const string &document) {
    writeFile("a.xml", document);
    return civic(command + " a.xml");
}

Result withSheet(const string &command, const string &sheet) {
    writeFile("a.csv", sheet);
    return civic(command + " a.csv");
}

string import(const string &sheet, const string &flags) {
    writeFile("a.csv", sheet);
    return ok("import " + flags + " a.csv");
}

string encoded(const string &document, const string &flags) {
    writeFile("a.xml", document);
    return unhex(ok("encode " + flags + " a.xml"));
}

string lookedUp(const string &flags) {
    return unhex(ok("lookup --hex " + flags));
}

std::vector<Strings> readTable(const string &path) {
    std::vector<Strings> rows;
    std::istringstream lines(readFile(path));
    string line;
    for (std::getline(lines, line); std::getline(lines, line);) {
        std::istringstream cells(line);
        rows.emplace_back();
        for (string cell; std::getline(cells, cell, '\t');) {
            rows.back().push_back(cell);
        }
    }
    return rows;
}

string publicFile(const string &name) {
    const char *folder = getenv("KEA_CIVIC_PUBLIC_FILES");
    return string(folder ? folder : "") + "/" + name;
}

string excerpt(const string &file, const string &after, const string &from, const string &to) {
    const string text = sh("grep -av -e '\\[Page [0-9]*\\]' -e '^\f*RFC [0-9]*  ' " +
                           shellWord(publicFile("specs/" + file)) + " | tr -d '\\f'");
    const size_t start = text.find(from, text.rfind(after));
    return text.substr(start, text.find(to, start) + to.size() - start);
}

} // namespace support
