// SPDX-License-Identifier: MPL-2.0
#include "base/file/input.h"

#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK = 64 * 1024 };

// Returns 0 or an errno, EFBIG past the limit.
static int read_all(int fd, size_t limit, base_buffer *content) {
    struct stat status;
    if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && (size_t)status.st_size > limit) {
        return EFBIG;
    }
    uint8_t chunk[CHUNK];
    for (ssize_t count; (count = read(fd, chunk, sizeof chunk)) != 0;) {
        if (count < 0) {
            return errno;
        }
        base_buffer_put(content, base_bytes_at(chunk, (size_t)count));
        if (content->failed || content->length > limit) {
            return content->failed ? ENOMEM : EFBIG;
        }
    }
    return 0;
}

bool base_input_read(const char *path, size_t limit, base_buffer *content,
                     base_findings *findings) {
    const int fd = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    const int error = fd < 0 ? errno : read_all(fd, limit, content);
    if (fd >= 0) {
        close(fd);
    }
    if (error == EFBIG) {
        return base_error(findings, base_origin_in(path, 0),
                          "the file is larger than the limit of %zu bytes; check that it is the "
                          "right one, or split it",
                          limit);
    }
    return error == 0 ||
           base_error(findings, base_origin_in(path, 0),
                      "cannot read the file: %s; check its path and permissions", strerror(error));
}

const char *base_input_take_mark(base_bytes *content) {
    static const struct {
        const char *bytes;
        size_t length;
        const char *encoding;
    } marks[] = {
        {"\xef\xbb\xbf", 3, "UTF-8"},    {"\xff\xfe\0\0", 4, "UTF-32LE"},
        {"\0\0\xfe\xff", 4, "UTF-32BE"}, {"\xff\xfe", 2, "UTF-16LE"},
        {"\xfe\xff", 2, "UTF-16BE"},
    };
    for (size_t i = 0; i < BASE_COUNT(marks); i++) {
        const base_bytes mark = base_bytes_at(marks[i].bytes, marks[i].length);
        if (base_bytes_start_with(*content, mark)) {
            // A tool that does not know the mark keeps it and adds another.
            while (base_bytes_start_with(*content, mark)) {
                *content = base_bytes_after(*content, mark.length);
            }
            return marks[i].encoding;
        }
    }
    const uint8_t *first = content->data;
    if (content->length >= 4 && !first[0] != !first[1] && !first[0] == !first[2] &&
        !first[1] == !first[3]) {
        return first[0] ? "UTF-16LE" : "UTF-16BE";
    }
    return NULL;
}

bool base_input_is_markup(base_bytes content) {
    base_input_take_mark(&content);
    for (size_t i = 0; i < content.length; i++) {
        if (content.data[i] > ' ') {
            return content.data[i] == '<';
        }
    }
    return false;
}

uint32_t base_input_line_at(base_bytes content, size_t offset) {
    uint32_t line = 1;
    for (size_t i = 0; i < offset && i < content.length; i++) {
        const bool starts_crlf = i + 1 < content.length && content.data[i + 1] == '\n';
        line += content.data[i] == '\n' || (content.data[i] == '\r' && !starts_crlf);
    }
    return line;
}

bool base_input_names_utf8(const char *encoding) {
    return strcasecmp(encoding, "UTF-8") == 0 || strcasecmp(encoding, "UTF8") == 0;
}

// Converts as far as it can and returns whether that was all.
static bool convert(iconv_t converter, base_bytes from, base_buffer *to) {
    char *in = (char *)from.data;
    size_t in_left = from.length;
    for (bool flushed = false; !flushed;) {
        char chunk[CHUNK];
        char *out = chunk;
        size_t out_left = sizeof chunk;
        flushed = in_left == 0;
        const bool stuck =
            iconv(converter, flushed ? NULL : &in, &in_left, &out, &out_left) == (size_t)-1 &&
            errno != E2BIG;
        base_buffer_put(to, base_bytes_at(chunk, sizeof chunk - out_left));
        if (stuck) {
            return false;
        }
    }
    return true;
}

bool base_input_convert(base_bytes *content, const char *encoding, base_buffer *storage,
                        const char *file, base_findings *findings) {
    bool whole = true;
    if (!base_input_names_utf8(encoding)) {
        // To iconv, a name without a letter means the locale's encoding. A slash would pass it
        // options, such as one that drops what it cannot read.
        const bool is_name = isalnum((unsigned char)encoding[0]) && !strchr(encoding, '/');
        iconv_t converter = is_name ? iconv_open("UTF-8", encoding) : NULL;
        if (!is_name || (intptr_t)converter == -1) {
            return base_error(findings, base_origin_in(file, 1),
                              "the encoding '%s' is unknown; save the file as UTF-8", encoding);
        }
        whole = convert(converter, *content, storage);
        iconv_close(converter);
        if (storage->failed) {
            return base_out_of_memory(findings);
        }
        *content = base_buffer_bytes(storage);
    }
    const size_t valid = base_text_valid_length(*content);
    if (!whole || valid < content->length) {
        return base_error(
            findings, base_origin_in(file, base_input_line_at(*content, valid)),
            "this line is not valid %s, the encoding that is declared or expected; save the "
            "file as UTF-8, or correct the declaration",
            encoding);
    }
    const uint8_t *nul = content->length > 0 ? memchr(content->data, 0, content->length) : NULL;
    return !nul ||
           base_error(
               findings,
               base_origin_in(file, base_input_line_at(*content, (size_t)(nul - content->data))),
               "this line has a NUL control character; the file is damaged or not text, so save it "
               "again");
}

bool base_input_as_text(base_bytes *content, base_buffer *storage, const char *file,
                        base_findings *findings) {
    const char *marked = base_input_take_mark(content);
    return base_input_convert(content, marked ? marked : "UTF-8", storage, file, findings);
}
