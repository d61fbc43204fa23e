// SPDX-License-Identifier: MPL-2.0
#include "sheet/xlsx/workbook.h"

#include "base/map.h"
#include "sheet/xlsx/number_format.h"

#include <utf8proc.h>

#define OLE_MARK "\xd0\xcf\x11\xe0"

enum { PATH_MAX_LENGTH = 1024, TABS_MAX = 1024 };

static bool holds_text(const char *name) {
    return (name[0] == 't' || name[0] == 'v') && !name[1];
}

static bool strikes(const sheet_tag *tag) {
    return strcmp(tag->name, "strike") == 0 &&
           (sheet_tag_attribute(tag, "val").length == 0 || sheet_tag_says_yes(tag, "val"));
}

void sheet_rich_text_start(sheet_rich_text *rich, const sheet_tag *tag) {
    rich->in_text |= holds_text(tag->name);
    rich->in_guide |= strcmp(tag->name, "rPh") == 0;
    rich->in_struck_run |= strikes(tag);
}

void sheet_rich_text_end(sheet_rich_text *rich, const char *name) {
    rich->in_text &= !holds_text(name);
    rich->in_guide &= strcmp(name, "rPh") != 0;
    rich->in_struck_run &= strcmp(name, "r") != 0;
}

void sheet_rich_text_add(sheet_rich_text *rich, base_bytes text) {
    if (rich->in_text && !rich->in_guide && rich->text.length <= (size_t)8 * SHEET_CELL_MAX) {
        base_buffer_put(&rich->text, text);
        const bool is_visible = base_bytes_trim(text).length > 0;
        rich->has_struck |= is_visible && rich->in_struck_run;
        rich->has_unstruck |= is_visible && !rich->in_struck_run;
    }
}

// Takes an escape such as _x000D_, and returns its UTF-16 unit; else 0.
static int32_t take_unit(base_bytes *text) {
    enum { ESCAPE = sizeof "_x0000_" - 1 };
    BASE_BUFFER(code, 2);
    if (text->length < ESCAPE || text->data[0] != '_' || text->data[1] != 'x' ||
        text->data[ESCAPE - 1] != '_' ||
        !base_buffer_unhex(&code, base_bytes_at(text->data + 2, 4))) {
        return 0;
    }
    const int32_t unit = code.data[0] << 8 | code.data[1];
    if (unit != 0) {
        *text = base_bytes_after(*text, ESCAPE);
    }
    return unit;
}

// The same for a character, which may take a surrogate pair.
static int32_t take_escape(base_bytes *text) {
    enum { HIGH = 0xd800, LOW = 0xdc00, BITS = 10, MASK = (1 << BITS) - 1, FIRST = 0x10000 };
    const int32_t unit = take_unit(text);
    base_bytes rest = *text;
    const int32_t next = (unit & ~MASK) == HIGH ? take_unit(&rest) : 0;
    if ((next & ~MASK) != LOW) {
        return unit;
    }
    *text = rest;
    return FIRST + ((unit & MASK) << BITS | (next & MASK));
}

sheet_string sheet_rich_text_take(sheet_rich_text *rich, base_arena *arena) {
    uint8_t *text = rich->text.data;
    size_t length = 0;
    for (base_bytes rest = base_buffer_bytes(&rich->text); rest.length > 0;) {
        const int32_t escaped = rest.data[0] == '_' ? take_escape(&rest) : 0;
        if (escaped != 0) {
            length += (size_t)utf8proc_encode_char(escaped, text + length);
        } else {
            text[length++] = rest.data[0];
            rest = base_bytes_after(rest, 1);
        }
    }
    arena->failed |= rich->text.failed;
    const sheet_string string = {
        base_bytes_of(base_arena_string(arena, base_bytes_at(text, length))), rich->has_struck,
        rich->has_struck && !rich->has_unstruck};
    rich->text.length = 0;
    rich->has_struck = false;
    rich->has_unstruck = false;
    return string;
}

// The state of reading the parts that all tabs share.
typedef struct {
    sheet_workbook *book;
    base_origin origin;
    base_findings *findings;
    const char *main_path;
    const char *folder; // Of the part whose relations are being read.
    const char *strings_path;
    const char *styles_path;
    sheet_tab **end;
    size_t tab_count;
    sheet_rich_text rich;
    base_map codes;    // Of the workbook's own number formats, by id.
    base_buffer fonts; // A byte for each: whether it strikes through.
    bool in_fonts;
    bool in_formats;
    bool in_styles;
} opening;

