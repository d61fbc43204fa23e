// SPDX-License-Identifier: MPL-2.0
#include "cli/xml_memory.h"

#include <libxml/xmlmemory.h>
#include <stdlib.h>
#include <string.h>

static base_findings *reporter;

static void *checked(void *memory, size_t size) {
    if (!memory && size > 0) {
        base_out_of_memory(reporter);
        exit(EXIT_FAILURE);
    }
    return memory;
}

static void *allocate(size_t size) {
    return checked(malloc(size), size);
}

static void *resize(void *memory, size_t size) {
    return checked(realloc(memory, size), size);
}

static char *duplicate(const char *text) {
    return checked(strdup(text), 1);
}

void cli_xml_report_memory(base_findings *findings) {
    reporter = findings;
    xmlMemSetup(free, allocate, resize, duplicate);
}
