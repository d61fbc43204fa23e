// SPDX-License-Identifier: MPL-2.0
// Identifiers as relays send them, and the note in a lease. The input is "switch|port".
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
    match_unmatched_note(unmatched, &match);
    match_unmatched_list(unmatched, &source, bind_as_suggested, &key);
    REQUIRE(match_by_port(&match, &source, &client) ==
            (attachment.port.length > 0 && attachment.port.length <= CONFIG_IDENTIFIER_MAX));
    REQUIRE(key.length == 0 || match_by_all_ranks(&match, &source, &client));
    match_explain(&reason, &match);
    match_unmatched_list(unmatched, &source, NULL, NULL);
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

    BASE_BUFFER(port, MATCH_NOTE_MAX);
    BASE_BUFFER(storage, MATCH_NOTE_BYTES_MAX);
    const match_grant grant = {1, sent.switch_id};
    match_note note;
    match_note_write_port(&port, &sent);
    match_note_read(&note, base_buffer_bytes(&port), base_bytes_of(""), grant, &storage);
    REQUIRE(!port.failed && match_note_same_jack(NULL, &note.attachment, &sent));
    storage.length = 0;
    match_note_read(&note, sent.switch_id, sent.port, grant, &storage);
    try_attachment(note.attachment);
    return 0;
}
