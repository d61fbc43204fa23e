// SPDX-License-Identifier: MPL-2.0
#include "civic/xml/xml.h"

#include "base/text.h"
#include "civic/rules/fields.h"
#include "civic/xml/document.h"
#include "civic/xml/shape.h"

#include <ctype.h>

#define RFC4119_NAMESPACE "urn:ietf:params:xml:ns:pidf:geopriv10:civicLoc"
#define SCHEMA_INSTANCE_NAMESPACE "http://www.w3.org/2001/XMLSchema-instance"

typedef enum { OURS, NONE, PADDED, RFC4119, FOREIGN } namespace_kind;

// RFC 5491 rule 8, best first.
typedef enum { DEVICE, TUPLE, PERSON, OTHER_WRAPPER } holder_kind;

typedef struct {
    const char *file;
    bool repair;
    base_arena *arena;
    base_findings *findings;
} reader;

// The reading of one civicAddress.
typedef struct {
    const xmlNode *node;
    civic_draft *draft;
    const char *lang;
    const xmlNode *seen[CIVIC_CORE_COUNT];
    const xmlNode *furthest; // The child that stands latest in schema order so far,
    size_t furthest_rank;    // and its place in that order.
} address_reading;

static const char *name_of(const xmlNode *node) {
    return (const char *)node->name;
}

static const char *uri_of(const xmlNs *ns) {
    return ns && ns->href ? (const char *)ns->href : "";
}

static uint32_t line_of(const xmlNode *node) {
    const long line = xmlGetLineNo(node);
    return line > 0 ? (uint32_t)line : 0;
}

static base_origin at(const reader *r, const xmlNode *node) {
    return base_origin_in(r->file, line_of(node));
}

static namespace_kind namespace_of(const xmlNode *node) {
    const base_bytes uri = base_bytes_of(uri_of(node->ns));
    const base_bytes trimmed = base_bytes_trim(uri);
    if (base_bytes_equal(trimmed, base_bytes_of(CIVIC_NAMESPACE))) {
        return trimmed.length == uri.length ? OURS : PADDED;
    }
    if (base_bytes_equal(trimmed, base_bytes_of(RFC4119_NAMESPACE))) {
        return RFC4119;
    }
    return uri.length == 0 ? NONE : FOREIGN;
}

// Reports a fault that has one reading only: as a change with --repair, else as an error.
static void mend(const reader *r, const xmlNode *node, const char *fault, const char *remedy) {
    if (r->repair) {
        base_notice(r->findings, at(r, node), "%s %s; repaired: %s", name_of(node), fault, remedy);
    } else {
        base_error(r->findings, at(r, node), "%s %s; %s, or use --repair", name_of(node), fault,
                   remedy);
    }
}

static void mend_namespace(const reader *r, const xmlNode *node) {
    const char *fault = "has no namespace";
    if (namespace_of(node) == PADDED) {
        fault = "has spaces around its namespace";
    } else if (namespace_of(node) == RFC4119) {
        fault = "is in RFC 4119's obsolete civicLoc namespace";
    }
    mend(r, node, fault, "put it in " CIVIC_NAMESPACE);
}

// Moves a string of libxml2's into the arena.
static base_bytes keep(const reader *r, xmlChar *text) {
    const char *copy = base_arena_string(r->arena, base_bytes_of(text ? (const char *)text : ""));
    xmlFree(text);
    return base_bytes_of(copy);
}

static bool attribute_is(const xmlAttr *attribute, const char *uri, const char *name) {
    return strcmp(uri_of(attribute->ns), uri) == 0 &&
           strcmp((const char *)attribute->name, name) == 0;
}

static bool is_lang(const xmlAttr *attribute) {
    return attribute_is(attribute, (const char *)XML_XML_NAMESPACE, "lang");
}

// The language that the node names, else `otherwise`; with NULL, the one that it inherits.
static const char *language_of(const reader *r, const xmlNode *node, const char *otherwise) {
    if (otherwise && !xmlHasNsProp(node, BAD_CAST "lang", XML_XML_NAMESPACE)) {
        return otherwise;
    }
    const base_bytes raw = keep(r, xmlNodeGetLang(node));
    const base_bytes tag = base_bytes_trim(raw);
    if (raw.length > 0 && !civic_language_is_valid(tag)) {
        base_error(r->findings, at(r, node),
                   "xml:lang '%s' is no language tag; write one such as en or de-AT",
                   (const char *)raw.data);
        return "";
    }
    return base_arena_string(r->arena, tag);
}

