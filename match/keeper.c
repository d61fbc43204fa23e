// SPDX-License-Identifier: MPL-2.0
#include "match/keeper.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <xxhash.h>

enum { LAST_USED_SLOTS = 4096 };

struct match_keeper {
    const config_parameters *parameters;
    match_reloader *reloader;
    match_pending *notes; // From messages that did not lock the lease.
    match_pending *uses;  // The times of uses that a lease, or a partner's copy of it, may lack.
    // A lease's time counts in whole seconds. For the order within one, each interface has a slot,
    // which it shares with others, for a hash of the lease that it used last.
    _Atomic uint64_t last_used[LAST_USED_SLOTS];
};

match_keeper *match_keeper_new(const config_parameters *parameters, match_reloader *reloader) {
    match_keeper *keeper = calloc(1, sizeof *keeper);
    if (!keeper || !(keeper->notes = match_pending_new()) ||
        !(keeper->uses = match_pending_new())) {
        match_keeper_free(keeper);
        return NULL;
    }
    keeper->parameters = parameters;
    keeper->reloader = reloader;
    return keeper;
}

bool match_keeper_needs_classes(const match_keeper *keeper) {
    return match_reloader_may_bind_classes(keeper->reloader) ||
           keeper->parameters->never_send_classes.length > 0;
}

static bool is_bound(const match_keeper *keeper, base_bytes name) {
    const match_source *source = match_reloader_acquire(keeper->reloader);
    const config_selector selector = {.scope = CONFIG_CLASS, .value = name};
    const bool found = source->find(source->context, &selector, &(match_entry){0});
    match_reloader_release(keeper->reloader);
    return found;
}

bool match_keeper_has_waiting(const match_keeper *keeper, const match_lease *lease) {
    BASE_BUFFER(text, MATCH_NOTE_TEXT_MAX);
    return match_pending_get(keeper->notes, lease, &text) != 0;
}

// The lease may have been granted since the note began to wait, as by an HA partner.
static bool outranks_lease(const match_holder *holder, const match_note *waiting, bool has_note) {
    const bool knows_time = has_note && !holder->stored.is_disputed;
    return waiting->seen >= (knows_time ? holder->stored.seen : holder->lease.grant.time);
}

// A noted class counts only while its test is the one that the client passed.
static void drop_changed_classes(const match_classes *classes, match_note *note) {
    const size_t count = classes ? note->class_count : 0;
    note->class_count = 0;
    for (size_t i = 0; i < count; i++) {
        const match_noted_class noted = note->classes[i];
        const uint32_t test = match_classes_find(classes, noted.name).test;
        if (noted.test == test || noted.test == MATCH_NOTE_ANY_TEST) {
            match_note_add_class(note, noted.name, test);
        }
    }
}

void match_keeper_recall(const match_keeper *keeper, match_holder *holder, const match_lease *lease,
                         const match_note_entries *entries, const match_classes *classes,
                         uint32_t now) {
    base_buffer text = base_buffer_over(holder->waiting_text, sizeof holder->waiting_text);
    holder->waiting = match_pending_get(keeper->notes, lease, &text);
    holder->lease = *lease;
    holder->classes = classes;
    holder->now = now;
    holder->has_news = false;
    match_note_clear(&holder->stored);
    match_note_clear(&holder->note);
    if (!entries || !keeper->parameters->remembers_ports || !match_lease_is_held(lease, now)) {
        return;
    }
    const bool has_note =
        match_note_read(&holder->stored, entries, lease->grant, holder->storage[0]);
    const match_note_entries waiting = {.text = base_buffer_bytes(&text)};
    const match_grant no_grant = {0};
    if (text.length == 0 ||
        !match_note_read(&holder->note, &waiting, no_grant, holder->storage[1]) ||
        !outranks_lease(holder, &holder->note, has_note)) {
        holder->note = holder->stored;
    }
    drop_changed_classes(classes, &holder->note);
}

