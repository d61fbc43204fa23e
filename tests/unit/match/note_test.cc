// SPDX-License-Identifier: MPL-2.0
// The text of a lease's note.
#include <gtest/gtest.h>
#include <random>

extern "C" {
#include "match/note.h"
}

namespace {

const match_grant GRANT = {1700000000, base_bytes_of("holder")};

base_bytes bytesOf(const std::string &text) {
    return base_bytes_at(text.data(), text.size());
}

std::string textOf(const match_note &note) {
    BASE_BUFFER(text, MATCH_NOTE_TEXT_MAX);
    match_note_write(&text, &note, GRANT);
    EXPECT_FALSE(text.failed);
    return base_buffer_string(&text);
}

class Note : public testing::Test {
protected:
    bool read(const std::string &text, match_grant grant = GRANT) {
        text_ = text;
        match_note_entries entries{};
        entries.text = bytesOf(text_);
        return match_note_read(&note, &entries, grant, storage_);
    }

    bool readOld(const std::string &grant_text, match_grant grant = GRANT) {
        match_note_entries entries{};
        entries.old_port = base_bytes_of("c0000201:7377:31");
        entries.old_grant = bytesOf(grant_text);
        return match_note_read(&note, &entries, grant, storage_);
    }

    match_note note{};
    const std::string hash = textOf(note).substr(0, 8);

private:
    std::string text_;
    uint8_t storage_[MATCH_NOTE_STORAGE_SIZE];
};

} // namespace

TEST_F(Note, KeepsWhenThePortWasNamedEvenIfTheClockWentBack) {
    const std::vector<std::tuple<uint32_t, bool, std::string, std::string>> cases = {
        {GRANT.time, false, "", ""},
        {GRANT.time, true, " d#00", ":00:disputed"},
        {GRANT.time - 3600, false, " a#0e10", ":0e10"},
        {GRANT.time + 1, false, " a#ffffffff", ":ffffffff"},
        {0, true, " d#6553f100", ":6553f100:disputed"}};
    for (const auto &[seen, is_disputed, ending, old_ending] : cases) {
        match_note written{};
        written.seen = seen;
        written.is_disputed = is_disputed;
        EXPECT_EQ(textOf(written), hash + ending);
        for (const bool is_old : {false, true}) {
            ASSERT_TRUE(is_old ? readOld(hash + old_ending) : read(hash + ending));
            EXPECT_EQ(note.seen, seen);
            EXPECT_EQ(note.is_disputed, is_disputed);
        }
    }
}

TEST_F(Note, CountsForNoOtherGrantAndNotWhenDamaged) {
    const std::string whole = hash + " r#c0000201 p=1";
    ASSERT_TRUE(read(whole));
    for (const match_grant other :
         {match_grant{GRANT.time + 1, GRANT.owner}, {GRANT.time, base_bytes_of("another")}}) {
        EXPECT_FALSE(read(whole, other));
        EXPECT_FALSE(readOld(hash, other));
    }
    for (const std::string &text :
         {std::string("?"), hash.substr(1), hash + "00", hash + ":x1", hash + ":0102030405"}) {
        EXPECT_FALSE(readOld(text)) << text;
        EXPECT_EQ(note.attachment.port.length, 0U);
    }
    for (const char *ending :
         {" p", " p:1", " p#3", " z=1", " r#c0", " a#0102030405", " t#", "  p=1"}) {
        EXPECT_FALSE(read(whole + ending)) << ending;
        EXPECT_EQ(note.attachment.port.length, 0U);
    }
    EXPECT_FALSE(read(hash + " p=1")) << "it names no relay";
    EXPECT_FALSE(read(""));
}

TEST_F(Note, OfAnyBytesIsShortAndPrintableAndReadsBack) {
    std::mt19937 random(1);
    for (int round = 0; round < 500; round++) {
        // Every third round has the most that there can be.
        const auto make = [&](size_t most) {
            std::string bytes(round % 3 == 0 ? most : random() % (most + 1), '\0');
            for (char &byte : bytes) {
                byte = static_cast<char>(round % 2 == 0 ? random() : '0' + random() % 45);
            }
            return bytes;
        };
        const std::string port = make(255);
        const std::string remote_id = make(259);
        const std::string mac = make(MATCH_NOTE_MAC_MAX);
        match_attachment attachment{};
        attachment.relay = config_prefix_of(bytesOf(std::string(16, '\x20')));
        attachment.relay_is_behind = random() % 2 == 0;
        attachment.port = bytesOf(port);
        match_attachment_set_remote_id6(&attachment, bytesOf(remote_id));
        match_note written{};
        match_note_set_attachment(&written, &attachment);
        written.mac = bytesOf(mac);
        std::vector<std::string> names(40);
        for (std::string &name : names) {
            name = make(25);
            match_note_add_class(&written, bytesOf(name), random());
        }
        const std::string text = textOf(written);
        for (const char c : text) {
            ASSERT_TRUE(c >= ' ' && c <= '~' && !strchr("\"\\,&'", c)) << text;
        }
        ASSERT_TRUE(read(text)) << text;
        ASSERT_TRUE(match_note_same(&note, &written)) << text;
    }
}
