// SPDX-License-Identifier: MPL-2.0
#include "sheet/xlsx/package.h"

#include "base/file/input.h"
#include "civic/xml/document.h"

#include <errno.h>
#include <libxml/parser.h>

static bool report_damage(const char *detail, base_origin origin, base_findings *findings) {
    // libzip and zlib have several words for this, but leave errno as malloc() has set it.
    if (errno == ENOMEM) {
        return base_out_of_memory(findings);
    }
    return base_error(findings, origin,
                      "the workbook is damaged: %s; open it and save it again as .xlsx", detail);
}

bool sheet_package_open(sheet_package *package, base_bytes content, const char *file,
                        base_findings *findings) {
    errno = 0;
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *source = zip_source_buffer_create(content.data, content.length, 0, &error);
    *package = (sheet_package){source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL, 0};
    if (!package->zip) {
        zip_source_free(source);
        report_damage(zip_error_strerror(&error), base_origin_in(file, 0), findings);
    }
    zip_error_fini(&error);
    return package->zip != NULL;
}

bool sheet_package_has(const sheet_package *package, const char *path) {
    return zip_name_locate(package->zip, path, ZIP_FL_NOCASE) >= 0;
}

static bool is_within_limits(const sheet_package *package, uint64_t size, base_origin origin,
                             base_findings *findings) {
    return (size <= SHEET_PART_SIZE_MAX && package->unpacked + size <= SHEET_UNPACKED_MAX) ||
           base_error(findings, origin,
                      "unpacked, the workbook is over the limit of %d bytes a tab or %d in all; "
                      "split it, or save it as CSV",
                      SHEET_PART_SIZE_MAX, SHEET_UNPACKED_MAX);
}

// Its declaration, which names the old encoding, is left out.
static bool convert_from_utf16(base_buffer *part, base_origin origin, base_findings *findings) {
    base_bytes content = base_buffer_bytes(part);
    const char *encoding = base_input_take_mark(&content);
    if (!encoding || base_input_names_utf8(encoding)) {
        return true;
    }
    base_buffer converted = {0};
    const bool ok = base_input_convert(&content, encoding, &converted, origin.file, findings);
    if (ok) {
        if (base_bytes_start_with(content, base_bytes_of("<?xml"))) {
            base_bytes_take_until(&content, '>');
        }
        part->length = 0;
        base_buffer_put(part, content);
    }
    base_buffer_free(&converted);
    return ok;
}

bool sheet_package_unpack(sheet_package *package, const char *path, base_buffer *out,
                          base_origin origin, base_findings *findings) {
    zip_stat_t status;
    zip_file_t *file = zip_stat(package->zip, path, ZIP_FL_NOCASE, &status) == 0
                           ? zip_fopen(package->zip, path, ZIP_FL_NOCASE)
                           : NULL;
    if (!file) {
        return zip_error_code_zip(zip_get_error(package->zip)) == ZIP_ER_NOPASSWD
                   ? base_error(findings, origin,
                                "the workbook is encrypted; save it without a password")
                   : report_damage(zip_strerror(package->zip), origin, findings);
    }
    // The size that the file states may be a lie.
    bool ok = is_within_limits(package, status.size, origin, findings);
    uint8_t chunk[64 * 1024];
    for (zip_int64_t count; ok && (count = zip_fread(file, chunk, sizeof chunk)) != 0;) {
        ok = count > 0 && out->length + (size_t)count <= status.size
                 ? true
                 : report_damage("a part of it cannot be unpacked", origin, findings);
        base_buffer_put(out, base_bytes_at(chunk, ok ? (size_t)count : 0));
    }
    zip_fclose(file);
    package->unpacked += out->length;
    return ok && convert_from_utf16(out, origin, findings) &&
           (!out->failed || base_out_of_memory(findings)) &&
           civic_xml_check_attributes(base_buffer_bytes(out), origin.file, findings);
}

bool sheet_package_filters_a_table(sheet_package *package) {
    bool filters = false;
    for (zip_int64_t i = 0; package->zip && !filters && i < zip_get_num_entries(package->zip, 0);
         i++) {
        const char *path = zip_get_name(package->zip, (zip_uint64_t)i, 0);
        base_buffer xml = {0};
        filters = path && strstr(path, "/tables/") &&
                  sheet_package_unpack(package, path, &xml, BASE_NOWHERE, &(base_findings){0}) &&
                  strstr(base_buffer_string(&xml), "filterColumn");
        base_buffer_free(&xml);
    }
    return filters;
}

