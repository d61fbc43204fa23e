// SPDX-License-Identifier: MPL-2.0
#include "sheet/subnet_cell.h"

static bool read_address(base_bytes text, config_prefix *address) {
    base_findings quiet = {0};
    BASE_BUFFER(copy, CONFIG_PREFIX_TEXT_MAX);
    base_buffer_put(&copy, base_bytes_trim(text));
    return config_address_parse(base_buffer_string(&copy), address, "", BASE_NOWHERE, &quiet);
}

static config_prefix last_in(const config_prefix *address, unsigned bits) {
    config_prefix last = *address;
    for (unsigned bit = bits; bit < address->bits; bit++) {
        last.bytes[bit / 8] |= (uint8_t)(0x80U >> bit % 8);
    }
    return last;
}

// "24", "/24" or "255.255.255.0".
static bool read_mask(base_bytes text, uint32_t *bits) {
    config_prefix mask;
    if (!read_address(text, &mask)) {
        return base_bytes_number(base_bytes_after(text, text.length > 0 && text.data[0] == '/'),
                                 CONFIG_PREFIX_BITS_MAX, bits);
    }
    for (*bits = 0; *bits < mask.bits && (mask.bytes[*bits / 8] & 0x80U >> *bits % 8); ++*bits) {
    }
    const config_prefix ones = config_prefix_shorten(&mask, *bits);
    return memcmp(ones.bytes, mask.bytes, mask.size) == 0;
}

// The fewest prefixes that hold exactly these addresses.
static void cover(base_buffer *prefixes, config_prefix next, const config_prefix *last) {
    for (;;) {
        unsigned bits = 0;
        config_prefix prefix;
        config_prefix end;
        do {
            prefix = config_prefix_shorten(&next, bits);
            end = last_in(&next, bits++);
        } while (memcmp(prefix.bytes, next.bytes, next.size) != 0 ||
                 memcmp(end.bytes, last->bytes, next.size) > 0);
        config_prefix_format(prefixes, &prefix);
        base_buffer_byte(prefixes, '\0');
        if (memcmp(end.bytes, last->bytes, next.size) == 0) {
            return;
        }
        next = end;
        for (size_t i = next.size; ++next.bytes[--i] == 0;) {
        }
    }
}

static bool read_range(base_buffer *prefixes, const char *text, base_origin origin,
                       base_findings *findings) {
    base_bytes end = base_bytes_of(text);
    config_prefix first;
    config_prefix last;
    uint32_t byte;
    bool ok = read_address(base_bytes_take_until(&end, '-'), &first);
    if (ok && first.size == CONFIG_IPV4_SIZE &&
        base_bytes_number(base_bytes_trim(end), UINT8_MAX, &byte)) {
        last = first;
        last.bytes[CONFIG_IPV4_SIZE - 1] = (uint8_t)byte;
    } else {
        ok = ok && read_address(end, &last) && last.size == first.size;
    }
    if (!ok || memcmp(first.bytes, last.bytes, first.size) > 0) {
        return base_error(
            findings, origin,
            "subnet '%s' is no range; write the lower address first, as in 192.0.2.10-192.0.2.50",
            text);
    }
    cover(prefixes, first, &last);
    return true;
}

static bool read_one(base_buffer *prefixes, const char *text, const char *mask,
                     const sheet_options *options, base_origin origin, base_findings *findings) {
    if (strchr(text, '-')) {
        return read_range(prefixes, text, origin, findings);
    }
    const bool is_ipv6 = strchr(text, ':') != NULL;
    const char *slash = strchr(text, '/');
    uint32_t bits = options->prefix_length[is_ipv6];
    uint32_t own = 0;
    if (mask && !read_mask(base_bytes_of(mask), &bits)) {
        return base_error(findings, origin,
                          "the mask '%s' is none; write one such as 24 or 255.255.255.0", mask);
    }
    if (slash && !read_mask(base_bytes_of(slash + 1), &own)) {
        // The selector's own parser says what is wrong.
        base_buffer_put(prefixes, base_bytes_at(text, strlen(text) + 1));
        return true;
    }
    if (slash && mask && own != bits) {
        return base_error(findings, origin, "subnet '%s' has the mask '%s' too; keep the right one",
                          text, mask);
    }
    if (!slash && !mask && !options->has_prefix_length[is_ipv6]) {
        return base_error(
            findings, origin,
            "subnet '%s' has no mask; add one such as /%d, or give all such rows one with "
            "--prefix-length 24,64",
            text, is_ipv6 ? 64 : 24);
    }
    base_buffer_printf(prefixes, "%.*s/%u", (int)strcspn(text, "/"), text, slash ? own : bits);
    base_buffer_byte(prefixes, '\0');
    return true;
}

bool sheet_subnet_cell_read(base_buffer *prefixes, const char *text, const char *mask,
                            const sheet_options *options, base_origin origin,
                            base_findings *findings) {
    bool ok = true;
    while (ok && *text) {
        const size_t length = strcspn(text, ",;\r\n");
        BASE_BUFFER(item, SHEET_CELL_MAX);
        base_buffer_put(&item, base_bytes_trim(base_bytes_at(text, length)));
        ok = item.length == 0 ||
             read_one(prefixes, base_buffer_string(&item), mask, options, origin, findings);
        text += text[length] ? length + 1 : length;
    }
    return ok && (!prefixes->failed ||
                  base_error(findings, origin,
                             "the cell has too many subnets; put them into several rows"));
}
