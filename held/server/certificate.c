// SPDX-License-Identifier: MPL-2.0
#include "held/server/certificate.h"

#include "held/log.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { CHAIN_MAX = 16 };

typedef struct certificate {
    gnutls_pcert_st chain[CHAIN_MAX];
    unsigned length;
    gnutls_privkey_t key;
    const struct certificate *previous; // Kept, since a connection may still use it.
} certificate;

static _Atomic(certificate *) current;

// Only this way of loading them checks that the key is the certificate's.
static int check_pair(const gnutls_datum_t *chain, const gnutls_datum_t *key) {
    gnutls_certificate_credentials_t trial;
    int result = gnutls_certificate_allocate_credentials(&trial);
    if (result >= 0) {
        result = gnutls_certificate_set_x509_key_mem(trial, chain, key, GNUTLS_X509_FMT_PEM);
        gnutls_certificate_free_credentials(trial);
    }
    return result;
}

bool held_certificate_set(const held_options *options, base_bytes both) {
    const base_bytes first = base_bytes_take_until(&both, '\0');
    const gnutls_datum_t chain = {(unsigned char *)first.data, (unsigned)first.length};
    const gnutls_datum_t key = {(unsigned char *)both.data, (unsigned)both.length};
    certificate *next = calloc(1, sizeof *next);
    int result = next ? check_pair(&chain, &key) : GNUTLS_E_MEMORY_ERROR;
    if (next && result >= 0) {
        *next = (certificate){.length = CHAIN_MAX, .previous = current};
        result = gnutls_privkey_init(&next->key);
        result = result < 0 ? result
                            : gnutls_privkey_import_x509_raw(next->key, &key, GNUTLS_X509_FMT_PEM,
                                                             NULL, 0);
        result = result < 0 ? result
                            : gnutls_pcert_list_import_x509_raw(next->chain, &next->length, &chain,
                                                                GNUTLS_X509_FMT_PEM,
                                                                GNUTLS_X509_CRT_LIST_SORT);
    }
    if (result < 0) {
        held_log(
            "error: cannot use %s with %s: %s Give a certificate and its unencrypted key, in PEM%s",
            options->certificate, options->key, gnutls_strerror(result),
            current ? "; the certificate in use stays" : "");
        gnutls_privkey_deinit(next ? next->key : NULL);
        free(next);
        return false;
    }
    current = next;
    held_log("the certificate %s is loaded", options->certificate);
    return true;
}

int held_certificate_get(gnutls_session_t session, const gnutls_datum_t *issuers, int issuer_count,
                         const gnutls_pk_algorithm_t *algorithms, int algorithm_count,
                         gnutls_pcert_st **chain, unsigned *length, gnutls_privkey_t *key) {
    (void)session, (void)issuers, (void)issuer_count, (void)algorithms, (void)algorithm_count;
    certificate *now = current;
    *chain = now->chain;
    *length = now->length;
    *key = now->key;
    return 0;
}
