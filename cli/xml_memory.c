// SPDX-License-Identifier: MPL-2.0
#include "cli/xml_memory.h"

#include <libxml/xmlmemory.h>
#include <stdlib.h>
#include <string.h>

static base_findings *unreported;

static void *checked(void *memory, size_t size) {
    if (!memory && size > 0 && unreported) {
        base_out_of_memory(unreported);
        unreported = NULL;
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
    unreported = findings;
    xmlMemSetup(free, allocate, resize, duplicate);
}
