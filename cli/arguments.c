// SPDX-License-Identifier: MPL-2.0
#include "cli/arguments.h"

#include "base/text.h"
#include "build_config.h"

static const struct {
    const char *name;
    const char *value; // NULL for a switch.
    const char *help;
} flags[CLI_FLAG_COUNT] = {
    [CONFIG_SUBNET] = {"subnet", "CIDR", "a prefix"},
    [CONFIG_SUBNET_ID] = {"subnet-id", "N", "a subnet's id in Kea"},
    [CONFIG_RELAY] = {"relay", "IP", "giaddr or the DHCPv6 link-address; goes with --port"},
    [CONFIG_SWITCH] = {"switch", "ID",
                       "a name, or remote-id as text, MAC or 0xHEX (also --remote-id)"},
    [CONFIG_PORT] = {"port", "ID", "a label, text or 0xHEX (also --circuit-id, --interface-id)"},
    [CONFIG_MAC] = {"mac", "MAC", "the client's hardware address"},
    [CONFIG_CLASS] = {"class", "C", "a Kea client class"},
    [CONFIG_DEFAULT] = {"default", NULL, "every client"},
    [CLI_ADDRESS] = {"address", "IP", "the client's address"},
    [CLI_NAME] = {"name", "NAME", "the location's name, instead of the XML file's"},
    [CLI_WHAT] = {"what", "N", "2 client (default), 1 nearest network element, 0 server"},
    [CLI_REPAIR] = {"repair", NULL, "mend XML faults that have one meaning only"},
    [CLI_STRICT] = {"strict", NULL, "make warnings errors"},
    [CLI_PROFILE] = {"profile", "FILE|none", "instead of the country's own profile"},
    [CLI_REPLACE] = {"replace", NULL, "remove whatever the input does not have"},
    [CLI_FORCE] = {"force", NULL, "take back the repairs that the sheets do not have"},
    [CLI_DRY_RUN] = {"dry-run", NULL, "show the changes without making them"},
    [CLI_ENCODING] = {"encoding", "NAME", "of sheets without a byte-order mark"},
    [CLI_COLUMN] = {"column", "OLD=KNOWN", "read a sheet's column as a known one; repeatable"},
    [CLI_IGNORE_COLUMN] = {"ignore-column", "NAME", "pass over a sheet's column; repeatable"},
    [CLI_SPLIT] = {"split", "OLD=PATTERN",
                   "cut a column up, as by '{number} {street}'; repeatable"},
    [CLI_JOIN] = {"join", "KNOWN=PATTERN",
                  "make a column of several, as by '{site}/{name}'; repeatable"},
    [CLI_SET] = {"set", "KNOWN=VALUE", "fill a column where it is empty; repeatable"},
    [CLI_SKIP_EMPTY] = {"skip-empty", "NAME",
                        "pass over rows that lack this column's value; repeatable"},
    [CLI_EMPTY] = {"empty", "TEXT", "count a cell with this text as empty; repeatable"},
    [CLI_FOLD_NAMES] = {"fold-names", NULL,
                        "take switches' names without their letter case and domain"},
    [CLI_DITTO] = {"ditto", NULL, "a ditto mark stands for the cell above it"},
    [CLI_SKIP_STRUCK] = {"skip-struck", NULL, "pass over rows that are struck through"},
    [CLI_HEADER_ROW] = {"header-row", "N", "where the header is, if it cannot be found"},
    [CLI_MAPPING] = {"mapping", "FILE", "such flags for one source, a line each; repeatable"},
    [CLI_TAB] = {"tab", "NAME", "read only this tab, or those that NAME* starts; repeatable"},
    [CLI_MAX_REMOVALS] = {"max-removals", "N", "refuse to remove more bindings than this"},
    [CLI_PREFIX_LENGTH] = {"prefix-length", "N[,N]", "for IPv4 and IPv6 subnets that have no mask"},
    [CLI_LANG] = {"lang", "PREFS", "merge the languages by preference: 'de, en;q=0.5'"},
    [CLI_FORMAT] = {"format", "FORMAT", "one of those in the usage line"},
    [CLI_LAYOUT] = {"layout", "austria", "use Statistik Austria's columns"},
    [CLI_BOM] = {"bom", NULL, "start with the byte-order mark that Excel needs"},
    [CLI_OUTPUT] = {"output", "PATH", "the file to write; for an export as XML, the folder"},
    [CLI_KEA_CONFIG] = {"kea-config", "FILE", "check this server's file too; repeatable"},
    [CLI_SOCKET] = {"socket", "PATH",
                    "Kea's control socket, instead of those in " CIVIC_KEA_CONFIG_DIR
                    "; repeatable"},
    [CLI_CLIENT] = {"client", "IP|MAC",
                    "the client whose lease has the identifiers; or the probe's MAC"},
    [CLI_FROM] = {"from", "IP", "the relay's address to pose as; else this host's own"},
    [CLI_PERFDHCP] = {"perfdhcp", NULL,
                      "send nothing, and print the perfdhcp command for one port"},
    [CLI_FLAT] = {"flat", NULL, "a row for each jack, with its whole address"},
    [CLI_ASCII] = {"ascii", NULL, "write a switch's settings without accents"},
    [CLI_OMIT] = {"omit", "COLUMN", "leave this out of a switch's settings; repeatable"},
    [CLI_TEXT] = {"text", "TEXT", "only lines with this in name, selector, jack, note or address"},
    [CLI_WHERE] = {"where", "COLUMN=VALUE",
                   "only bindings with this value, also by inheritance; repeatable"},
    [CLI_AT] = {"at", "TIME", "ask the logbook about this time: '2026-12-19 22:40', or RFC 3339"},
    [CLI_EVERY] = {"every", "DURATION", "make a pass this often, as in 1m, until it is stopped"},
    [CLI_SETTLED] = {"settled", "DURATION", "three days, for the rules; it is stored; 3d"},
    [CLI_KEEP] = {"keep", "DURATION", "forget what is older; it is stored; 90d"},
    [CLI_APPLY] = {"apply", NULL, "the cables or the switch were changed: mend the inventory"},
    [CLI_EXCEPT] = {"except", "JACK", "its clients were moved, and not its cable; repeatable"},
    [CLI_ONLY_WITNESSES] = {"only-witnesses", NULL, "the other jacks of the switch were not moved"},
    [CLI_DISMISS] = {"dismiss", NULL, "the clients were moved, or the inventory is right"},
    [CLI_REOPEN] = {"reopen", NULL, "take a --dismiss back"},
    [CLI_LOGBOOK] = {"logbook", "FILE", "else $KEA_CIVIC_LOGBOOK, else " CIVIC_DEFAULT_LOGBOOK},
    [CLI_HEX] = {"hex", NULL, "print only the payload, in hex"},
    [CLI_JSON] = {"json", NULL, "print the result as JSON"},
    [CLI_DB] = {"db", "FILE", "the database; else $KEA_CIVIC_DB, else " CIVIC_DEFAULT_DATABASE},
    [CLI_HELP] = {"help", NULL, "explain the tool, or a command"},
    [CLI_VERSION] = {"version", NULL, "print the version, and the Kea that the hook is for"},
};