static void add_value(const reader *r, address_reading *a, const xmlNode *node,
                      const civic_element *element, base_bytes text) {
    civic_field field = {
        .element = element, .lang = language_of(r, node, a->lang), .line = line_of(node)};
    if (civic_field_set(&field, text, r->arena, at(r, node), r->findings)) {
        civic_draft_add(a->draft, field, at(r, node), r->findings);
    }
}

static void check_order(const reader *r, address_reading *a, const xmlNode *node, size_t rank) {
    if (rank >= a->furthest_rank) {
        a->furthest = node;
        a->furthest_rank = rank;
        return;
    }
    BASE_BUFFER(remedy, BASE_MESSAGE_MAX);
    const bool after_extension = a->furthest_rank == CIVIC_CORE_COUNT;
    base_buffer_printf(&remedy, "move it before %s%.100s", after_extension ? "the extension " : "",
                       name_of(a->furthest));
    mend(r, node, "is out of order", base_buffer_string(&remedy));
}

static void report_invented(const reader *r, const xmlNode *node) {
    const char *nearest = civic_elements[0].name;
    for (size_t id = 1; id < CIVIC_CORE_COUNT; id++) {
        nearest = base_text_nearer(name_of(node), nearest, civic_elements[id].name);
    }
    base_error(r->findings, at(r, node),
               "%s is not an element of RFC 5139 (the nearest is %s); rename it, or give it a "
               "namespace of its own",
               name_of(node), nearest);
}

static void check_plain(const reader *r, const xmlNode *node, const civic_element *element) {
    if (xmlFirstElementChild((xmlNode *)node)) {
        base_error(r->findings, at(r, node), "%s has an element inside; it may hold text only",
                   name_of(node));
    }
    for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next) {
        if (!(is_lang(attribute) && !element->neutral) &&
            !attribute_is(attribute, SCHEMA_INSTANCE_NAMESPACE, "schemaLocation") &&
            !attribute_is(attribute, SCHEMA_INSTANCE_NAMESPACE, "noNamespaceSchemaLocation")) {
            base_error(r->findings, at(r, node), "%s may not have the attribute %s%s; remove it",
                       name_of(node), is_lang(attribute) ? "xml:" : "",
                       (const char *)attribute->name);
        }
    }
}

static base_bytes mend_country(const reader *r, const xmlNode *node, base_bytes text) {
    const base_bytes code = base_bytes_trim(text);
    if (code.length != 2 || !isalpha(code.data[0]) || !isalpha(code.data[1]) ||
        (isupper(code.data[0]) && isupper(code.data[1]))) {
        return text;
    }
    const char capitals[] = {(char)toupper(code.data[0]), (char)toupper(code.data[1]), '\0'};
    BASE_BUFFER(remedy, 16);
    base_buffer_printf(&remedy, "write %s", capitals);
    mend(r, node, "is in lower case, not in capital letters", base_buffer_string(&remedy));
    return base_bytes_of(base_arena_string(r->arena, base_bytes_of(capitals)));
}

static void read_element(const reader *r, address_reading *a, const xmlNode *node) {
    const civic_element *element = civic_element_listed(base_bytes_of(name_of(node)));
    if (!element || element->uri) {
        report_invented(r, node);
        return;
    }
    const size_t rank = (size_t)(element - civic_elements);
    if (a->seen[rank]) {
        base_error(r->findings, at(r, node),
                   "%s is repeated from line %u; keep one, or give each language a civicAddress "
                   "of its own",
                   name_of(node), line_of(a->seen[rank]));
        return;
    }
    a->seen[rank] = node;
    if (namespace_of(node) != OURS && namespace_of(node) != namespace_of(a->node)) {
        mend_namespace(r, node);
    }
    check_order(r, a, node, rank);
    check_plain(r, node, element);
    base_bytes text = keep(r, xmlNodeGetContent(node));
    if (rank == CIVIC_COUNTRY) {
        text = mend_country(r, node, text);
    } else if (rank == CIVIC_A6 && namespace_of(node) == RFC4119) {
        mend(r, node, "holds the street in RFC 4119", "make it RD");
        element = &civic_elements[CIVIC_RD];
    }
    add_value(r, a, node, element, text);
}

