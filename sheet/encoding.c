// SPDX-License-Identifier: MPL-2.0
#include "sheet/encoding.h"

#include "base/file/input.h"
#include "base/text.h"

// Whether some character is valid UTF-8 of several bytes, which Windows-1252 text hardly ever has.
static bool has_utf8(base_bytes content) {
    while (content.length > 0) {
        const size_t valid = base_text_valid_length(content);
        if (!base_text_is_ascii(base_bytes_at(content.data, valid))) {
            return true;
        }
        content = base_bytes_after(content, valid + 1);
    }
    return false;
}

bool sheet_to_utf8(base_bytes *content, base_buffer *storage, const char *file,
                   const char *encoding, base_findings *findings) {
    const char *marked = base_input_take_mark(content);
    if (marked || encoding) {
        return base_input_convert(content, marked ? marked : encoding, storage, file, findings);
    }
    const size_t valid = base_text_valid_length(*content);
    if (valid == content->length) {
        return base_input_convert(content, "UTF-8", storage, file, findings);
    }
    const base_origin origin = base_origin_in(file, base_input_line_at(*content, valid));
    if (has_utf8(*content)) {
        return base_error(findings, origin,
                          "this line is not UTF-8, but other text in the file is; type it again, "
                          "or name the file's encoding with --encoding");
    }
    base_warning(findings, origin,
                 "the file is not UTF-8, so Windows-1252 is assumed; check the accented letters, "
                 "or name the encoding with --encoding");
    return base_input_convert(content, "Windows-1252", storage, file, findings);
}
