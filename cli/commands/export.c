// SPDX-License-Identifier: MPL-2.0
#include "db/edit/export.h"

#include "civic/xml/xml.h"
#include "cli/command.h"
#include "cli/lldp/settings.h"
#include "cli/output/file.h"
#include "db/find/standing.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

enum { FILE_NAME_MAX = 200 };

typedef struct {
    sheet_inventory inventory;
    sheet_column_set columns;
} sheet_export;

static bool write_inventory(sheet_sink sink, void *context) {
    const sheet_export *e = context;
    return sheet_write(sink, &e->inventory, e->columns);
}

static bool is_for_workbook(const cli_context *context) {
    const char *format = cli_option(context, CLI_FORMAT);
    const char *output = cli_option(context, CLI_OUTPUT);
    return format ? strcmp(format, "xlsx") == 0
                  : output && !cli_option(context, CLI_BOM) &&
                        fnmatch("*.xlsx", output, FNM_CASEFOLD) == 0;
}

static void export_sheet(cli_context *context, db_store *store, db_where where,
                         const civic_preferences *preferences) {
    const cli_sheet_form csv = cli_option(context, CLI_BOM) ? CLI_CSV_WITH_MARK : CLI_CSV;
    const cli_sheet_form form = is_for_workbook(context) ? CLI_XLSX : csv;
    const bool is_flat = cli_option(context, CLI_FLAT) != NULL;
    const sheet_column_set own =
        cli_option(context, CLI_LAYOUT) ? SHEET_REGISTER_COLUMNS : SHEET_PLAIN_COLUMNS;
    sheet_export e = {.columns = is_flat ? SHEET_EVERYDAY_COLUMNS : own};
    if ((is_flat ? db_export_flat(store, &e.inventory, where, preferences)
                 : db_export(store, &e.inventory, where)) &&
        db_store_finish(store)) {
        cli_save_sheet(cli_option(context, CLI_OUTPUT), form, write_inventory, &e,
                       context->findings);
    }
    sheet_inventory_free(&e.inventory);
}

typedef struct {
    db_store *store;
    const char *folder;
    size_t count;
} folder_export;

// Different names give different files, none outside the folder and none hidden. Only a nameless
// location's file starts with '@'.
static void put_file_name(base_buffer *out, const db_location *location,
                          const db_binding *binding) {
    BASE_BUFFER(selector, CONFIG_SELECTOR_TEXT_MAX);
    const size_t start = out->length;
    if (!location->name && binding && db_is_off_port(binding)) {
        base_buffer_printf(&selector, "jack %.255s, %lld", binding->jack, (long long)location->id);
    } else if (!location->name && binding) {
        config_selector_format(&selector, &binding->selector);
    }
    base_buffer_text(out, location->name ? "" : "@");
    const char *name = location->name ? location->name : base_buffer_string(&selector);
    for (const unsigned char *c = (const unsigned char *)name; *c; c++) {
        const bool starts_character = (*c & 0xc0) != 0x80;
        if (starts_character && out->length - start > FILE_NAME_MAX) {
            name = "";
            break;
        }
        const bool plain =
            isalnum(*c) || *c >= 0x80 || (out->length > start && strchr("-_. ,()+", *c));
        base_buffer_printf(out, plain ? "%c" : "%%%02X", *c);
    }
    if (!name[0]) {
        base_buffer_printf(out, "=%lld", (long long)location->id);
    }
}

static bool export_location(void *context, const db_location *location, const db_binding bindings[],
                            size_t count) {
    folder_export *e = context;
    if (db_report_invalid(e->store, location, bindings, count, DB_AS_ERROR) > 0) {
        return true;
    }
    BASE_BUFFER(path, 2 * PATH_MAX);
    base_buffer_printf(&path, "%s/", e->folder);
    put_file_name(&path, location, count > 0 ? bindings : NULL);
    base_buffer_text(&path, ".xml");
    base_buffer xml = {0};
    const bool ok =
        civic_xml_write(&xml, location->address,
                        (civic_xml_extras){.position = &location->position}, CIVIC_XML_PIDF_LO)
            ? cli_save(base_buffer_string(&path), &xml, e->store->findings)
            : db_store_out_of_memory(e->store);
    base_buffer_free(&xml);
    e->count++;
    return ok;
}

static void check_for_others(const folder_export *e) {
    DIR *folder = opendir(e->folder);
    size_t count = 0;
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        count += fnmatch("*.xml", entry->d_name, FNM_PERIOD) == 0;
    }
    if (folder) {
        closedir(folder);
    }
    if (count > e->count) {
        base_warning(e->store->findings, base_origin_in(e->folder, 0),
                     "%zu of the folder's XML files are not from this export, and may be of "
                     "locations that are gone; export into an empty folder",
                     count - e->count);
    }
}

static void export_folder(cli_context *context, db_store *store) {
    const char *output = cli_option(context, CLI_OUTPUT);
    folder_export e = {store, output ? output : "civic-xml", 0};
    config_switches switches = {0};
    if (mkdir(e.folder, 0777) != 0 && errno != EEXIST) {
        base_error(context->findings, base_origin_in(e.folder, 0),
                   "cannot make the folder: %s; choose another with --output", strerror(errno));
    } else if (db_scan_jacks(store, &switches, export_location, &e) && db_store_finish(store)) {
        check_for_others(&e);
        printf("%zu files written to %s\n", e.count, e.folder);
    }
    config_switches_free(&switches);
}

