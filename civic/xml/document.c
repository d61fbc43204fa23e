// SPDX-License-Identifier: MPL-2.0
#include "civic/xml/document.h"

#include "base/file/input.h"
#include "base/text.h"
#include "civic/xml/xml.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <strings.h>

enum { ATTRIBUTES_MAX = 1000, ENCODING_NAME_MAX = 64 };

typedef struct {
    const char *file;
    base_findings *findings;
    bool refused;
} parsing;

// Appends the encoding that the XML declaration names, if it does.
static void find_declared_encoding(base_bytes content, base_buffer *name) {
    content = base_bytes_trim(content);
    if (!base_bytes_start_with(content, base_bytes_of("<?xml"))) {
        return;
    }
    const base_bytes declaration = base_bytes_take_until(&content, '>');
    const uint8_t *key =
        memmem(declaration.data, declaration.length, "encoding", strlen("encoding"));
    if (key) {
        base_bytes rest = base_bytes_after(declaration, (size_t)(key - declaration.data));
        base_bytes quote;
        base_bytes_take_until(&rest, '=');
        rest = base_bytes_trim(rest);
        if (base_bytes_take(&rest, 1, &quote)) {
            base_buffer_put(name, base_bytes_take_until(&rest, quote.data[0]));
        }
    }
}

static bool names_wide_unicode(const char *encoding) {
    return strncasecmp(encoding, "UTF-16", 6) == 0 || strncasecmp(encoding, "UTF-32", 6) == 0 ||
           strncasecmp(encoding, "UCS-", 4) == 0 || strcasecmp(encoding, "unicode") == 0;
}

// Where ISO 8859 has the control characters U+0080 to U+009F, Windows has quotes and dashes.
static bool hides_windows_text(base_bytes utf8, const char *declared, const parsing *p) {
    for (size_t i = 1; i < utf8.length; i++) {
        if (utf8.data[i - 1] == 0xc2 && utf8.data[i] < 0xa0) {
            return !base_error(
                p->findings, base_origin_in(p->file, base_input_line_at(utf8, i)),
                "the encoding declaration says %s, in which this line has a control character; "
                "declare the real encoding, probably Windows-1252",
                declared);
        }
    }
    return false;
}

// libxml2 would trust a wrong declaration and garble the text, so the encoding is settled here.
static bool to_utf8(base_bytes *content, base_buffer *storage, const parsing *p) {
    const base_origin top = base_origin_in(p->file, 1);
    const char *marked = base_input_take_mark(content);
    if (marked && !base_input_convert(content, marked, storage, p->file, p->findings)) {
        return false;
    }
    BASE_BUFFER(name, ENCODING_NAME_MAX);
    find_declared_encoding(*content, &name);
    const char *declared = base_buffer_string(&name);
    const bool legacy =
        declared[0] && !base_input_names_utf8(declared) && !names_wide_unicode(declared);
    if (legacy && !marked) {
        if (!base_text_is_ascii(*content) && base_text_valid_length(*content) == content->length) {
            return base_error(p->findings, top,
                              "the encoding declaration says %s, but the text is UTF-8; declare "
                              "encoding=\"UTF-8\"",
                              declared);
        }
        return base_input_convert(content, declared, storage, p->file, p->findings) &&
               !hides_windows_text(*content, declared, p);
    }
    const char *real = marked ? marked : "UTF-8";
    if (declared[0] && (legacy || base_input_names_utf8(declared) != base_input_names_utf8(real))) {
        base_warning(p->findings, top,
                     "the encoding declaration says %s, but the file is %s and is read as that; "
                     "correct the declaration",
                     declared, real);
    }
    return marked || base_input_convert(content, real, storage, p->file, p->findings);
}

bool civic_xml_check_attributes(base_bytes content, const char *file, base_findings *findings) {
    size_t count = 0;
    for (size_t i = 0; i < content.length; i++) {
        count = content.data[i] == '<' ? 0 : count + (content.data[i] == '=');
        if (count > ATTRIBUTES_MAX) {
            return base_error(findings, base_origin_in(file, base_input_line_at(content, i)),
                              "an element has more than the limit of %d attributes; remove them",
                              ATTRIBUTES_MAX);
        }
    }
    return true;
}

// Reports the first fault only: what a parser says after it is mostly an echo.
static void refuse(xmlParserCtxt *parser, const char *what, base_bytes detail, const char *remedy) {
    parsing *p = parser->_private;
    if (!p->refused) {
        base_error(p->findings, base_origin_in(p->file, (uint32_t)xmlSAX2GetLineNumber(parser)),
                   "%s%.*s; %s", what, (int)detail.length, (const char *)detail.data, remedy);
    }
    p->refused = true;
}

