// SPDX-License-Identifier: MPL-2.0
// A TLS 1.3 client (RFC 8446) that costs the server a whole handshake and itself almost nothing,
// since a real phone does its arithmetic on its own processor. Its X25519 share is the base point,
// which makes the server's share the secret, and it checks no signature. It protects nothing.
#include "tests/bench/bench.h"

#include <gnutls/crypto.h>
#include <sys/socket.h>

namespace bench {

namespace {

constexpr size_t HASH_SIZE = 32;
constexpr size_t TAG_SIZE = 16;
constexpr size_t HEADER_SIZE = 5;
enum : char { FINISHED = 20, HANDSHAKE = 22, APPLICATION_DATA = 23 };

string counted(const string &bytes, int size) {
    return bigEndian(bytes.size(), size) + bytes;
}

string hashOf(const string &bytes) {
    string digest(HASH_SIZE, '\0');
    gnutls_hash_fast(GNUTLS_DIG_SHA256, bytes.data(), bytes.size(), digest.data());
    return digest;
}

string hmacOf(const string &key, const string &bytes) {
    string digest(HASH_SIZE, '\0');
    gnutls_hmac_fast(GNUTLS_MAC_SHA256, key.data(), key.size(), bytes.data(), bytes.size(),
                     digest.data());
    return digest;
}

// HKDF-Expand-Label of section 7.1, for one block at most.
string expand(const string &secret, const string &label, const string &context,
              size_t size = HASH_SIZE) {
    return hmacOf(secret,
                  bigEndian(size, 2) + counted("tls13 " + label, 1) + counted(context, 1) + '\1')
        .substr(0, size);
}

string nextSecret(const string &secret, const string &input) {
    return hmacOf(expand(secret, "derived", hashOf("")), input);
}

// The records of one direction, under one secret.
class Cipher {
public:
    explicit Cipher(const string &secret) : iv_(expand(secret, "iv", "", 12)) {
        string key = expand(secret, "key", "", 16);
        const gnutls_datum_t datum = {reinterpret_cast<unsigned char *>(key.data()), 16};
        gnutls_aead_cipher_init(&handle_, GNUTLS_CIPHER_AES_128_GCM, &datum);
    }
    Cipher(const Cipher &) = delete;
    Cipher &operator=(const Cipher &) = delete;
    ~Cipher() { gnutls_aead_cipher_deinit(handle_); }

    string seal(char type, const string &content) {
        const string header = unhex("170303") + bigEndian(content.size() + 1 + TAG_SIZE, 2);
        return header + apply(gnutls_aead_cipher_encrypt, header, content + type);
    }

    // The content, if the record is of this type.
    string open(char type, const string &record) {
        const string inner = record[0] != APPLICATION_DATA
                                 ? ""
                                 : apply(gnutls_aead_cipher_decrypt, record.substr(0, HEADER_SIZE),
                                         record.substr(HEADER_SIZE));
        return !inner.empty() && inner.back() == type ? inner.substr(0, inner.size() - 1) : "";
    }

private:
    string apply(decltype(gnutls_aead_cipher_encrypt) function, const string &header,
                 const string &in) {
        string nonce = iv_;
        nonce.back() = static_cast<char>(nonce.back() ^ count_++);
        string out(in.size() + TAG_SIZE, '\0');
        size_t size = out.size();
        const int result =
            function(handle_, nonce.data(), nonce.size(), header.data(), header.size(), TAG_SIZE,
                     in.data(), in.size(), out.data(), &size);
        return out.substr(0, result < 0 ? 0 : size);
    }

    const string iv_;
    gnutls_aead_cipher_hd_t handle_ = nullptr;
    int count_ = 0;
};

// Empty at the end. `pending` holds what came after it.
string nextRecord(const Connection &connection, string &pending) {
    for (;;) {
        const size_t size = pending.size() < HEADER_SIZE
                                ? SIZE_MAX
                                : HEADER_SIZE + size_t{256} * static_cast<uint8_t>(pending[3]) +
                                      static_cast<uint8_t>(pending[4]);
        if (size <= pending.size()) {
            string record = pending.substr(0, size);
            pending.erase(0, size);
            return record;
        }
        char piece[4096];
        const ssize_t length = recv(connection.fd, piece, sizeof piece, 0);
        if (length <= 0) {
            return "";
        }
        pending.append(piece, length);
    }
}

} // namespace

string askOverTls(const Connection &connection, const string &request) {
    const string zeros(HASH_SIZE, '\0');
    const string share = unhex("001d0020");
    // TLS 1.3, X25519, ECDSA on P-256, and the share.
    const string extensions = unhex("002b0003020304"
                                    "000a00040002001d"
                                    "000d000400020403"
                                    "003300260024") +
                              share + '\x09' + zeros.substr(1);
    string transcript = '\1' + counted(unhex("0303") + hashOf(std::to_string(now())) +
                                           unhex("00"
                                                 "00021301"
                                                 "0100") +
                                           counted(extensions, 2),
                                       3);
    string pending;
    connection.send(unhex("160301") + counted(transcript, 2));
    const string hello = nextRecord(connection, pending);
    if (!contains(hello, share)) {
        return "";
    }
    transcript += hello.substr(HEADER_SIZE);
    const string secret =
        nextSecret(hmacOf(zeros, zeros), hello.substr(hello.rfind(share) + share.size(), 32));
    const string own = expand(secret, "c hs traffic", hashOf(transcript));
    Cipher theirs(expand(secret, "s hs traffic", hashOf(transcript)));
    for (string message; message[0] != FINISHED; transcript += message) {
        const string record = nextRecord(connection, pending);
        if (record.empty()) {
            return "";
        }
        message = theirs.open(HANDSHAKE, record);
    }
    const string hash = hashOf(transcript);
    const string master = nextSecret(secret, zeros);
    connection.send(
        Cipher(own).seal(HANDSHAKE,
                         char{FINISHED} + counted(hmacOf(expand(own, "finished", ""), hash), 3)) +
        Cipher(expand(master, "c ap traffic", hash)).seal(APPLICATION_DATA, request));
    Cipher answers(expand(master, "s ap traffic", hash));
    string response;
    for (string record; !(record = nextRecord(connection, pending)).empty();) {
        response += answers.open(APPLICATION_DATA, record);
    }
    return response;
}

} // namespace bench
