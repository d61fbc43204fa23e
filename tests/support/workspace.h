// SPDX-License-Identifier: MPL-2.0
// The fixture of every test: an empty folder, and the tool as a user runs it.
#pragma once

#include "tests/support/dhcp.h"
#include "tests/support/process.h"

#include <gmock/gmock.h>

#define CIVIC_NS "urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr"
#define SHEETS_DIR SOURCE_DIR "/tests/fixtures/sheets"
#define EXAMPLES_DIR SOURCE_DIR "/examples"

// The RFCs and other projects' samples are not part of this project; see CONTRIBUTING.md.
#define SKIP_WITHOUT_PUBLIC_FILES()                                                                \
    if (!getenv("KEA_CIVIC_PUBLIC_FILES"))                                                         \
    GTEST_SKIP() << "KEA_CIVIC_PUBLIC_FILES is not set"

namespace support {

using testing::HasSubstr;
using testing::Not;
using Strings = std::vector<string>;

Result civic(const string &arguments);

// The output of a command that must succeed.
string ok(const string &arguments);

// Exit status 1, and each fragment on standard error.
testing::AssertionResult refused(const Result &result, const Strings &fragments);

// Exit status 0, and each fragment in a warning.
testing::AssertionResult warned(const Result &result, const Strings &fragments);

// Exit status 0, no warning, and each fragment in a notice.
testing::AssertionResult noticed(const Result &result, const Strings &fragments);

// Exit status 0, and nothing on standard error.
testing::AssertionResult clean(const Result &result);

// A bare civicAddress with this content, which starts in line 2.
string address(const string &content, const string &attributes = "");

// Runs a command on a file a.xml or a.csv with this content.
Result withXml(const string &command, const string &document);
Result withSheet(const string &command, const string &sheet);

// Imports a sheet, which must succeed, and returns the counts.
string import(const string &sheet, const string &flags = "");

// The payloads that `encode` and `lookup` print.
string encoded(const string &document, const string &flags = "");
string lookedUp(const string &flags);

// The rows of a tab-separated file, without its header.
std::vector<Strings> readTable(const string &path);

// The path of one of those files.
string publicFile(const string &name);

// The text of a specification from the first `from` after `after` to the end of the next `to`.
string excerpt(const string &file, const string &after, const string &from, const string &to);

class Workspace : public testing::Test {
protected:
    Scratch scratch;
};

} // namespace support