#if LIBXML_VERSION >= 21200
static void on_error(void *parser, const xmlError *error) {
#else
static void on_error(void *parser, xmlError *error) {
#endif
    const bool odd_namespace =
        error->code == XML_WAR_NS_URI || error->code == XML_WAR_NS_URI_RELATIVE;
    if ((error->level >= XML_ERR_ERROR && !odd_namespace) ||
        error->code == XML_WAR_UNDECLARED_ENTITY) {
        base_bytes message = base_bytes_of(error->message ? error->message : "");
        const bool bare_ampersand =
            error->code == XML_ERR_ENTITYREF_SEMICOL_MISSING ||
            base_bytes_start_with(message, base_bytes_of("xmlParseEntityRef"));
        refuse(parser, "not well-formed XML: ", base_bytes_take_until(&message, '\n'),
               bare_ampersand ? "write & as &amp;" : "correct the markup");
    }
}

static void on_entity(void *parser, const xmlChar *name, int type, const xmlChar *public_id,
                      // NOLINTNEXTLINE(readability-non-const-parameter): libxml2's signature.
                      const xmlChar *system_id, xmlChar *content) {
    (void)type, (void)public_id, (void)system_id, (void)content;
    refuse(parser, "entities are never expanded, but the DOCTYPE declares the entity ",
           base_bytes_of((const char *)name), "write its text in place");
    xmlStopParser(parser);
}

static void on_attribute_rule(void *parser, const xmlChar *element, const xmlChar *name, int type,
                              int use, const xmlChar *preset, xmlEnumeration *values) {
    (void)element, (void)type, (void)use, (void)preset;
    xmlFreeEnumeration(values);
    refuse(parser, "a DOCTYPE is not applied, but this one declares the attribute ",
           base_bytes_of((const char *)name), "write it in place");
    xmlStopParser(parser);
}

static void on_element(void *context, const xmlChar *name, const xmlChar *prefix,
                       const xmlChar *uri, int namespace_count, const xmlChar **namespaces,
                       int attribute_count, int preset_count, const xmlChar **attributes) {
    xmlParserCtxt *parser = context;
    if (parser->nodeNr >= CIVIC_XML_DEPTH_MAX) {
        BASE_BUFFER(limit, 16);
        base_buffer_printf(&limit, "%d", CIVIC_XML_DEPTH_MAX);
        refuse(parser, "elements are nested deeper than the limit of ", base_buffer_bytes(&limit),
               "take the civicAddress out of its wrappers");
        xmlStopParser(parser);
        return;
    }
    xmlSAX2StartElementNs(parser, name, prefix, uri, namespace_count, namespaces, attribute_count,
                          preset_count, attributes);
}

static xmlDoc *parse(base_bytes content, parsing *p) {
    xmlParserCtxt *parser = xmlNewParserCtxt();
    if (!parser) {
        base_out_of_memory(p->findings);
        return NULL;
    }
    parser->_private = p;
    parser->sax->serror = on_error;
    parser->sax->entityDecl = on_entity;
    parser->sax->attributeDecl = on_attribute_rule;
    parser->sax->startElementNs = on_element;
    xmlDoc *document = xmlCtxtReadMemory(
        parser, (const char *)content.data, (int)content.length, NULL, "UTF-8",
        XML_PARSE_NONET | XML_PARSE_NOCDATA | XML_PARSE_BIG_LINES | XML_PARSE_IGNORE_ENC);
    if (!document || !xmlDocGetRootElement(document)) {
        refuse(parser, "not well-formed XML", base_bytes_of(""), "correct the markup");
    }
    xmlFreeParserCtxt(parser);
    if (p->refused) {
        xmlFreeDoc(document);
        return NULL;
    }
    return document;
}

// Moves white space from before the declaration to after it, so that lines keep their numbers.
static bool mend_start(base_bytes *content, bool repair, base_buffer *mended, const parsing *p) {
    const base_bytes blank =
        base_bytes_at(content->data, (size_t)(base_bytes_trim(*content).data - content->data));
    base_bytes rest = base_bytes_after(*content, blank.length);
    if (blank.length == 0 || !base_bytes_start_with(rest, base_bytes_of("<?xml "))) {
        return true;
    }
    const base_origin origin = base_origin_in(p->file, base_input_line_at(*content, blank.length));
    if (!repair) {
        return base_error(
            p->findings, origin,
            "not well-formed XML: white space stands before <?xml; remove it, or use --repair");
    }
    base_notice(p->findings, origin, "repaired: white space stood before <?xml");
    base_buffer_put(mended, base_bytes_take_until(&rest, '>'));
    base_buffer_byte(mended, '>');
    base_buffer_put(mended, blank);
    base_buffer_put(mended, rest);
    *content = base_buffer_bytes(mended);
    return !mended->failed || base_out_of_memory(p->findings);
}

xmlDoc *civic_xml_document_parse(base_bytes content, bool repair, const char *file,
                                 base_findings *findings) {
    parsing p = {file, findings, false};
    base_buffer storage = {0};
    base_buffer mended = {0};
    xmlDoc *document = NULL;
    if (content.length > CIVIC_XML_SIZE_MAX) {
        base_error(findings, base_origin_in(file, 0),
                   "the file is larger than the limit of %d bytes for XML; give each location a "
                   "file of its own",
                   CIVIC_XML_SIZE_MAX);
    } else if (base_bytes_trim(content).length == 0) {
        base_error(findings, base_origin_in(file, 1),
                   "the file is empty; put a civicAddress in it");
    } else if (to_utf8(&content, &storage, &p) &&
               civic_xml_check_attributes(content, file, findings) &&
               mend_start(&content, repair, &mended, &p)) {
        document = parse(content, &p);
    }
    base_buffer_free(&storage);
    base_buffer_free(&mended);
    return document;
}

const char *civic_xml_text(const xmlNode *node, const char *attribute, base_arena *arena) {
    xmlChar *raw = NULL;
    if (node) {
        raw = attribute ? xmlGetNoNsProp(node, BAD_CAST attribute) : xmlNodeGetContent(node);
    }
    const char *problem;
    const char *clean =
        raw ? base_text_clean(base_bytes_of((const char *)raw), arena, &problem) : NULL;
    xmlFree(raw);
    return clean ? clean : "";
}

bool civic_xml_is_named(const xmlNode *node, const char *uri, const char *name) {
    return node->type == XML_ELEMENT_NODE && xmlStrEqual(node->name, BAD_CAST name) &&
           (!uri || (node->ns && xmlStrEqual(node->ns->href, BAD_CAST uri)));
}