// The option 82 in a direct message may be a snooping switch's, or the client's own invention.
// Returns whether it has moved the note to another jack.
static bool weigh_claim(const match_keeper *keeper, match_note *note, match_attachment claimed,
                        uint32_t now) {
    if (!match_attachment_names_jack(&claimed)) {
        return false;
    }
    const bool has_jack = match_attachment_names_jack(&note->attachment);
    // The client keeps its address, so it is still behind the same relay.
    if (has_jack && config_parameters_trust(keeper->parameters, &note->attachment.relay)) {
        claimed.relay = note->attachment.relay;
    }
    const bool is_same = match_jack_same(match_reloader_acquire(keeper->reloader)->switches,
                                         &note->attachment, &claimed);
    match_reloader_release(keeper->reloader);
    if (!is_same && !keeper->parameters->trusts_snooping) {
        note->is_disputed = has_jack;
        return false;
    }
    note->is_disputed = false;
    note->seen = now;
    if (!is_same) {
        match_note_set_attachment(note, &claimed);
    }
    return !is_same;
}

// What a message has shown anew.
typedef struct {
    bool client;
    bool port;
    bool relay;
    bool host;
    bool claims_no_jack;
} shown;

static bool is_outdated(const match_class *c, shown by_message) {
    if (!match_class_depends_on_way(c)) {
        return by_message.client || (c->reads_host && by_message.host);
    }
    return (c->reads_port && by_message.port) || (c->reads_relay && by_message.relay);
}

static bool is_proven(const match_class *c, shown by_message) {
    if (match_class_depends_on_way(c)) {
        return (!c->reads_port || by_message.port) && (!c->reads_relay || by_message.relay);
    }
    if (c->reads_host) {
        return by_message.host || (c->is_given && by_message.claims_no_jack);
    }
    return by_message.client;
}

static bool has_class(const match_message *message, base_bytes name) {
    for (size_t i = 0; i < message->class_count; i++) {
        if (base_bytes_equal(message->classes[i], name)) {
            return true;
        }
    }
    return false;
}

static void offer_class(const match_keeper *keeper, match_note *bound, match_note *others,
                        base_bytes name, const match_class *c) {
    if (is_bound(keeper, name)) {
        match_note_add_class(bound, name, c->test);
    } else if (c->is_defined || match_class_depends_on_way(c)) {
        match_note_add_class(others, name, c->test);
    }
}

// The bound classes have the first claim on the room in a note. The others may be bound later.
static void update_classes(const match_keeper *keeper, match_note *next, const match_holder *holder,
                           const match_message *message, shown by_message) {
    const match_note *last = &holder->note;
    match_note others;
    others.class_count = 0;
    next->class_count = 0;
    for (size_t i = 0; i < last->class_count; i++) {
        const base_bytes name = last->classes[i].name;
        const match_class c = match_classes_find(holder->classes, name);
        const bool is_confirmed = !match_class_depends_on_way(&c) && has_class(message, name);
        if (is_confirmed || !is_outdated(&c, by_message)) {
            offer_class(keeper, next, &others, name, &c);
        }
    }
    for (size_t i = 0; i < message->class_count; i++) {
        const match_class c = match_classes_find(holder->classes, message->classes[i]);
        if (is_proven(&c, by_message)) {
            offer_class(keeper, next, &others, message->classes[i], &c);
        }
    }
    for (size_t i = 0; i < others.class_count; i++) {
        match_note_add_class(next, others.classes[i].name, others.classes[i].test);
    }
}

static base_bytes mac_of(const match_holder *holder) {
    return holder->note.mac.length > 0 ? holder->note.mac : match_lease_mac(&holder->lease);
}

// Only a DHCPv6 relay can show a MAC that the lease does not have.
static base_bytes mac_to_note(const match_holder *holder, const match_message *message) {
    const bool keeps_noted = message->is_direct && holder->note.mac.length > 0;
    const base_bytes mac = keeps_noted ? holder->note.mac : message->mac;
    const bool is_needed = holder->lease.address.size == CONFIG_IPV6_SIZE &&
                           mac.length <= MATCH_NOTE_MAC_MAX &&
                           !base_bytes_equal(mac, match_lease_mac(&holder->lease));
    return is_needed ? mac : base_bytes_of("");
}

