// SPDX-License-Identifier: MPL-2.0
// Identifiers as relays send them, and the note in a lease. The input is "switch|port".
#include "base/text.h"
#include "match/note.h"
#include "match/unmatched.h"
#include "tests/fuzz/target.h"

// A source with one binding, or none while its key is empty.
static bool find(void *key, const config_selector *selector, match_entry *entry) {
    *entry = (match_entry){0};
    uint8_t storage[CONFIG_SELECTOR_KEY_MAX];
    const base_bytes wanted = config_selector_key(selector, storage);
    return wanted.length > 0 && base_bytes_equal(wanted, base_buffer_bytes(key));
}

static void bind_as_suggested(void *key, const match_sighting *sighting) {
    BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX);
    uint8_t storage[CONFIG_SELECTOR_KEY_MAX];
    config_selector_format(&text, &sighting->selector);
    REQUIRE(!text.failed);
    base_buffer_put(key, config_selector_key(&sighting->selector, storage));
}

// Binding what civic-unmatched suggests must make the client match.
static void try_attachment(match_attachment attachment) {
    static match_unmatched *unmatched;
    unmatched = unmatched ? unmatched : match_unmatched_new();
    BASE_BUFFER(key, CONFIG_SELECTOR_KEY_MAX);
    BASE_BUFFER(reason, MATCH_EXPLANATION_MAX);
    const match_source source = {.find = find, .context = &key};
    match_client client = {.attachment = attachment};
    match_result match;
    REQUIRE(!match_by_port(&match, &source, &client));
    match_unmatched_record(unmatched, &match);
    match_unmatched_list(unmatched, &source, bind_as_suggested, &key);
    REQUIRE(match_by_port(&match, &source, &client) ==
            (attachment.port.length > 0 && attachment.port.length <= CONFIG_IDENTIFIER_MAX));
    REQUIRE(key.length == 0 || match_by_all_ranks(&match, &source, &client));
    match_explain(&reason, &match);
    match_unmatched_list(unmatched, &source, NULL, NULL);
}

// A note must read back as it was written, and any text must be safe to read.
static void try_note(const match_attachment *sent, base_bytes input) {
    const match_grant grant = {1, base_bytes_of("holder")};
    uint8_t storage[MATCH_NOTE_STORAGE_SIZE];
    BASE_BUFFER(text, MATCH_NOTE_TEXT_MAX);
    match_note written = {0};
    match_note read;
    match_note_set_attachment(&written, sent);
    for (base_bytes names = input; names.length > 0;) {
        match_note_add_class(&written, base_bytes_take_until(&names, ','), UINT32_MAX);
    }
    match_note_write(&text, &written, grant);
    REQUIRE(!text.failed && base_text_is_ascii(base_buffer_bytes(&text)) &&
            base_text_is_printable(base_buffer_bytes(&text)));
    match_note_entries entries = {.text = base_buffer_bytes(&text)};
    REQUIRE(match_note_read(&read, &entries, grant, storage) && match_note_same(&read, &written));

    text.length = 2 * sizeof(uint32_t); // The grant's hash.
    base_buffer_put(&text, input);
    entries.text = base_buffer_bytes(&text);
    match_note_read(&read, &entries, grant, storage);
    try_attachment(read.attachment);
    entries = (match_note_entries){.old_port = sent->switch_id, .old_grant = sent->port};
    match_note_read(&read, &entries, grant, storage);
    try_attachment(read.attachment);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const base_bytes input = base_bytes_at(data, size);
    match_attachment sent = {.relay = {CONFIG_IPV4_SIZE, 32, {192, 0, 2, 1}}, .port = input};
    sent.switch_id = base_bytes_take_until(&sent.port, '|');
    try_attachment(sent);
    const match_relay_layer layers[] = {{.remote_id = sent.port},
                                        {.interface_id = sent.port, .remote_id = sent.switch_id}};
    try_attachment(match_attachment_from_layers(layers, 2));
    try_attachment(match_attachment_from_layers(layers + 1, 1));
    REQUIRE(match_attachment_mac6(sent.switch_id, sent.port).length <= size);

    try_note(&sent, input);

    // As the options of a DHCPv4 message.
    base_buffer message = {0};
    base_buffer_printf(&message, "%240s", "");
    base_buffer_put(&message, input);
    match_attachment_undo_joins(&sent, base_buffer_bytes(&message));
    REQUIRE(sent.port.length + sent.switch_id.length <= size);
    base_buffer_free(&message);
    return 0;
}
