// SPDX-License-Identifier: MPL-2.0
// A page in Chromium that gets real key presses, which no script of the page can make.
#pragma once

#include "tests/support/process.h"

#include <fstream>
#include <nlohmann/json.hpp>
#include <optional>

namespace support {

class Browser {
public:
    // Opens a file of the current folder.
    explicit Browser(const string &file);
    Browser(const Browser &) = delete;
    Browser &operator=(const Browser &) = delete;
    ~Browser();

    void pressTab();
    void pressEnter();
    void type(const string &text);

    nlohmann::json evaluate(const string &expression);

private:
    nlohmann::json call(const string &method, const nlohmann::json &parameters);
    void press(const string &key, int code, const string &text);

    std::optional<Process> process_;
    std::ofstream questions_;
    std::ifstream answers_;
    string target_; // The protocol's id for the connection to the page.
    int last_id_ = 0;
};

} // namespace support
