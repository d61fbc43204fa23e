// SPDX-License-Identifier: MPL-2.0
#include "held/server/uri.h"

#include "base/file/json.h"
#include "base/tool/times.h"
#include "held/server/kea.h"
#include "held/server/route.h"

#include <arpa/inet.h>
#include <gnutls/crypto.h>
#include <xxhash.h>

// SIV stays safe even if a random nonce repeats, so there is no limit on the URIs under one key.
#define CIPHER GNUTLS_CIPHER_AES_128_SIV

// The content is padded to whole blocks, and every usual device fits into one.
enum { NONCE_SIZE = 16, TAG_SIZE = 16, BLOCK = 32 };

typedef struct {
    uint32_t lease; // Both are big-endian, since an HA partner may be another kind of machine.
    uint32_t expires;
    uint8_t kind;
    held_identifier subject;
    uint8_t padding[BLOCK];
} content;

enum { SEALED_MAX = NONCE_SIZE + TAG_SIZE + sizeof(content) };

static const char purpose[] = "kea-civic location URI 2";
static const char vague_purpose[] = "kea-civic location URI 1";

static uint32_t lease_in(const json_t *answer) {
    const char *address = base_json_text(answer, "ip", "");
    return (uint32_t)XXH3_64bits(address, strlen(address));
}

// An identity is "MAC.HASH", or "DUID/IAID".
static bool read_identity(held_reference *reference, base_bytes rest) {
    const bool has_duid = memchr(rest.data, '/', rest.length) != NULL;
    const base_bytes owner = base_bytes_take_until(&rest, has_duid ? '/' : '.');
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    uint32_t iaid = 0;
    bool ok;
    if (has_duid) {
        ok = base_bytes_number(rest, UINT32_MAX, &iaid);
        iaid = htonl(iaid);
        base_buffer_put(&bytes, base_bytes_at(&iaid, sizeof iaid));
        ok = ok && base_buffer_unhex(&bytes, owner);
    } else {
        ok = base_buffer_unhex(&bytes, owner) && bytes.length == CONFIG_MAC_SIZE &&
             (rest.length == 0 || base_buffer_unhex(&bytes, rest));
    }
    reference->kind = has_duid ? HELD_BY_DUID : HELD_BY_CLIENT4;
    reference->subject.length = (uint8_t)bytes.length;
    memcpy(reference->subject.bytes, bytes.data, bytes.length);
    return ok && !bytes.failed;
}

bool held_reference_of(held_reference *reference, const json_t *answer) {
    *reference = (held_reference){.kind = HELD_BY_ADDRESS, .lease = lease_in(answer)};
    if (json_object_get(answer, "granted")) {
        return read_identity(reference,
                             base_bytes_of(base_json_text(answer, "identity",
                                                          base_json_text(answer, "client", ""))));
    }
    const config_prefix address = held_address_in(answer, "ip");
    reference->subject.length = address.size;
    memcpy(reference->subject.bytes, address.bytes, address.size);
    return address.size > 0;
}

bool held_reference_is_met(const held_reference *reference, const json_t *answer) {
    // The URI was for a static address, so whoever has a lease on it now is somebody else.
    if (reference->kind == HELD_BY_ADDRESS) {
        return !json_object_get(answer, "granted");
    }
    if (json_is_true(json_object_get(answer, "shared"))) {
        return false;
    }
    int64_t granted = 0;
    return reference->is_vague || reference->lease == lease_in(answer) ||
           (base_time_parse(base_json_text(answer, "granted", ""), &granted, &(base_findings){0}) &&
            granted > reference->expires - HELD_URI_LIFETIME_SECONDS);
}

static bool start_cipher(gnutls_aead_cipher_hd_t *cipher, const held_options *options) {
    const gnutls_datum_t key = {(unsigned char *)options->uri_key, sizeof options->uri_key};
    return options->uri_base && gnutls_aead_cipher_init(cipher, CIPHER, &key) == 0;
}

bool held_uri_write(base_buffer *out, const held_options *options,
                    const held_reference *reference) {
    content plain;
    memset(&plain, 0, sizeof plain);
    plain.lease = htonl(reference->lease);
    plain.expires = htonl((uint32_t)reference->expires);
    plain.kind = (uint8_t)reference->kind;
    plain.subject.length = reference->subject.length;
    memcpy(plain.subject.bytes, reference->subject.bytes, reference->subject.length);
    const size_t used = offsetof(content, subject.bytes) + plain.subject.length;
    uint8_t sealed[SEALED_MAX];
    size_t length = sizeof sealed - NONCE_SIZE;
    gnutls_aead_cipher_hd_t cipher;
    if (gnutls_rnd(GNUTLS_RND_NONCE, sealed, NONCE_SIZE) != 0 || !start_cipher(&cipher, options)) {
        return false;
    }
    const int result = gnutls_aead_cipher_encrypt(
        cipher, sealed, NONCE_SIZE, purpose, sizeof purpose, TAG_SIZE, &plain,
        (used + BLOCK - 1) / BLOCK * BLOCK, sealed + NONCE_SIZE, &length);
    gnutls_aead_cipher_deinit(cipher);
    if (result != 0) {
        return false;
    }
    base_bytes base = base_bytes_of(options->uri_base);
    while (base.data[base.length - 1] == '/') {
        base.length--;
    }
    base_buffer_put(out, base);
    base_buffer_text(out, HELD_URI_MARK);
    base_buffer_hex(out, base_bytes_at(sealed, NONCE_SIZE + length));
    return true;
}

static bool unseal(gnutls_aead_cipher_hd_t cipher, base_bytes sealed, const char *sealed_for,
                   content *plain) {
    size_t length = sizeof *plain;
    return gnutls_aead_cipher_decrypt(cipher, sealed.data, NONCE_SIZE, sealed_for,
                                      strlen(sealed_for) + 1, TAG_SIZE, sealed.data + NONCE_SIZE,
                                      sealed.length - NONCE_SIZE, plain, &length) == 0;
}

bool held_uri_open(held_reference *reference, const held_options *options, const char *token,
                   int64_t now) {
    BASE_BUFFER(sealed, SEALED_MAX);
    gnutls_aead_cipher_hd_t cipher;
    if (token[strspn(token, "0123456789abcdef")] ||
        !base_buffer_unhex(&sealed, base_bytes_of(token)) || sealed.failed ||
        sealed.length < NONCE_SIZE + TAG_SIZE + BLOCK || !start_cipher(&cipher, options)) {
        return false;
    }
    content plain = {0};
    const bool is_vague = !unseal(cipher, base_buffer_bytes(&sealed), purpose, &plain);
    const bool ok = !is_vague || unseal(cipher, base_buffer_bytes(&sealed), vague_purpose, &plain);
    gnutls_aead_cipher_deinit(cipher);
    // Only a DHCPv4 lease was ever known by its MAC.
    *reference =
        (held_reference){plain.kind == HELD_BY_MAC ? HELD_BY_CLIENT4 : plain.kind, plain.subject,
                         ntohl(plain.expires), ntohl(plain.lease), is_vague};
    return ok && reference->expires > now;
}
