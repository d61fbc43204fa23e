// SPDX-License-Identifier: MPL-2.0
// The text of a lease's note.
#include <gtest/gtest.h>

extern "C" {
#include "match/note.h"
}

namespace {

const match_grant GRANT = {1700000000, base_bytes_of("holder")};

std::string grantText(const match_note &note) {
    BASE_BUFFER(text, MATCH_GRANT_MAX);
    match_note_write_grant(&text, &note, GRANT);
    return base_buffer_string(&text);
}

// Only its time and whether it is disputed outlast the call.
bool read(match_note &note, const std::string &text, match_grant grant = GRANT) {
    BASE_BUFFER(storage, MATCH_NOTE_BYTES_MAX);
    return match_note_read(&note, base_bytes_of("c0000201:7377:31"), base_bytes_of(text.c_str()),
                           grant, &storage);
}

} // namespace

TEST(Note, KeepsWhenThePortWasNamedEvenIfTheClockWentBack) {
    const std::string hash = grantText({{}, GRANT.time, false});
    for (const auto &[seen, is_disputed, ending] :
         std::vector<std::tuple<uint32_t, bool, std::string>>{{GRANT.time, false, ""},
                                                              {GRANT.time, true, ":00:disputed"},
                                                              {GRANT.time - 3600, false, ":0e10"},
                                                              {GRANT.time + 1, false, ":ffffffff"},
                                                              {0, true, ":6553f100:disputed"}}) {
        match_note note;
        EXPECT_EQ(grantText({{}, seen, is_disputed}), hash + ending);
        ASSERT_TRUE(read(note, hash + ending));
        EXPECT_EQ(note.seen, seen);
        EXPECT_EQ(note.is_disputed, is_disputed);
    }
}

TEST(Note, CountsForNoOtherGrantAndNotWhenDamaged) {
    const std::string hash = grantText({{}, GRANT.time, false});
    match_note note;
    EXPECT_FALSE(read(note, hash, {GRANT.time + 1, GRANT.owner}));
    EXPECT_FALSE(read(note, hash, {GRANT.time, base_bytes_of("another")}));
    for (const std::string &text :
         {std::string("?"), hash.substr(1), hash + "00", hash + ":x1", hash + ":0102030405"}) {
        EXPECT_FALSE(read(note, text)) << text;
        EXPECT_EQ(note.attachment.port.length, 0U);
    }
}
