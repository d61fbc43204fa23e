// SPDX-License-Identifier: MPL-2.0
#include "civic/hex/option_text.h"

#include "civic/payload.h"

#include <ctype.h>
#include <stdlib.h>

typedef struct {
    base_buffer bytes;
    base_origin origin;
    base_findings *findings;
} dump;

// Reads words of hex digits. A word of one digit is a byte whose zero dhclient dropped.
static bool read_words(dump *d, const char *text) {
    static const char separators[] = " \t\r\n:,;\"'{}\\";
    while (*(text += strspn(text, separators))) {
        const base_bytes word = base_bytes_at(text, strcspn(text, separators));
        const size_t marker = strncasecmp(text, "0x", 2) == 0 ? 2 : text[0] == 'x';
        const base_bytes digits = base_bytes_after(word, marker);
        const uint8_t padded[] = {'0', digits.data[0]};
        if (digits.length == 0 ||
            !base_buffer_unhex(&d->bytes, digits.length == 1 ? base_bytes_at(padded, 2) : digits)) {
            return base_error(
                d->findings, d->origin,
                "'%.*s' is not whole bytes in hex; give the option as in 025553 or 2:55:53",
                (int)(word.length < 40 ? word.length : 40), text);
        }
        text += word.length;
    }
    return true;
}

// "type=099, len=045: 02:55:53", or for option 36 "...: 2 (uint8) 21843 (uint16) 0102 (binary)".
static bool read_kea_line(dump *d, char *line) {
    char *data = strchr(line, ':');
    const unsigned long type = strtoul(line + strlen("type="), NULL, 10);
    if (!data || (type != CIVIC_OPTION4 && type != CIVIC_OPTION6)) {
        return true;
    }
    static const char *const numbers[] = {" (uint8)", " (uint16)"};
    data++;
    for (size_t i = 0; i < BASE_COUNT(numbers) && strstr(data, numbers[i]); i++) {
        const unsigned long number = strtoul(data, NULL, 10);
        const uint8_t bytes[] = {(uint8_t)(number >> 8), (uint8_t)number};
        base_buffer_put(&d->bytes, base_bytes_after(base_bytes_at(bytes, 2), 1 - i));
        data = strstr(data, numbers[i]) + strlen(numbers[i]);
    }
    data[strcspn(data, "(")] = '\0';
    return read_words(d, data);
}

// Wireshark's "0010   02 55 53   .US": an offset, up to 16 bytes, and those again as text.
static char *strip_dump_line(char *line) {
    enum { OFFSET_DIGITS = 4, BYTES_WIDTH = 16 * 3 + 1 };
    if (strspn(line, "0123456789abcdefABCDEF") != OFFSET_DIGITS || line[OFFSET_DIGITS - 1] != '0' ||
        strncmp(line + OFFSET_DIGITS, "  ", 2) != 0) {
        return line;
    }
    line += OFFSET_DIGITS + strspn(line + OFFSET_DIGITS, " ");
    line[strnlen(line, BYTES_WIDTH)] = '\0';
    char *gap = strstr(line, "   ");
    if (gap) {
        *gap = '\0';
    }
    return line;
}

static bool read_line(dump *d, char *line) {
    line += strspn(line, " \t");
    if (strncmp(line, "type=", strlen("type=")) == 0) {
        return read_kea_line(d, line);
    }
    line = strip_dump_line(line);
    // dhclient names the option in its lease file and in its script's environment.
    char *name = strstr(line, "civic");
    if (name) {
        return read_words(d, name + strcspn(name, " =") + (strpbrk(name, " =") != NULL));
    }
    // perfdhcp's -o takes the option's code in decimal and a comma.
    if (d->bytes.length == 0 && (strncmp(line, "99,", 3) == 0 || strncmp(line, "36,", 3) == 0)) {
        return read_words(d, line + 3);
    }
    return read_words(d, line);
}

// No payload starts like an option header: `what` is at most 2, and a country is letters.
static bool strip_headers(dump *d, base_buffer *payload) {
    base_bytes rest = base_buffer_bytes(&d->bytes);
    const uint8_t option6[] = {0, CIVIC_OPTION6};
    base_bytes header;
    if (rest.length > 3 && rest.data[0] == rest.length - 1 && rest.data[1] <= CIVIC_WHAT_CLIENT &&
        isalpha(rest.data[2])) {
        // LLDP-MED puts the length first.
        rest = base_bytes_after(rest, 1);
    } else if (base_bytes_start_with(rest, base_bytes_at(option6, sizeof option6)) &&
               base_bytes_take(&rest, 4, &header)) {
        const size_t length = (size_t)header.data[2] << 8 | header.data[3];
        if (length != rest.length) {
            return base_error(d->findings, d->origin,
                              "option 36 says %zu bytes but has %zu; give the whole option, alone",
                              length, rest.length);
        }
    } else if (rest.length > 0 && rest.data[0] == CIVIC_OPTION4) {
        uint8_t code;
        base_bytes piece;
        while (rest.length > 0 && !(rest.length == 1 && rest.data[0] == UINT8_MAX)) {
            if (!base_bytes_take_tlv(&rest, &code, &piece) || code != CIVIC_OPTION4) {
                return base_error(d->findings, d->origin,
                                  "option 99 is truncated or followed by other bytes; give all "
                                  "its pieces, alone");
            }
            base_buffer_put(payload, piece);
        }
        return true;
    }
    base_buffer_put(payload, rest);
    return true;
}

bool civic_option_text_read(const char *text, base_buffer *payload, base_origin origin,
                            base_findings *findings) {
    dump d = {.origin = origin, .findings = findings};
    char *copy = strdup(text);
    char *rest = copy;
    bool ok = true;
    for (char *line; ok && (line = strsep(&rest, "\n"));) {
        ok = read_line(&d, line);
    }
    ok = ok && strip_headers(&d, payload);
    if (!copy || d.bytes.failed || payload->failed) {
        ok = base_out_of_memory(findings);
    }
    free(copy);
    base_buffer_free(&d.bytes);
    return ok;
}