static bool is(const sheet_tag *tag, const char *name) {
    return strcmp(tag->name, name) == 0;
}

static const char *keep(const opening *o, const sheet_tag *tag, const char *attribute) {
    return base_arena_string(&o->book->arena, sheet_tag_attribute(tag, attribute));
}

static bool on_sheet(void *context, const sheet_tag *tag) {
    opening *o = context;
    o->book->wants_calculation |= is(tag, "calcPr") && sheet_tag_says_yes(tag, "fullCalcOnLoad");
    sheet_tab *tab = is(tag, "sheet") ? base_arena_alloc(&o->book->arena, sizeof *tab) : NULL;
    if (tab) {
        const base_bytes state = sheet_tag_attribute(tag, "state");
        *tab = (sheet_tab){.book = o->book,
                           .name = keep(o, tag, "name"),
                           .id = keep(o, tag, "id"),
                           .is_hidden = state.length > 0 &&
                                        !base_bytes_equal(state, base_bytes_of("visible"))};
        *o->end = tab;
        o->end = &tab->next;
    }
    return !tab || ++o->tab_count <= TABS_MAX ||
           base_error(o->findings, o->origin,
                      "the workbook has more than the limit of %d tabs; split it", TABS_MAX);
}

static bool on_relation(void *context, const sheet_tag *tag) {
    opening *o = context;
    const char *type = strrchr(keep(o, tag, "Type"), '/');
    const base_bytes target = sheet_tag_attribute(tag, "Target");
    if (!type || target.length == 0) {
        return true;
    }
    BASE_BUFFER(whole, PATH_MAX_LENGTH);
    base_buffer_text(&whole, target.data[0] == '/' ? "" : o->folder);
    base_buffer_put(&whole, base_bytes_after(target, target.data[0] == '/'));
    const char *path = base_arena_string(&o->book->arena, base_buffer_bytes(&whole));
    o->main_path = strcmp(type, "/officeDocument") == 0 ? path : o->main_path;
    o->strings_path = strcmp(type, "/sharedStrings") == 0 ? path : o->strings_path;
    o->styles_path = strcmp(type, "/styles") == 0 ? path : o->styles_path;
    for (sheet_tab *tab = o->book->tabs; tab && strcmp(type, "/worksheet") == 0; tab = tab->next) {
        tab->path = base_bytes_equal(base_bytes_of(tab->id), sheet_tag_attribute(tag, "Id"))
                        ? path
                        : tab->path;
    }
    return true;
}

static bool on_string_start(void *context, const sheet_tag *tag) {
    sheet_rich_text_start(&((opening *)context)->rich, tag);
    return true;
}

static bool on_string_text(void *context, base_bytes text) {
    sheet_rich_text_add(&((opening *)context)->rich, text);
    return true;
}

static bool on_string_end(void *context, const char *name) {
    opening *o = context;
    sheet_rich_text_end(&o->rich, name);
    if (strcmp(name, "si") == 0) {
        const sheet_string text = sheet_rich_text_take(&o->rich, &o->book->arena);
        base_buffer_put(&o->book->strings, base_bytes_at(&text, sizeof text));
    }
    return true;
}

static bool on_style_start(void *context, const sheet_tag *tag) {
    opening *o = context;
    uint32_t id = 0;
    base_bytes_number(sheet_tag_attribute(tag, "numFmtId"), UINT32_MAX, &id);
    o->in_formats |= is(tag, "numFmts");
    o->in_styles |= is(tag, "cellXfs");
    o->in_fonts |= is(tag, "fonts");
    if (o->in_fonts && is(tag, "font")) {
        base_buffer_byte(&o->fonts, 0);
    } else if (o->in_fonts && o->fonts.length > 0 && strikes(tag)) {
        o->fonts.data[o->fonts.length - 1] = 1;
    } else if (o->in_formats && is(tag, "numFmt")) {
        const char **code =
            base_map_put(&o->codes, base_bytes_at(&id, sizeof id), sizeof *code, NULL);
        if (!code) {
            return base_out_of_memory(o->findings);
        }
        *code = keep(o, tag, "formatCode");
    } else if (o->in_styles && is(tag, "xf")) {
        const char **own = base_map_get(&o->codes, base_bytes_at(&id, sizeof id));
        uint32_t font = 0;
        base_bytes_number(sheet_tag_attribute(tag, "fontId"), UINT32_MAX, &font);
        const sheet_style style = {own ? *own : sheet_number_format_built_in(id),
                                   font < o->fonts.length && o->fonts.data[font]};
        base_buffer_put(&o->book->styles, base_bytes_at(&style, sizeof style));
    }
    return true;
}

