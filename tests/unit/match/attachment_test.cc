// SPDX-License-Identifier: MPL-2.0
// Reading option 82 from the raw message, and telling whether two attachments are one jack.
#include "tests/support/workspace.h"

extern "C" {
#include "match/attachment.h"
#include "match/index.h"
}

using namespace support;
using Attachment = Workspace;

namespace {

base_bytes viewOf(const string &text) {
    return base_bytes_at(text.data(), text.size());
}

} // namespace

TEST_F(Attachment, PaddingAndACutOptionDoNotHideARepeatedIdentifier) {
    const string start = string(236, '\0') + unhex("63825363");
    const string first = pack({{82, pack({{1, "1"}}, 1)}}, 1);
    const string second = pack({{82, pack({{1, "2"}}, 1)}}, 1);
    for (const string &options : {first + string(3, '\0') + second, first + second + "\x0c\x09x"}) {
        const string message = start + options;
        match_attachment attachment{};
        attachment.port = base_bytes_of("12");
        match_attachment_undo_joins(&attachment, viewOf(message));
        EXPECT_EQ(attachment.port.length, 0U) << hex(options);
    }
}

TEST_F(Attachment, OneLabelOnTwoVlansIsOneJack) {
    import("switch,switch-format,port,country\nsw,juniper,ge-0/0/1,CH");
    base_findings findings{};
    match_index *index = match_index_load("civic.db", nullptr, nullptr, &findings);
    const auto same = [&](const char *first, const char *second) {
        match_attachment a{};
        a.switch_id = base_bytes_of("sw");
        match_attachment b = a;
        a.port = base_bytes_of(first);
        b.port = base_bytes_of(second);
        return match_jack_same(&index->switches, &a, &b);
    };
    EXPECT_TRUE(same("ge-0/0/1.0:voice", "ge-0/0/1.0:data"));
    EXPECT_FALSE(same("ge-0/0/1.0:voice", "ge-0/0/11.0:voice"));
    match_index_free(index);
}
