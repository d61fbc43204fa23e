// SPDX-License-Identifier: MPL-2.0
#include "tests/support/process.h"

#include <algorithm>
#include <chrono>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sched.h>
#include <sstream>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>

namespace support {

string readFile(const string &path) {
    std::ostringstream content;
    content << std::ifstream(path, std::ios::binary).rdbuf();
    return content.str();
}

void writeFile(const string &path, const string &content) {
    if (!(std::ofstream(path, std::ios::binary) << content << std::flush)) {
        throw std::runtime_error("cannot write " + path);
    }
}

bool contains(const string &text, const string &part) {
    return text.find(part) != string::npos;
}

size_t occurrences(const string &text, const string &part) {
    size_t count = 0;
    for (size_t at = text.find(part); at != string::npos; at = text.find(part, at + part.size())) {
        count++;
    }
    return count;
}

string hex(const string &bytes) {
    string digits;
    for (const unsigned char byte : bytes) {
        digits += {"0123456789abcdef"[byte >> 4], "0123456789abcdef"[byte & 15]};
    }
    return digits;
}

string unhex(const string &digits) {
    string bytes;
    for (size_t i = 0; i + 1 < digits.size(); i += 2) {
        bytes += static_cast<char>(std::stoi(digits.substr(i, 2), nullptr, 16));
    }
    return bytes;
}

string shellWord(const string &word) {
    string result = "'";
    for (const char c : word) {
        result += c == '\'' ? string("'\\''") : string(1, c);
    }
    return result + "'";
}

Scratch::Scratch() : path("/tmp/kea-civic-XXXXXX") {
    static const string search =
        string(BUILD_DIR "/cli:" BUILD_DIR "/held:/usr/sbin:/sbin:") + getenv("PATH");
    if (!mkdtemp(path.data())) {
        throw std::runtime_error("cannot make a temporary folder");
    }
    std::filesystem::current_path(path);
    // Kea wants exactly this mode on the folder of its control socket.
    std::filesystem::permissions(path, static_cast<std::filesystem::perms>(0750));
    setenv("PATH", search.c_str(), 1);
    setenv("KEA_CIVIC_DB", "civic.db", 1);
    setenv("KEA_CIVIC_LOGBOOK", "logbook.db", 1);
    unsetenv("KEA_CIVIC_PROFILES");
}

Scratch::~Scratch() {
    std::error_code ignored;
    std::filesystem::current_path("/", ignored);
    std::filesystem::remove_all(path, ignored);
}

namespace {

// Starting processes is most of what the tests do, so a plain call of the tool needs no shell.
std::vector<string> wordsOf(const string &command) {
    const bool is_plain = std::all_of(command.begin(), command.end(), [](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) ||
               string(" -_./:=,").find(c) != string::npos;
    });
    if (!is_plain || command.rfind("kea-civic ", 0) != 0) {
        return {"/bin/bash", "-o", "pipefail", "-c", command};
    }
    std::istringstream rest(command.substr(command.find(' ')));
    std::vector<string> words = {BUILD_DIR "/cli/kea-civic"};
    words.insert(words.end(), std::istream_iterator<string>(rest), {});
    return words;
}

struct Child {
    std::vector<char *> arguments;
    int out;
    int err;
    int network_namespace;
};

[[noreturn]] void becomeChild(const Child &child) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (dup2(open("/dev/null", O_RDONLY), 0) == 0 && dup2(child.out, 1) == 1 &&
        dup2(child.err, 2) == 2 &&
        (child.network_namespace < 0 || setns(child.network_namespace, CLONE_NEWNET) == 0)) {
        execv(child.arguments[0], child.arguments.data());
    }
    _exit(127);
}

pid_t spawn(const string &command, int out, int err, int network_namespace) {
    std::vector<string> words = wordsOf(command);
    Child child = {{}, out, err, network_namespace};
    for (string &word : words) {
        child.arguments.push_back(word.data());
    }
    child.arguments.push_back(nullptr);
    // fork() would copy this process's page tables each time.
    const pid_t pid = vfork(); // NOLINT(clang-analyzer-security.insecureAPI.vfork)
    if (pid == 0) {
        becomeChild(child);
    }
    if (pid < 0) {
        throw std::runtime_error("cannot start " + command);
    }
    return pid;
}

int exitStatus(int status) {
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

string drain(int fd) {
    string content(static_cast<size_t>(lseek(fd, 0, SEEK_END)), '\0');
    content.resize(
        static_cast<size_t>(std::max<ssize_t>(0, pread(fd, content.data(), content.size(), 0))));
    close(fd);
    return content;
}

} // namespace

Result run(const string &command) {
    const int out = memfd_create("out", MFD_CLOEXEC);
    const int err = memfd_create("err", MFD_CLOEXEC);
    int status = 0;
    waitpid(spawn(command, out, err, -1), &status, 0);
    return {exitStatus(status), drain(out), drain(err)};
}

string sh(const string &command) {
    const Result result = run("set -e; " + command);
    if (result.status != 0) {
        throw std::runtime_error(command + "\nexit " + std::to_string(result.status) + "\n" +
                                 result.out + result.err);
    }
    return result.out;
}

Process::Process(const string &command, const string &log, int network_namespace) {
    const int out = open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC, 0644);
    pid = spawn("exec " + command, out, out, network_namespace);
    close(out);
}

Process::~Process() {
    stop(SIGKILL);
}

bool Process::running() {
    int status = 0;
    if (status_ < 0 && waitpid(pid, &status, WNOHANG) == pid) {
        status_ = exitStatus(status);
    }
    return status_ < 0;
}

int Process::stop(int signal) {
    // A process that hangs is killed, which fails its test and lets the others run.
    const double deadline = now() + 300;
    if (running()) {
        kill(pid, signal);
    }
    while (running()) {
        if (now() > deadline) {
            kill(pid, SIGKILL);
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    return status_;
}

double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

void waitUntil(const string &what, const std::function<bool()> &condition, double seconds) {
    for (const double deadline = now() + seconds; !condition();) {
        if (now() > deadline) {
            throw std::runtime_error("timed out waiting until " + what);
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
}

void becomeRootOfOwnNamespace() {
    const string user = std::to_string(geteuid());
    const string group = std::to_string(getegid());
    if (user != "0" && unshare(CLONE_NEWUSER) == 0) {
        writeFile("/proc/self/setgroups", "deny");
        writeFile("/proc/self/uid_map", "0 " + user + " 1");
        writeFile("/proc/self/gid_map", "0 " + group + " 1");
    }
}

} // namespace support