// libxml2 leaves an ampersand in a namespace escaped unless it is told to expand entities.
static void put_namespace(base_buffer *out, const char *uri) {
    static const char escaped[] = "&#38;";
    while (*uri) {
        base_buffer_byte(out, (uint8_t)*uri);
        uri += strncmp(uri, escaped, strlen(escaped)) == 0 ? strlen(escaped) : 1;
    }
}

static void read_extension(const reader *r, address_reading *a, const xmlNode *node) {
    check_order(r, a, node, CIVIC_CORE_COUNT);
    bool simple = !xmlFirstElementChild((xmlNode *)node);
    for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next) {
        simple &= is_lang(attribute);
    }
    if (!simple) {
        language_of(r, node, "");
        base_warning(r->findings, at(r, node),
                     "the extension %s has child elements or attributes, which DHCP cannot carry, "
                     "and is left out (RFC 6848 3.2); make it plain text to send it",
                     name_of(node));
        return;
    }
    BASE_BUFFER(uri, CIVIC_VALUE_MAX);
    put_namespace(&uri, uri_of(node->ns));
    const civic_element *element =
        uri.failed ? NULL
                   : civic_element_extension(base_buffer_bytes(&uri), base_bytes_of(name_of(node)),
                                             r->arena);
    if (element) {
        add_value(r, a, node, element, keep(r, xmlNodeGetContent(node)));
    } else {
        base_error(r->findings, at(r, node),
                   "DHCP cannot carry the extension %.100s; its namespace must be a URI without "
                   "spaces, and fit %d bytes with the name and value",
                   name_of(node), CIVIC_VALUE_MAX);
    }
}

// Returns the language of the address as a whole.
static const char *read_address(const reader *r, const xmlNode *node, civic_draft *draft) {
    address_reading a = {.node = node, .draft = draft, .lang = language_of(r, node, NULL)};
    draft->count = 0;
    if (namespace_of(node) != OURS) {
        mend_namespace(r, node);
    }
    if (xmlHasNsProp(node, BAD_CAST "nil", BAD_CAST SCHEMA_INSTANCE_NAMESPACE)) {
        base_error(r->findings, at(r, node),
                   "civicAddress may not have the attribute xsi:nil; remove it");
    }
    for (const xmlNode *child = node->children; child; child = child->next) {
        if (child->type == XML_TEXT_NODE && !xmlIsBlankNode(child)) {
            base_error(
                r->findings, at(r, child),
                "civicAddress has text outside its elements; move it into one, or remove it");
        } else if (child->type == XML_ELEMENT_NODE) {
            const namespace_kind kind = namespace_of(child);
            const bool extension =
                kind == FOREIGN || (kind == RFC4119 && namespace_of(node) != RFC4119);
            (extension ? read_extension : read_element)(r, &a, child);
        }
    }
    return a.lang;
}

// Adds a civicAddress to its location, with its own language ahead of those of single elements.
// One that only repeats an extension adds nothing.
static void merge(const reader *r, civic_draft *location, civic_address more, const char *lang) {
    bool known[CIVIC_FIELDS_MAX];
    for (size_t i = 0; i < more.count; i++) {
        const civic_field *twin = civic_address_find(civic_draft_address(location),
                                                     more.fields[i].element, more.fields[i].lang);
        known[i] = twin && strcmp(twin->value, more.fields[i].value) == 0;
    }
    for (int own = 1; own >= 0; own--) {
        for (size_t i = 0; i < more.count; i++) {
            if (!known[i] && civic_language_same(more.fields[i].lang, lang) == own) {
                civic_draft_add(location, more.fields[i], base_origin_in(r->file, 0), r->findings);
            }
        }
    }
}

// The civicAddress after `node` in document order, in any namespace; none is looked for inside one.
static const xmlNode *next_address(const xmlNode *node, bool inclusive) {
    while (node) {
        const bool is_element = node->type == XML_ELEMENT_NODE;
        const bool is_address = is_element && strcmp(name_of(node), "civicAddress") == 0;
        if (is_address && inclusive) {
            return node;
        }
        inclusive = true;
        if (is_element && !is_address && node->children) {
            node = node->children;
            continue;
        }
        while (node && !node->next) {
            node = node->parent;
        }
        node = node ? node->next : NULL;
    }
    return NULL;
}