void match_keeper_see(const match_keeper *keeper, match_holder *holder,
                      const match_message *message) {
    match_note next = holder->note;
    // An INFORM or a Confirm often lacks the options that the client's own classes test.
    shown by_message = {.client = message->is_grant};
    if (message->is_direct) {
        by_message.port = weigh_claim(keeper, &next, message->attachment, holder->now);
        // A reservation that Kea does not find may be one by circuit-id.
        by_message.claims_no_jack = !match_attachment_names_jack(&message->attachment);
        by_message.host = by_message.port ||
                          (by_message.claims_no_jack && has_class(message, base_bytes_of("KNOWN")));
    } else {
        by_message.host = true;
        by_message.port = true;
        by_message.relay = true;
        match_note_set_attachment(&next, &message->attachment);
        next.seen = holder->now;
        next.is_disputed = false;
    }
    next.mac = mac_to_note(holder, message);
    if (holder->classes) {
        update_classes(keeper, &next, holder, message, by_message);
    }
    holder->has_news |= !match_note_same(&next, &holder->note);
    holder->note = next;
}

bool match_holder_may_have_sent(const match_holder *holder, const match_message *message) {
    const base_bytes mac = mac_of(holder);
    return mac.length == 0 || message->mac.length == 0 || base_bytes_equal(mac, message->mac);
}

void match_keeper_describe(const match_keeper *keeper, const match_holder *holder,
                           const match_message *message, match_client *client,
                           base_bytes classes[]) {
    const match_note *note = &holder->note;
    size_t count = 0;
    classes[count++] = base_bytes_of("ALL");
    for (size_t i = 0; i < note->class_count; i++) {
        const base_bytes name = note->classes[i].name;
        const match_class c = match_classes_find(holder->classes, name);
        if (!note->is_disputed || !(c.reads_port || c.reads_host)) {
            classes[count++] = name;
        }
    }
    for (size_t i = 0; message && i < message->class_count; i++) {
        const match_class c = match_classes_find(holder->classes, message->classes[i]);
        const bool withholds =
            config_names_include(&keeper->parameters->never_send_classes, message->classes[i]);
        if (!match_class_depends_on_way(&c) && (!c.reads_host || withholds)) {
            classes[count++] = message->classes[i];
        }
    }
    client->classes = classes;
    client->class_count = count;
    client->attachment = note->attachment;
    client->is_disputed = note->is_disputed;
    const int64_t seen = note->seen != 0 ? note->seen : 1;
    client->noted = message && !message->is_direct ? 0 : seen;
    client->mac = message && note->mac.length == 0 ? message->mac : mac_of(holder);
}

static uint64_t hash_of_interface(const match_lease *lease) {
    return XXH3_64bits_withSeed(lease->grant.owner.data, lease->grant.owner.length, lease->iaid);
}

static uint64_t hash_of_lease(const match_lease *lease, uint64_t interface) {
    return XXH3_64bits_withSeed(lease->address.bytes, lease->address.size, interface);
}

static void mark_used(match_keeper *keeper, const match_lease *lease) {
    const uint64_t interface = hash_of_interface(lease);
    atomic_store_explicit(&keeper->last_used[interface % LAST_USED_SLOTS],
                          hash_of_lease(lease, interface), memory_order_relaxed);
}

// 0 unless it may lack its latest use.
static uint32_t unrecorded_use(const match_keeper *keeper, const match_lease *lease) {
    uint32_t time = 0;
    BASE_BUFFER(value, sizeof time);
    if (match_pending_get(keeper->uses, lease, &value) != 0) {
        memcpy(&time, value.data, sizeof time);
    }
    return time;
}

void match_keeper_mark_unrecorded(match_keeper *keeper, const match_lease *lease, uint32_t time) {
    match_pending_set(keeper->uses, lease, MATCH_PENDING_ANY_SERIAL,
                      base_bytes_at(&time, sizeof time));
}