const char *cli_flag_name(unsigned flag) {
    return flags[flag].name;
}

// Returns CLI_FLAG_COUNT after reporting an unknown name.
static unsigned find_flag(const char *name, base_findings *findings) {
    const config_part part = config_part_named(name);
    if (part < CONFIG_PART_COUNT) {
        return part;
    }
    const char *nearest = NULL;
    for (unsigned flag = 0; flag < CLI_FLAG_COUNT; flag++) {
        if (strcmp(name, flags[flag].name) == 0) {
            return flag;
        }
        nearest = base_text_nearer(name, nearest, flags[flag].name);
    }
    base_error(findings, BASE_NOWHERE, "unknown flag --%s; the nearest is --%s", name, nearest);
    return CLI_FLAG_COUNT;
}

static const char **new_list(cli_arguments *arguments, int argc) {
    const size_t size = ((size_t)argc + 1) * sizeof(const char *);
    const char **list = base_arena_alloc(&arguments->arena, size);
    return list ? memset(list, 0, size) : NULL;
}

// Reads the flag at argv[*at], and its value.
static bool parse_flag(cli_arguments *arguments, int argc, char *const argv[], int *at,
                       base_findings *findings) {
    const char *word = strcmp(argv[*at], "-h") == 0 ? "--help" : argv[*at];
    if (word[1] != '-') {
        return base_error(findings, BASE_NOWHERE, "unknown flag %s; flags start with two dashes",
                          word);
    }
    const char *equals = strchr(word, '=');
    const unsigned flag = find_flag(
        base_arena_string(&arguments->arena, base_bytes_at(word + 2, strcspn(word + 2, "="))),
        findings);
    if (flag == CLI_FLAG_COUNT) {
        return false;
    }
    if (flags[flag].value ? !equals && *at + 1 == argc : equals != NULL) {
        return base_error(findings, BASE_NOWHERE, "--%s %s value", flags[flag].name,
                          equals ? "takes no" : "needs a");
    }
    const char **list =
        arguments->values[flag] ? arguments->values[flag] : new_list(arguments, argc);
    if (!list) {
        return base_out_of_memory(findings);
    }
    arguments->values[flag] = list;
    while (*list) {
        list++;
    }
    if (equals) {
        *list = equals + 1;
    } else if (flags[flag].value) {
        *at += 1;
        *list = argv[*at];
    } else {
        *list = "";
    }
    return true;
}