// The element that makes an address a rendition of one location with its siblings.
static const xmlNode *holder_of(const xmlNode *address, holder_kind *kind) {
    static const struct {
        const char *name, *uri;
    } holders[] = {
        [DEVICE] = {"device", "urn:ietf:params:xml:ns:pidf:data-model"},
        [TUPLE] = {"tuple", "urn:ietf:params:xml:ns:pidf"},
        [PERSON] = {"person", "urn:ietf:params:xml:ns:pidf:data-model"},
    };
    for (const xmlNode *node = address->parent; node->type == XML_ELEMENT_NODE;
         node = node->parent) {
        for (*kind = DEVICE; *kind < OTHER_WRAPPER; ++*kind) {
            if (strcmp(name_of(node), holders[*kind].name) == 0 &&
                strcmp(uri_of(node->ns), holders[*kind].uri) == 0) {
                return node;
            }
        }
    }
    *kind = OTHER_WRAPPER;
    return address->parent;
}

// The first civicAddress of the location that the document means, or NULL.
static const xmlNode *choose(const reader *r, const xmlNode *root) {
    const xmlNode *chosen = NULL;
    const xmlNode *chosen_holder = NULL;
    holder_kind best = OTHER_WRAPPER;
    bool several = false;
    for (const xmlNode *node = next_address(root, true); node; node = next_address(node, false)) {
        holder_kind kind;
        const xmlNode *holder = holder_of(node, &kind);
        if (namespace_of(node) == FOREIGN) {
            continue;
        }
        several |= chosen && holder != chosen_holder;
        if (!chosen || kind < best) {
            chosen = node;
            chosen_holder = holder;
            best = kind;
        }
    }
    const xmlNode *foreign = next_address(root, true);
    if (!chosen && foreign) {
        base_error(r->findings, at(r, foreign),
                   "civicAddress is in the namespace '%.200s'; put it in " CIVIC_NAMESPACE,
                   uri_of(foreign->ns));
    } else if (!chosen) {
        base_error(r->findings, at(r, root),
                   "the document has no civicAddress; add one in the namespace " CIVIC_NAMESPACE);
    } else if (several && best == OTHER_WRAPPER) {
        base_error(r->findings, at(r, chosen),
                   "the document has several locations; give each a file of its own");
    } else if (several) {
        base_warning(r->findings, at(r, chosen),
                     "the document has several locations, and RFC 5491 rule 8 chooses this %s; "
                     "remove the others to be sure",
                     name_of(chosen_holder));
    }
    return chosen;
}

// Outside PIDF-LO, addresses side by side are translations only if their languages differ.
static void check_sibling(const reader *r, const xmlNode *node, civic_address earlier,
                          civic_address more) {
    bool adds = false;
    for (size_t i = 0; i < more.count; i++) {
        const civic_field *field = &more.fields[i];
        adds |= !field->element->neutral && civic_address_has_language(earlier, field->lang) &&
                !civic_address_find(earlier, field->element, field->lang);
    }
    if (adds) {
        base_warning(r->findings, at(r, node),
                     "this address is joined with the one before it, in the same language; if it "
                     "is another place, give it a file of its own");
    }
}

bool civic_xml_read(base_bytes content, bool repair, civic_draft *draft, civic_position *position,
                    base_arena *arena, base_origin *origin, base_findings *findings) {
    const reader r = {origin->file, repair, arena, findings};
    const size_t errors = findings->errors;
    draft->count = 0;
    xmlDoc *document = civic_xml_document_parse(content, repair, r.file, findings);
    const xmlNode *root = document ? xmlDocGetRootElement(document) : NULL;
    const xmlNode *chosen = root ? choose(&r, root) : NULL;
    if (chosen) {
        holder_kind kind;
        const xmlNode *holder = holder_of(chosen, &kind);
        origin->line = line_of(chosen);
        if (position) {
            civic_xml_read_shape(position, holder, r.file, findings);
        }
        for (const xmlNode *node = next_address(root, true); node;
             node = next_address(node, false)) {
            if (namespace_of(node) == FOREIGN) {
                continue;
            }
            civic_draft one;
            const char *lang = read_address(&r, node, &one);
            if (holder_of(node, &kind) == holder) {
                if (kind == OTHER_WRAPPER) {
                    check_sibling(&r, node, civic_draft_address(draft), civic_draft_address(&one));
                }
                merge(&r, draft, civic_draft_address(&one), lang);
            }
        }
    }
    xmlFreeDoc(document);
    return arena->failed ? base_out_of_memory(findings) : findings->errors == errors;
}
