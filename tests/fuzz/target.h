// SPDX-License-Identifier: MPL-2.0
// What the libFuzzer targets share. Beside not crashing, each holds its parser to a property.
#pragma once

#include "civic/payload.h"
#include "civic/rules/fields.h"
#include "civic/xml/xml.h"

#include <stdio.h>
#include <stdlib.h>

#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0                                                                         \
                 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), abort()))

static inline void check_message(void *context, const base_finding *finding) {
    (void)context;
    REQUIRE(finding->message[0] && !strpbrk(finding->message, "\n\r\033"));
}

static inline base_findings checked_findings(void) {
    return (base_findings){.receive = check_message};
}

// Any address that was accepted must come back from the XML that we write for it.
static inline void require_xml_round_trip(civic_address address, base_arena *arena) {
    base_findings findings = checked_findings();
    base_origin origin = BASE_NOWHERE;
    base_buffer xml = {0};
    civic_draft again;
    REQUIRE(civic_xml_write(&xml, address, (civic_xml_extras){0}, CIVIC_XML_SHORTEST));
    REQUIRE(
        civic_xml_read(base_buffer_bytes(&xml), false, &again, NULL, arena, &origin, &findings));
    REQUIRE(civic_address_equal(address, civic_draft_address(&again)));
    base_buffer_free(&xml);
}

static char path[] = "/tmp/kea-civic-fuzz-XXXXXX";

static inline void remove_file(void) {
    unlink(path);
}

// The path of a file with this content, good until the next call.
static inline const char *as_file(const uint8_t *data, size_t size) {
    static int fd = -1;
    if (fd < 0) {
        fd = mkstemp(path);
        atexit(remove_file);
    }
    REQUIRE(fd >= 0 && ftruncate(fd, (off_t)size) == 0 &&
            pwrite(fd, data, size, 0) == (ssize_t)size);
    return path;
}
