// SPDX-License-Identifier: MPL-2.0
// kea-civic: finds the subcommand, runs it, and turns its findings into an exit status.
#include "base/text.h"
#include "build_config.h"
#include "cli/command.h"
#include "cli/xml_memory.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>

#define GLOBAL_FLAGS                                                                               \
    (CLI_BIT(CLI_DB) | CLI_BIT(CLI_LOGBOOK) | CLI_BIT(CLI_HELP) | CLI_BIT(CLI_VERSION))

// Each task is followed by its commands.
static const struct {
    const char *task;
    const cli_command *command;
} commands[] = {
    {"fill and change the inventory", &cli_import},
    {NULL, &cli_identify},
    {NULL, &cli_set},
    {NULL, &cli_rename},
    {NULL, &cli_bind},
    {NULL, &cli_unbind},
    {NULL, &cli_remove},
    {NULL, &cli_undo},
    {"read the inventory", &cli_list},
    {NULL, &cli_show},
    {NULL, &cli_lookup},
    {NULL, &cli_history},
    {NULL, &cli_export},
    {"ask a running Kea", &cli_locate},
    {NULL, &cli_unmatched},
    {NULL, &cli_status_command},
    {NULL, &cli_metrics},
    {"prove it and keep it true", &cli_check},
    {NULL, &cli_probe},
    {NULL, &cli_watch},
    {NULL, &cli_doubts},
    {NULL, &cli_verify},
    {NULL, &cli_clients},
    {NULL, &cli_report},
    {"work on files, without a database", &cli_validate},
    {NULL, &cli_encode},
    {NULL, &cli_decode},
};

static void print_example(FILE *out, const cli_command *command) {
    fprintf(out, "  kea-civic %s%s%s\n", command->name, command->example[0] ? " " : "",
            command->example);
}

static void print_help(FILE *out) {
    fputs("Usage: kea-civic [--db FILE] COMMAND [FLAGS]\n\n"
          "Keeps the civic addresses that Kea sends in DHCPv4 option 99 and DHCPv6 option 36.\n",
          out);
    for (size_t i = 0; i < BASE_COUNT(commands); i++) {
        if (commands[i].task) {
            fprintf(out, "\nCommands to %s:\n", commands[i].task);
        }
        fprintf(out, "  %-9s %s\n", commands[i].command->name, commands[i].command->summary);
    }
    fputs("\nA SELECTOR is one of these, or --port with one of the first four:\n", out);
    cli_flags_describe(out, CLI_SELECTOR);
    fputs("\nFlags:\n", out);
    cli_flags_describe(out, GLOBAL_FLAGS);
    fputs("\nExamples:\n", out);
    for (size_t i = 0; i < BASE_COUNT(commands); i++) {
        print_example(out, commands[i].command);
    }
    fputs("\nExit status: 0 done, 1 bad input or no match, 2 wrong usage.\n", out);
}

static void print_command_help(const cli_command *command) {
    printf("Usage: kea-civic [--db FILE] %s %s\n\n%s.\n\n", command->name, command->usage,
           command->summary);
    cli_flags_describe_by_task(stdout, command->flags | CLI_BIT(CLI_DB));
    fputs("\nExample:\n", stdout);
    print_example(stdout, command);
}

static const cli_command *find_command(const char *name, base_findings *findings) {
    const char *nearest = NULL;
    for (size_t i = 0; i < BASE_COUNT(commands); i++) {
        if (strcmp(name, commands[i].command->name) == 0) {
            return commands[i].command;
        }
        nearest = base_text_nearer(name, nearest, commands[i].command->name);
    }
    base_error(findings, BASE_NOWHERE,
               "unknown command '%s'; the nearest is '%s', and --help lists all", name, nearest);
    return NULL;
}

static const char *choose_file(const cli_context *context, cli_flag flag, const char *variable,
                               const char *usual) {
    const char *given = cli_option(context, flag);
    const char *inherited = getenv(variable);
    if (given) {
        return given;
    }
    return inherited && inherited[0] ? inherited : usual;
}

static cli_status run(cli_context *context, const cli_command *command) {
    if (!cli_arguments_check(&context->arguments, command->name, command->flags | GLOBAL_FLAGS,
                             command->repeatable, context->findings)) {
        return CLI_USAGE;
    }
    context->operands = context->arguments.words + 1;
    context->operand_count = context->arguments.word_count - 1;
    if (context->operand_count < command->fewest_operands ||
        context->operand_count > command->most_operands) {
        return cli_misuse(context, context->operand_count < command->fewest_operands
                                       ? "an operand is missing"
                                       : "too many operands");
    }
    context->database = choose_file(context, CLI_DB, "KEA_CIVIC_DB", CIVIC_DEFAULT_DATABASE);
    context->logbook =
        choose_file(context, CLI_LOGBOOK, "KEA_CIVIC_LOGBOOK", CIVIC_DEFAULT_LOGBOOK);
    if (!context->database[0] || !context->logbook[0]) {
        return cli_misuse(context, context->database[0] ? "--logbook needs a file's name"
                                                        : "--db needs a file's name");
    }
    context->json = cli_option(context, CLI_JSON) != NULL;
    context->findings->strict = cli_option(context, CLI_STRICT) != NULL;
    return command->run(context);
}

static cli_status dispatch(cli_context *context) {
    const bool wants_help = cli_option(context, CLI_HELP) != NULL;
    if (cli_option(context, CLI_VERSION)) {
        printf("kea-civic %s (%s)\n", CIVIC_VERSION, CIVIC_HOOK_BUILD);
        return CLI_DONE;
    }
    if (context->arguments.word_count == 0) {
        print_help(wants_help ? stdout : stderr);
        return wants_help ? CLI_DONE : CLI_USAGE;
    }
    const cli_command *command = find_command(context->arguments.words[0], context->findings);
    if (!command) {
        return CLI_USAGE;
    }
    if (wants_help) {
        print_command_help(command);
        return CLI_DONE;
    }
    const cli_status status = run(context, command);
    if (status == CLI_USAGE) {
        fprintf(stderr, "Usage: kea-civic [--db FILE] %s %s\n", command->name, command->usage);
    }
    return status;
}

int main(int argc, char *argv[]) {
    // Past a file size limit, a write should fail and be reported like one to a full disk.
    signal(SIGXFSZ, SIG_IGN);
    static cli_context context;
    cli_messages_start(&context.messages);
    context.findings = &context.messages.findings;
    context.argv = argv;
    cli_xml_report_memory(context.findings);
    cli_status status = cli_arguments_parse(&context.arguments, argc, argv, context.findings)
                            ? dispatch(&context)
                            : CLI_USAGE;
    if (context.arguments.arena.failed) {
        status = CLI_FAILED;
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        base_error(context.findings, BASE_NOWHERE, "cannot write the result: %s; check free space",
                   strerror(errno));
    }
    if (status == CLI_DONE && context.findings->errors > 0) {
        status = CLI_FAILED;
    }
    cli_messages_finish(&context.messages);
    civic_checker_free(&context.checker);
    base_buffer_free(&context.files);
    base_arena_free(&context.arena);
    base_arena_free(&context.arguments.arena);
    return (int)status;
}