bool cli_arguments_parse(cli_arguments *arguments, int argc, char *const argv[],
                         base_findings *findings) {
    *arguments = (cli_arguments){0};
    arguments->words = new_list(arguments, argc);
    if (!arguments->words) {
        return base_out_of_memory(findings);
    }
    bool flags_ended = false;
    for (int at = 1; at < argc; at++) {
        if (flags_ended || argv[at][0] != '-' || !argv[at][1]) {
            arguments->words[arguments->word_count++] = argv[at];
        } else if (strcmp(argv[at], "--") == 0) {
            flags_ended = true;
        } else if (!parse_flag(arguments, argc, argv, &at, findings)) {
            return false;
        }
    }
    return true;
}

bool cli_arguments_check(const cli_arguments *arguments, const char *command, uint64_t allowed,
                         uint64_t repeatable, base_findings *findings) {
    for (unsigned flag = 0; flag < CLI_FLAG_COUNT; flag++) {
        if (arguments->values[flag] && !(allowed & CLI_BIT(flag))) {
            return base_error(findings, BASE_NOWHERE, "%s does not take --%s", command,
                              flags[flag].name);
        }
        if (arguments->values[flag] && arguments->values[flag][1] &&
            !(repeatable & CLI_BIT(flag))) {
            return base_error(findings, BASE_NOWHERE, "--%s is given twice", flags[flag].name);
        }
    }
    return true;
}

void cli_flags_describe(FILE *out, uint64_t wanted) {
    for (unsigned flag = 0; flag < CLI_FLAG_COUNT; flag++) {
        if (wanted & CLI_BIT(flag)) {
            BASE_BUFFER(usage, 64);
            base_buffer_printf(&usage, "--%s %s", flags[flag].name,
                               flags[flag].value ? flags[flag].value : "");
            fprintf(out, "  %-22s %s\n", base_buffer_string(&usage), flags[flag].help);
        }
    }
}

void cli_flags_describe_by_task(FILE *out, uint64_t wanted) {
    static const struct {
        const char *heading;
        uint64_t flags;
    } tasks[] = {
        {"To decide what is changed", CLI_BIT(CLI_DRY_RUN) | CLI_BIT(CLI_REPLACE) |
                                          CLI_BIT(CLI_FORCE) | CLI_BIT(CLI_MAX_REMOVALS)},
        {"To find a sheet's rows", CLI_BIT(CLI_TAB) | CLI_BIT(CLI_HEADER_ROW) |
                                       CLI_BIT(CLI_ENCODING) | CLI_BIT(CLI_SKIP_EMPTY) |
                                       CLI_BIT(CLI_SKIP_STRUCK)},
        {"To read its columns",
         CLI_BIT(CLI_MAPPING) | CLI_BIT(CLI_COLUMN) | CLI_BIT(CLI_IGNORE_COLUMN) |
             CLI_BIT(CLI_SPLIT) | CLI_BIT(CLI_JOIN) | CLI_BIT(CLI_SET) | CLI_BIT(CLI_EMPTY) |
             CLI_BIT(CLI_DITTO) | CLI_BIT(CLI_FOLD_NAMES) | CLI_BIT(CLI_PREFIX_LENGTH)},
        {"To name and bind one XML file", CLI_SELECTOR | CLI_BIT(CLI_NAME) | CLI_BIT(CLI_WHAT)},
        {"To check", CLI_BIT(CLI_STRICT) | CLI_BIT(CLI_REPAIR) | CLI_BIT(CLI_PROFILE)},
    };
    const bool reads_sheets = (wanted & CLI_BIT(CLI_MAPPING)) != 0;
    for (size_t i = 0; reads_sheets && i < BASE_COUNT(tasks); i++) {
        if (wanted & tasks[i].flags) {
            fprintf(out, "%s:\n", tasks[i].heading);
            cli_flags_describe(out, wanted & tasks[i].flags);
            fputc('\n', out);
        }
        wanted &= ~tasks[i].flags;
    }
    cli_flags_describe(out, wanted);
}
