// SPDX-License-Identifier: MPL-2.0
#include "held/line.h"

#include "base/clock.h"
#include "config/kea/control.h"
#include "config/parameters.h"

#include <arpa/inet.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/socket.h>

// The time from one command for devices to the next. In a rush, many questions thus share a
// command, and Kea is free for DHCP in between.
enum { PAUSE_MILLISECONDS = 7 };

static void add_hex(json_t *arguments, const char *name, const held_identifier *value) {
    BASE_BUFFER(text, 2 + 2 * CONFIG_IDENTIFIER_MAX);
    base_buffer_text(&text, "0x");
    base_buffer_hex(&text, held_identifier_bytes(value));
    if (value->length > 0) {
        json_object_set_new(arguments, name, json_string(base_buffer_string(&text)));
    }
}

// NULL if the subject is no address.
static json_t *address_of(const held_question *question) {
    const base_bytes subject = held_identifier_bytes(&question->subject);
    if (subject.length != CONFIG_IPV4_SIZE && subject.length != CONFIG_IPV6_SIZE) {
        return NULL;
    }
    const config_prefix address = config_prefix_of(subject);
    BASE_BUFFER(text, CONFIG_PREFIX_TEXT_MAX);
    config_address_format(&text, &address);
    return json_string(base_buffer_string(&text));
}

// `found` is NULL after an error.
static void answer(const held_line *line, uint32_t id, json_t *found, const char *error) {
    json_t *whole = found ? json_pack("{s:I, s:O}", "id", (json_int_t)id, "arguments", found)
                          : json_pack("{s:I, s:s}", "id", (json_int_t)id, "error", error);
    char *text = json_dumps(whole, JSON_COMPACT);
    if (text) {
        send(line->channel, text, strlen(text), MSG_NOSIGNAL);
    }
    free(text);
    json_decref(whole);
}

// Takes over `arguments`.
static json_t *ask(const held_line *line, const char *command, json_t *arguments, int64_t deadline,
                   base_first_error *error) {
    const int64_t left = MIN(deadline - base_clock_milliseconds(), HELD_PATIENCE_MILLISECONDS);
    json_t *found = config_kea_ask(line->socket, command, arguments, (int)MAX(left, 1),
                                   base_first_error_start(error));
    json_decref(arguments);
    return found;
}

static json_t *client_of(const held_identifier *subject) {
    BASE_BUFFER(text, 2 * CONFIG_IDENTIFIER_MAX + 16);
    uint32_t iaid;
    memcpy(&iaid, subject->bytes, sizeof iaid);
    base_buffer_hex(&text, base_bytes_after(held_identifier_bytes(subject), HELD_IAID_SIZE));
    base_buffer_printf(&text, "/%u", ntohl(iaid));
    return json_string(base_buffer_string(&text));
}

static json_t *client4_of(const held_identifier *subject) {
    BASE_BUFFER(text, 2 * CONFIG_IDENTIFIER_MAX + 16);
    for (size_t i = 0; i < subject->length; i++) {
        base_buffer_printf(&text, "%s%02x", i == CONFIG_MAC_SIZE ? "." : "", subject->bytes[i]);
    }
    return json_string(base_buffer_string(&text));
}

// NULL for what the server's own code never asks.
static json_t *arguments_of(const held_question *question) {
    json_t *arguments = NULL;
    json_t *relay = question->kind == HELD_BY_PORT ? address_of(question) : NULL;
    if (relay) {
        arguments = json_pack("{s:O, s:o}", "address", relay, "relay", relay);
        add_hex(arguments, "port", &question->port);
        add_hex(arguments, "switch", &question->switch_id);
    } else if (question->kind == HELD_BY_MAC) {
        arguments = json_object();
        add_hex(arguments, "mac", &question->subject);
    } else if (question->kind == HELD_BY_DUID) {
        arguments = json_pack("{s:o}", "client", client_of(&question->subject));
    } else if (question->kind == HELD_BY_CLIENT4) {
        arguments = json_pack("{s:o}", "client", client4_of(&question->subject));
    } else if (question->kind == HELD_BY_SUBNET) {
        arguments = json_pack("{s:o}", "address", address_of(question));
    }
    return arguments;
}

static void ask_alone(const held_line *line, const held_question *question) {
    json_t *arguments = arguments_of(question);
    if (!arguments) {
        return;
    }
    base_first_error error;
    json_t *found = ask(line, held_is_lookup(question) ? "civic-lookup" : "civic-locate", arguments,
                        question->deadline, &error);
    answer(line, question->id, found, error.message);
    json_decref(found);
}

// Questions by address, for one command, and the one of another kind that came after them.
typedef struct {
    json_t *addresses;
    uint32_t ids[CONFIG_LOCATE_MAX];
    int64_t deadline; // The latest.
    bool has_other;
    held_question other;
} batch;

static void ask_together(const held_line *line, const batch *b) {
    base_first_error error;
    json_t *found =
        ask(line, "civic-locate", json_pack("{s:O}", "address", b->addresses), b->deadline, &error);
    for (size_t i = 0; i < json_array_size(b->addresses); i++) {
        answer(line, b->ids[i], json_array_get(json_object_get(found, "clients"), i),
               found ? "Kea's answer lacks the client; upgrade the hook" : error.message);
    }
    json_decref(found);
}

// Waits for a question, and takes those behind it too, up to one that must be asked alone. False
// once the channel has ended.
static bool gather(const held_line *line, batch *b) {
    held_question question;
    for (size_t count = 0; count < CONFIG_LOCATE_MAX && !b->has_other;
         count = json_array_size(b->addresses)) {
        if (recv(line->channel, &question, sizeof question,
                 MSG_TRUNC | (count > 0 ? MSG_DONTWAIT : 0)) != sizeof question) {
            return count > 0;
        }
        if (question.deadline <= base_clock_milliseconds()) {
            continue;
        }
        if (question.kind != HELD_BY_ADDRESS) {
            b->other = question;
            b->has_other = true;
        } else if (json_array_append_new(b->addresses, address_of(&question)) == 0) {
            b->ids[count] = question.id;
            b->deadline = question.deadline > b->deadline ? question.deadline : b->deadline;
        }
    }
    return true;
}

static void *serve(void *context) {
    const held_line *line = context;
    for (bool is_open = true; is_open;) {
        batch b = {.addresses = json_array()};
        is_open = gather(line, &b);
        if (json_array_size(b.addresses) > 0) {
            ask_together(line, &b);
        }
        if (b.has_other) {
            ask_alone(line, &b.other);
        }
        json_decref(b.addresses);
        if (line->lane == HELD_DEVICES) {
            poll(NULL, 0, PAUSE_MILLISECONDS);
        }
    }
    return NULL;
}

bool held_line_start(held_line *line) {
    pthread_t thread;
    return pthread_create(&thread, NULL, serve, line) == 0 && pthread_detach(thread) == 0;
}