void match_keeper_mark_recorded(match_keeper *keeper, const match_lease *lease) {
    match_pending_set(keeper->uses, lease, MATCH_PENDING_ANY_SERIAL, base_bytes_of(""));
}

// A lease from Kea's cache keeps its old time, so the hook has it stored whenever another one has
// overtaken it.
static uint32_t time_of_use(const match_keeper *keeper, const match_lease *lease) {
    const uint32_t time = unrecorded_use(keeper, lease);
    return time > lease->grant.time ? time : lease->grant.time;
}

// Greater for a lease that was used later.
static uint64_t recency_of(const match_keeper *keeper, const match_lease *lease) {
    const uint64_t time = time_of_use(keeper, lease);
    const uint64_t interface = hash_of_interface(lease);
    const bool is_last_used =
        keeper->last_used[interface % LAST_USED_SLOTS] == hash_of_lease(lease, interface);
    return is_last_used ? 2 * time + 1 : 2 * time;
}

void match_keeper_find_latest(const match_keeper *keeper, const match_lease leases[], size_t count,
                              bool is_latest[]) {
    uint64_t latest = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t recency = recency_of(keeper, &leases[i]);
        if (recency > latest) {
            latest = recency;
            memset(is_latest, false, i);
        }
        is_latest[i] = recency == latest;
    }
}

// Whether another lease of the same interface seems to have been used as late as the holder's.
static bool is_overtaken(const match_keeper *keeper, const match_holder *holder,
                         const match_lease leases[], size_t count) {
    const match_lease *own = &holder->lease;
    for (const match_lease *other = leases; other < leases + count; other++) {
        const bool is_rival = other->iaid == own->iaid && !other->is_delegated &&
                              !own->is_delegated &&
                              !config_prefix_contains(&own->address, &other->address);
        if (is_rival && time_of_use(keeper, other) >= time_of_use(keeper, own)) {
            return true;
        }
    }
    return false;
}

// A waiting note is tied to its lease by the table, and not by a grant.
static void leave_waiting(match_keeper *keeper, const match_holder *holder, uint64_t serial) {
    BASE_BUFFER(text, MATCH_NOTE_TEXT_MAX);
    match_note_write(&text, &holder->note, (match_grant){0});
    match_pending_set(keeper->notes, &holder->lease, serial, base_buffer_bytes(&text));
}

void match_keeper_write(match_keeper *keeper, const match_holder *holder, uint32_t granted,
                        base_buffer *text) {
    const match_lease *lease = &holder->lease;
    if (!match_note_is_empty(&holder->note)) {
        match_note_write(text, &holder->note, (match_grant){granted, lease->grant.owner});
    }
    mark_used(keeper, lease);
    if (holder->waiting == 0) {
        return;
    }
    // Kea has yet to store the lease, and may not. So the entry goes only once the lease has shown
    // that it has the same.
    if (match_note_same(&holder->note, &holder->stored)) {
        match_pending_set(keeper->notes, lease, holder->waiting, base_bytes_of(""));
    } else {
        leave_waiting(keeper, holder, holder->waiting);
    }
}

bool match_keeper_must_store(const match_keeper *keeper, const match_holder *holder,
                             const match_lease leases[], size_t count) {
    // A note from before a repair may no longer be believed.
    const bool is_renewed = holder->note.seen > holder->stored.seen &&
                            holder->stored.seen < match_reloader_last_repair(keeper->reloader);
    return !match_note_same(&holder->note, &holder->stored) || is_renewed ||
           unrecorded_use(keeper, &holder->lease) != 0 ||
           is_overtaken(keeper, holder, leases, count);
}

void match_keeper_defer(match_keeper *keeper, const match_holder *holder) {
    if (holder->has_news) {
        leave_waiting(keeper, holder, MATCH_PENDING_ANY_SERIAL);
    }
    match_keeper_mark_unrecorded(keeper, &holder->lease, holder->now);
    mark_used(keeper, &holder->lease);
}

void match_keeper_free(match_keeper *keeper) {
    if (keeper) {
        match_pending_free(keeper->notes);
        match_pending_free(keeper->uses);
        free(keeper);
    }
}
