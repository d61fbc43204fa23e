// SPDX-License-Identifier: MPL-2.0
#include "base/tool/html.h"

void base_html_escape(base_buffer *out, base_bytes text) {
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] && strchr("<>&\"'", text.data[i])) {
            base_buffer_printf(out, "&#%d;", text.data[i]);
        } else {
            base_buffer_byte(out, text.data[i]);
        }
    }
}

void base_html_put(base_buffer *out, const char *markup, const char *text,
                   const char *more_markup) {
    base_buffer_text(out, markup);
    base_html_escape(out, base_bytes_of(text));
    base_buffer_text(out, more_markup);
}
