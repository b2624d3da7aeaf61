/* escposctl: sets up, checks and previews receipt printers. */
#include "config.h"

#include <stdio.h>
#include <string.h>

#include "tools/cli.h"
#include "tools/commands.h"

static const struct command {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *summary;
} commands[] = {
    {"setup", setup_main, "find attached printers and make a queue for each"},
    {"list", list_main, "list this driver's queues"},
    {"remove", remove_main, "delete a queue"},
    {"print", print_main, "print a file, and wait until the printer confirms it"},
    {"selftest", selftest_main, "print a page that shows what works on this printer"},
    {"status", status_main, "show paper, cover and drawer"},
    {"drawer", drawer_main, "open the cash drawer"},
    {"paper", paper_main, "tell the printer which paper is loaded"},
    {"logo", logo_main, "store a picture in the printer"},
    {"micr", micr_main, "read a cheque, and endorse it"},
    {"info", info_main, "show serial number, firmware and counters"},
    {"journal", journal_main, "switch, print or erase the electronic journal"},
    {"preview", preview_main, "draw any printable file as it would print"},
    {"render", render_main, "draw printer bytes as paper"},
    {"dump", dump_main, "list printer bytes as named commands"},
    {"simulate", simulate_main, "be a printer, on a pty or a loopback port"},
};

enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

static void print_usage(FILE *out)
{
    fputs("Usage: escposctl COMMAND [ARGUMENT]...\n\n", out);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        fprintf(out, "  %-9s %s\n", commands[i].name, commands[i].summary);
    fputs("\nExamples:\n"
          "  escposctl setup\n"
          "  escposctl preview -m a776 receipt.pdf paper.png\n"
          "\n'escposctl help COMMAND' explains a command.\n",
          out);
}

static int run_command(int argc, char **argv)
{
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (strcmp(argv[0], commands[i].name) == 0)
            return commands[i].run(argc, argv);
    cli_error("there is no command \"%s\"; try 'escposctl help'", argv[0]);
    return CLI_USAGE;
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "help") == 0 || strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static int show_help(char *command)
{
    char flag[] = "--help";

    if (command && !asks_for_help(command))
        return run_command(2, (char *[]){command, flag, NULL});
    print_usage(stdout);
    return CLI_OK;
}

static int run(int argc, char **argv)
{
    if (asks_for_help(argv[0]))
        return show_help(argv[1]);
    if (strcmp(argv[0], "--version") != 0)
        return run_command(argc, argv);
    puts("escposctl (" PACKAGE_NAME ") " PACKAGE_VERSION);
    return CLI_OK;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_usage(stderr);
        return CLI_USAGE;
    }

    int status = run(argc - 1, argv + 1);

    if (fflush(stdout) != 0 || ferror(stdout))
        return cli_error("cannot write to standard output");
    return status;
}
