// SPDX-License-Identifier: MPL-2.0
// Files and programs, for the tests and the benchmark. Whatever goes wrong throws.
#pragma once

#include "tests/places.h"

#include <csignal>
#include <functional>
#include <stdexcept>
#include <string>
#include <sys/types.h>

namespace support {

using std::string;

string readFile(const string &path);
void writeFile(const string &path, const string &content);
bool contains(const string &text, const string &part);
size_t occurrences(const string &text, const string &part);
string hex(const string &bytes);
string unhex(const string &digits);

// One word for the shell.
string shellWord(const string &word);

// A temporary folder that is the current one while this lives. `kea-civic` is the one that was
// built, and its database is civic.db there.
class Scratch {
public:
    Scratch();
    Scratch(const Scratch &) = delete;
    Scratch &operator=(const Scratch &) = delete;
    ~Scratch();

    string path;
};

struct Result {
    int status; // 128 and the signal, if one ended it.
    string out;
    string err;
};

// Runs a line of bash to its end.
Result run(const string &command);

// The same, for a line that must succeed. Returns its output.
string sh(const string &command);

// A line of bash that runs in the background, with its output in a file, until it is stopped.
class Process {
public:
    Process(const string &command, const string &log, int network_namespace = -1);
    Process(const Process &) = delete;
    Process &operator=(const Process &) = delete;
    ~Process();

    bool running();

    // Sends a signal, unless it is 0, and returns the exit status.
    int stop(int signal = SIGTERM);

    pid_t pid;

private:
    int status_ = -1;
};

double now();
void waitUntil(const string &what, const std::function<bool()> &condition, double seconds = 30);

// Gives a user who is not root the right to make namespaces. Call it before any thread starts.
void becomeRootOfOwnNamespace();

} // namespace support
