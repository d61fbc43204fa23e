// SPDX-License-Identifier: MPL-2.0
// The parts of an Office Open XML file: unpacked by libzip within limits, and read by libxml2 as a
// stream, without entities. Names are compared without their namespaces, which Strict files vary.
#pragma once

#include "base/findings.h"

#include <zip.h>

enum { SHEET_PART_SIZE_MAX = 256 * 1024 * 1024, SHEET_UNPACKED_MAX = 512 * 1024 * 1024 };

typedef struct {
    zip_t *zip;
    size_t unpacked;
} sheet_package;

// `content` must last until it is closed. Close it even if this fails.
bool sheet_package_open(sheet_package *package, base_bytes content, const char *file,
                        base_findings *findings);

bool sheet_package_has(const sheet_package *package, const char *path);

// Whether any of the workbook's tables has a filter that is in use.
bool sheet_package_filters_a_table(sheet_package *package);

// Unpacks a part into the empty buffer `out`. One in UTF-16 comes out in UTF-8.
bool sheet_package_unpack(sheet_package *package, const char *path, base_buffer *out,
                          base_origin origin, base_findings *findings);

void sheet_package_close(sheet_package *package);

typedef struct {
    const char *name;
    const unsigned char **attributes; // As libxml2 gives them.
    size_t attribute_count;
} sheet_tag;

// Empty if the tag lacks it.
base_bytes sheet_tag_attribute(const sheet_tag *tag, const char *name);

bool sheet_tag_says_yes(const sheet_tag *tag, const char *attribute);

// Each returns false to stop, and may be NULL.
typedef struct {
    bool (*start)(void *context, const sheet_tag *tag);
    bool (*text)(void *context, base_bytes text);
    bool (*end)(void *context, const char *name);
} sheet_xml_handlers;

// False if it was stopped, or after reporting a fault.
bool sheet_part_parse_xml(base_bytes xml, const sheet_xml_handlers *handlers, void *context,
                          base_origin origin, base_findings *findings);
