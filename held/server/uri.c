// SPDX-License-Identifier: MPL-2.0
#include "held/server/uri.h"

#include "held/server/route.h"

#include <endian.h>
#include <gnutls/crypto.h>

// SIV stays safe even if a random nonce repeats, so there is no limit on the URIs under one key.
#define CIPHER GNUTLS_CIPHER_AES_128_SIV

// The content is padded to whole blocks, and every usual device fits into one.
enum { NONCE_SIZE = 16, TAG_SIZE = 16, BLOCK = 32 };

typedef struct {
    uint64_t expires; // Big-endian, since an HA partner may be another kind of machine.
    uint8_t kind;
    held_identifier subject;
    uint8_t padding[BLOCK];
} content;

enum { SEALED_MAX = NONCE_SIZE + TAG_SIZE + sizeof(content) };

static const char purpose[] = "kea-civic location URI 1";

static bool start_cipher(gnutls_aead_cipher_hd_t *cipher, const held_options *options) {
    const gnutls_datum_t key = {(unsigned char *)options->uri_key, sizeof options->uri_key};
    return options->uri_base && gnutls_aead_cipher_init(cipher, CIPHER, &key) == 0;
}

bool held_uri_write(base_buffer *out, const held_options *options, const held_question *device,
                    int64_t expires) {
    content plain;
    memset(&plain, 0, sizeof plain);
    plain.expires = htobe64((uint64_t)expires);
    plain.kind = (uint8_t)device->kind;
    plain.subject.length = device->subject.length;
    memcpy(plain.subject.bytes, device->subject.bytes, device->subject.length);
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

bool held_uri_open(held_question *device, const held_options *options, const char *token,
                   int64_t now) {
    BASE_BUFFER(sealed, SEALED_MAX);
    gnutls_aead_cipher_hd_t cipher;
    if (token[strspn(token, "0123456789abcdef")] ||
        !base_buffer_unhex(&sealed, base_bytes_of(token)) || sealed.failed ||
        sealed.length < NONCE_SIZE + TAG_SIZE + BLOCK || !start_cipher(&cipher, options)) {
        return false;
    }
    content plain = {0};
    size_t length = sizeof plain;
    const int result = gnutls_aead_cipher_decrypt(
        cipher, sealed.data, NONCE_SIZE, purpose, sizeof purpose, TAG_SIZE,
        sealed.data + NONCE_SIZE, sealed.length - NONCE_SIZE, &plain, &length);
    gnutls_aead_cipher_deinit(cipher);
    if (result != 0 || (int64_t)be64toh(plain.expires) <= now) {
        return false;
    }
    device->kind = plain.kind;
    device->subject = plain.subject;
    return true;
}