static bool on_style_end(void *context, const char *name) {
    opening *o = context;
    o->in_fonts &= strcmp(name, "fonts") != 0;
    o->in_formats &= strcmp(name, "numFmts") != 0;
    o->in_styles &= strcmp(name, "cellXfs") != 0;
    return true;
}

static const char *if_there(const opening *o, const char *path) {
    return path && sheet_package_has(&o->book->package, path) ? path : NULL;
}

// A path of NULL is a part that the workbook need not have.
static bool read_part(opening *o, const char *path, sheet_xml_handlers handlers) {
    base_buffer xml = {0};
    const bool ok =
        !path ||
        (sheet_package_unpack(&o->book->package, path, &xml, o->origin, o->findings) &&
         sheet_part_parse_xml(base_buffer_bytes(&xml), &handlers, o, o->origin, o->findings));
    base_buffer_free(&xml);
    return ok;
}

static bool read_main(opening *o) {
    const char *path = o->main_path;
    const char *name = path && strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    if (!path || strstr(name, ".bin") || strstr(name, "document")) {
        return base_error(o->findings, o->origin,
                          "the file is no .xlsx workbook; open it, and save it as one or as CSV");
    }
    o->folder = base_arena_string(&o->book->arena, base_bytes_at(path, (size_t)(name - path)));
    BASE_BUFFER(relations, PATH_MAX_LENGTH + 16);
    base_buffer_printf(&relations, "%s_rels/%s.rels", o->folder, name);
    return read_part(o, path, (sheet_xml_handlers){.start = on_sheet}) &&
           read_part(o, base_buffer_string(&relations),
                     (sheet_xml_handlers){.start = on_relation}) &&
           read_part(o, if_there(o, o->strings_path),
                     (sheet_xml_handlers){on_string_start, on_string_text, on_string_end}) &&
           read_part(o, if_there(o, o->styles_path),
                     (sheet_xml_handlers){on_style_start, NULL, on_style_end});
}

bool sheet_is_workbook(base_bytes content) {
    return base_bytes_start_with(content, base_bytes_of("PK\x03\x04")) ||
           base_bytes_start_with(content, base_bytes_of(OLE_MARK));
}

bool sheet_workbook_open(sheet_workbook *book, base_bytes content, const char *file,
                         base_findings *findings) {
    static const char encrypted[] = "E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k\0a\0g\0e";
    *book = (sheet_workbook){0};
    opening o = {.book = book,
                 .origin = base_origin_in(file, 0),
                 .findings = findings,
                 .folder = "",
                 .end = &book->tabs};
    if (base_bytes_start_with(content, base_bytes_of(OLE_MARK))) {
        return base_error(findings, o.origin, "%s",
                          memmem(content.data, content.length, encrypted, sizeof encrypted)
                              ? "the workbook is encrypted; save it without a password"
                              : "this is an .xls workbook, or an encrypted one; open it, and save "
                                "it as .xlsx or as CSV without a password");
    }
    if (!sheet_package_open(&book->package, content, file, findings)) {
        return false;
    }
    if (sheet_package_has(&book->package, "content.xml")) {
        return base_error(findings, o.origin,
                          "this is an .ods workbook; open it, and save it as .xlsx or as CSV");
    }
    // Some programs leave out the part that says where the workbook is.
    o.main_path = if_there(&o, "xl/workbook.xml");
    const bool ok =
        read_part(&o, if_there(&o, "_rels/.rels"), (sheet_xml_handlers){.start = on_relation}) &&
        read_main(&o);
    base_buffer_free(&o.rich.text);
    base_map_free(&o.codes);
    book->arena.failed |= o.fonts.failed;
    base_buffer_free(&o.fonts);
    return ok && (!(book->arena.failed || book->strings.failed || book->styles.failed) ||
                  base_out_of_memory(findings));
}

void sheet_workbook_close(sheet_workbook *book) {
    sheet_package_close(&book->package);
    base_buffer_free(&book->strings);
    base_buffer_free(&book->styles);
    base_arena_free(&book->arena);
}
