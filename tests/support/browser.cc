// SPDX-License-Identifier: MPL-2.0
#include "tests/support/browser.h"

#include <filesystem>

namespace support {

using nlohmann::json;

// The DevTools protocol is JSON on descriptors 3 and 4, with a zero byte after each message.
Browser::Browser(const string &file) {
    sh("mkfifo questions answers");
    process_.emplace("env HOME=$PWD timeout 120 chromium --headless --no-sandbox --disable-gpu "
                     "--remote-debugging-pipe 3<questions 4>answers",
                     "chromium.log");
    questions_.open("questions");
    answers_.open("answers");
    const string url = "file://" + std::filesystem::absolute(file).string();
    const json page = call("Target.createTarget", {{"url", "about:blank"}}).at("targetId");
    target_ =
        call("Target.attachToTarget", {{"targetId", page}, {"flatten", true}}).at("sessionId");
    call("Page.navigate", {{"url", url}});
    waitUntil("the page is loaded", [&] {
        return evaluate("location.protocol + document.readyState") == "file:complete";
    });
}

// Chromium ends, with all its processes, when no more questions can come.
Browser::~Browser() {
    questions_.close();
    process_->stop(0);
}

json Browser::call(const string &method, const json &parameters) {
    json question = {{"id", ++last_id_}, {"method", method}, {"params", parameters}};
    if (!target_.empty()) {
        question["sessionId"] = target_;
    }
    questions_ << question << '\0' << std::flush;
    for (string message; std::getline(answers_, message, '\0');) {
        const json answer = json::parse(message);
        if (answer.value("id", 0) != last_id_) {
            continue; // An event.
        }
        if (!answer.contains("result")) {
            throw std::runtime_error(method + ": " + message);
        }
        return answer["result"];
    }
    throw std::runtime_error("Chromium has ended: " + readFile("chromium.log"));
}

void Browser::press(const string &key, int code, const string &text) {
    for (const char *type : {"keyDown", "keyUp"}) {
        call("Input.dispatchKeyEvent",
             {{"type", type}, {"key", key}, {"windowsVirtualKeyCode", code}, {"text", text}});
    }
}

void Browser::pressTab() {
    press("Tab", '\t', "");
}

void Browser::pressEnter() {
    press("Enter", '\r', "\r");
}

void Browser::type(const string &text) {
    for (const char letter : text) {
        press({letter}, 0, {letter});
    }
}

json Browser::evaluate(const string &expression) {
    return call("Runtime.evaluate", {{"expression", expression}})
        .at("result")
        .value("value", json());
}

} // namespace support