static bool read_omissions(cli_context *context, cli_lldp_choices *choices) {
    for (const char **name = context->arguments.values[CLI_OMIT]; name && *name; name++) {
        const sheet_column column = sheet_column_named(base_bytes_of(*name), &context->arena);
        if (column.kind == SHEET_COLUMN_POSITION && column.index == CIVIC_ELIN) {
            choices->omits_elin = true;
        } else if (column.kind == SHEET_COLUMN_ELEMENT && cli_lldp_may_omit(column.element) &&
                   choices->omitted_count < BASE_COUNT(choices->omitted)) {
            choices->omitted[choices->omitted_count++] = column.element;
        } else {
            return base_error(
                context->findings, BASE_NOWHERE,
                "--omit takes elin, or a part of the address other than the country, the "
                "street and the number, such as building; '%s' is neither",
                *name);
        }
    }
    return true;
}

// The ports that are sound are printed even if others are not; but a file stays as it was.
static cli_status export_settings(cli_context *context, const cli_lldp_dialect *dialect) {
    config_selector selector;
    if (!cli_option(context, CONFIG_SWITCH) || !dialect || cli_option(context, CLI_FLAT) ||
        cli_option(context, CLI_LAYOUT) || cli_option(context, CLI_BOM) ||
        cli_option(context, CLI_LANG) || cli_option(context, CLI_WHERE)) {
        return cli_misuse(
            context, "--format " CLI_LLDP_DIALECTS
                     " goes with --switch, and otherwise only with --ascii, --omit and --output");
    }
    const char *output = cli_option(context, CLI_OUTPUT);
    const cli_status status = cli_selector(context, &selector);
    if (status != CLI_DONE) {
        return status;
    }
    cli_lldp_choices choices = {.dialect = dialect,
                                .spells_ascii = cli_option(context, CLI_ASCII) != NULL};
    if (!read_omissions(context, &choices)) {
        return CLI_USAGE;
    }
    db_store store;
    base_buffer settings = {0};
    if (db_store_open(&store, context->database, context->findings)) {
        cli_lldp_write(&settings, &choices, &store, selector.value);
        if (db_store_finish(&store) && (!output || context->findings->errors == 0)) {
            cli_save(output, &settings, context->findings);
        }
    }
    db_store_close(&store);
    base_buffer_free(&settings);
    return CLI_DONE;
}

static cli_status run(cli_context *context) {
    const char *format = cli_option(context, CLI_FORMAT);
    const char *layout = cli_option(context, CLI_LAYOUT);
    if (cli_lldp_dialect_named(format) || cli_option(context, CONFIG_SWITCH) ||
        cli_option(context, CLI_ASCII) || cli_option(context, CLI_OMIT)) {
        return export_settings(context, cli_lldp_dialect_named(format));
    }
    const bool as_xml = format && strcmp(format, "xml") == 0;
    const bool as_workbook = is_for_workbook(context);
    if (format && !as_xml && !as_workbook && strcmp(format, "csv") != 0) {
        return cli_misuse(context, "--format takes csv, xlsx, xml, " CLI_LLDP_DIALECTS);
    }
    if (as_workbook && (!cli_option(context, CLI_OUTPUT) || cli_option(context, CLI_BOM))) {
        return cli_misuse(context, "a workbook needs --output FILE, and takes no --bom");
    }
    if (layout && strcmp(layout, "austria") != 0) {
        return cli_misuse(context, "--layout takes austria");
    }
    if (as_xml && (layout || cli_option(context, CLI_BOM) || cli_option(context, CLI_WHERE))) {
        return cli_misuse(context, "--layout, --bom and --where are for a sheet");
    }
    const char *lang = cli_option(context, CLI_LANG);
    civic_preferences preferences = {0};
    if (cli_option(context, CLI_FLAT)
            ? as_xml || layout || (lang && !civic_preferences_parse(lang, &preferences))
            : lang != NULL) {
        return cli_misuse(context, "--flat is for a sheet without --layout, and only it takes "
                                   "--lang, as in 'de, en;q=0.5'");
    }
    db_where where;
    if (!cli_where(context, &where)) {
        return CLI_FAILED;
    }
    db_store store;
    if (db_store_open(&store, context->database, context->findings) &&
        db_store_verify(&store, DB_QUICKLY)) {
        if (as_xml) {
            export_folder(context, &store);
        } else {
            export_sheet(context, &store, where, &preferences);
        }
    }
    db_store_close(&store);
    return CLI_DONE;
}

const cli_command cli_export = {
    .name = "export",
    .usage = "[--format csv|xlsx|xml] [--output PATH] [--flat [--lang PREFS]] [--layout austria] "
             "[--bom] [--where COLUMN=VALUE] | --format lldpd|cisco|junos|aruba|extreme --switch "
             "NAME [--ascii] [--omit COLUMN]",
    .summary = "Write everything as a sheet or as PIDF-LO, or a switch's LLDP-MED settings",
    .example = "--output campus.csv",
    .flags = CLI_BIT(CONFIG_SWITCH) | CLI_BIT(CLI_FLAT) | CLI_BIT(CLI_LANG) | CLI_BIT(CLI_FORMAT) |
             CLI_BIT(CLI_OUTPUT) | CLI_BIT(CLI_LAYOUT) | CLI_BIT(CLI_BOM) | CLI_BIT(CLI_ASCII) |
             CLI_BIT(CLI_OMIT) | CLI_BIT(CLI_WHERE),
    .repeatable = CLI_BIT(CLI_OMIT) | CLI_BIT(CLI_WHERE),
    .run = run,
};