void sheet_package_close(sheet_package *package) {
    if (package->zip) {
        zip_discard(package->zip);
    }
}

base_bytes sheet_tag_attribute(const sheet_tag *tag, const char *name) {
    enum { NAME, PREFIX, URI, VALUE, END, FIELDS };
    for (const unsigned char **at = tag->attributes;
         at < tag->attributes + FIELDS * tag->attribute_count; at += FIELDS) {
        if (strcmp((const char *)at[NAME], name) == 0) {
            return base_bytes_at(at[VALUE], (size_t)(at[END] - at[VALUE]));
        }
    }
    return base_bytes_of("");
}

bool sheet_tag_says_yes(const sheet_tag *tag, const char *attribute) {
    const base_bytes value = sheet_tag_attribute(tag, attribute);
    return base_bytes_equal(value, base_bytes_of("1")) ||
           base_bytes_equal(value, base_bytes_of("true"));
}

enum { DEPTH_MAX = 64 };

typedef struct {
    xmlParserCtxt *parser;
    const sheet_xml_handlers *handlers;
    void *context;
    unsigned depth;
    bool is_stopped;
    const char *fault;
} parsing;

static void go_on_if(parsing *p, bool condition) {
    if (!condition) {
        p->is_stopped = true;
        xmlStopParser(p->parser);
    }
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int preset_count, const xmlChar **attributes) {
    parsing *p = context;
    (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)preset_count;
    static const xmlChar *none[1];
    const sheet_tag tag = {(const char *)name, attributes ? attributes : none,
                           (size_t)attribute_count};
    p->fault = ++p->depth > DEPTH_MAX ? "its XML is nested too deep" : p->fault;
    go_on_if(p, !p->fault && (!p->handlers->start || p->handlers->start(p->context, &tag)));
}

static void on_text(void *context, const xmlChar *text, int length) {
    parsing *p = context;
    go_on_if(p, !p->handlers->text ||
                    p->handlers->text(p->context, base_bytes_at(text, (size_t)length)));
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
    parsing *p = context;
    (void)prefix, (void)uri;
    p->depth--;
    go_on_if(p, p->is_stopped || !p->handlers->end ||
                    p->handlers->end(p->context, (const char *)name));
}

static void on_doctype(void *context, const xmlChar *name, const xmlChar *public_id,
                       const xmlChar *system_id) {
    parsing *p = context;
    (void)name, (void)public_id, (void)system_id;
    p->fault = "its XML has a DOCTYPE";
    go_on_if(p, false);
}

bool sheet_part_parse_xml(base_bytes xml, const sheet_xml_handlers *handlers, void *context,
                          base_origin origin, base_findings *findings) {
    enum { CHUNK = 64 * 1024 };
    xmlSAXHandler sax = {.initialized = XML_SAX2_MAGIC,
                         .startElementNs = on_start,
                         .endElementNs = on_end,
                         .characters = on_text,
                         .cdataBlock = on_text,
                         .internalSubset = on_doctype};
    parsing p = {.handlers = handlers, .context = context};
    if (!(p.parser = xmlCreatePushParserCtxt(&sax, &p, NULL, 0, NULL))) {
        return base_out_of_memory(findings);
    }
    // With no DOCTYPE, XML_PARSE_NOENT only turns &amp; in an attribute into its character.
    xmlCtxtUseOptions(p.parser,
                      XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
    do {
        const size_t length = xml.length < CHUNK ? xml.length : CHUNK;
        xmlParseChunk(p.parser, (const char *)xml.data, (int)length, length == xml.length);
        xml = base_bytes_after(xml, length);
        p.fault = !p.is_stopped && !p.parser->wellFormed ? "its XML is not well-formed" : p.fault;
    } while (xml.length > 0 && !p.is_stopped && !p.fault);
    xmlFreeParserCtxt(p.parser);
    return p.fault ? report_damage(p.fault, origin, findings) : !p.is_stopped;
}
