#include "tools/arguments.h"

#include <getopt.h>
#include <glib.h>
#include <stdio.h>

#include "cupsjob/command_names.h"
#include "escpos/flash.h"
#include "tools/cli.h"

static const struct option long_flags[] = {
    {"color", no_argument, NULL, 'c'},         {"queue", required_argument, NULL, 'd'},
    {"default", no_argument, NULL, 'D'},       {"erase", no_argument, NULL, 'e'},
    {"endorse", required_argument, NULL, 'E'}, {"face", required_argument, NULL, 'F'},
    {"help", no_argument, NULL, 'h'},          {"json", no_argument, NULL, 'j'},
    {"dialect", required_argument, NULL, 'k'}, {"model", required_argument, NULL, 'm'},
    {"number", required_argument, NULL, 'n'},  {"option", required_argument, NULL, 'o'},
    {"replace", no_argument, NULL, 'r'},       {"selftest", no_argument, NULL, 's'},
    {"timeout", required_argument, NULL, 't'}, {"width", required_argument, NULL, 'w'},
    {"yes", no_argument, NULL, 'y'},           {0},
};

static int take_number(const char *command, const char *flag, unsigned least, unsigned most,
                       unsigned *number)
{
    guint64 value;

    if (!g_ascii_string_to_unsigned(optarg, 10, least, most, &value, NULL))
        return cli_usage_error(command, "%s takes a whole number from %u to %u, not \"%s\"", flag,
                               least, most, optarg);
    *number = value;
    return CLI_OK;
}

static int take_option(const char *command, const char **options)
{
    unsigned count = g_strv_length((char **)options);

    if (*optarg == '=' || !strchr(optarg, '='))
        return cli_usage_error(command, "-o takes NAME=VALUE, not \"%s\"", optarg);
    if (count == MAX_JOB_OPTIONS)
        return cli_usage_error(command, "-o can be given at most %d times", MAX_JOB_OPTIONS);
    options[count] = optarg;
    return CLI_OK;
}

static int take_document(const char *command, struct document_argument *document,
                         const char ***options)
{
    if (document->path)
        return cli_usage_error(command, "a cheque's side takes one file, so \"%s\" is too many",
                               optarg);
    document->path = optarg;
    *options = document->options;
    return CLI_OK;
}

/* `*options` is the list that -o adds to. */
static int take_flag(const char *command, int flag, struct arguments *arguments,
                     const char ***options)
{
    switch (flag) {
    case 'd':
        arguments->queue = optarg;
        return CLI_OK;
    case 'E':
        return take_document(command, &arguments->endorsement, options);
    case 'F':
        return take_document(command, &arguments->face, options);
    case 'k':
        arguments->dialect = optarg;
        return CLI_OK;
    case 'm':
        arguments->model = optarg;
        return CLI_OK;
    case 'n':
        arguments->numbered = true;
        return take_number(command, "--number", 0, ESCPOS_MAX_LOGO_SLOT, &arguments->number);
    case 'o':
        return take_option(command, *options);
    case 't':
        return take_number(command, "--timeout", 1, COMMAND_MAX_WAIT_SECONDS, &arguments->timeout);
    case 'w':
        return take_number(command, "--width", 1, COMMAND_MAX_LOGO_MM, &arguments->width);
    default:
        arguments->color |= flag == 'c';
        arguments->make_default |= flag == 'D';
        arguments->erase |= flag == 'e';
        arguments->json |= flag == 'j';
        arguments->replace |= flag == 'r';
        arguments->selftest |= flag == 's';
        arguments->yes |= flag == 'y';
        return CLI_OK;
    }
}

/* Keeps only the command's own flags, in the two forms that getopt_long() wants. */
static void select_flags(const struct syntax *syntax, GString *letters, struct option *words)
{
    for (const struct option *flag = long_flags; flag->name; flag++)
        if (flag->val == 'h' || strchr(syntax->flags, flag->val)) {
            g_string_append_printf(letters, "%c%s", flag->val, flag->has_arg ? ":" : "");
            *words++ = *flag;
        }
}

int run_with_arguments(int argc, char **argv, const struct syntax *syntax,
                       struct arguments arguments, int (*run)(const struct arguments *))
{
    g_autoptr(GString) letters = g_string_new(":");
    struct option words[G_N_ELEMENTS(long_flags)] = {0};
    const char **options = arguments.options;

    select_flags(syntax, letters, words);
    for (int flag; (flag = getopt_long(argc, argv, letters->str, words, NULL)) != -1;) {
        if (flag == 'h') {
            fputs(syntax->help, stdout);
            return CLI_OK;
        }
        if (flag == ':' || flag == '?')
            return cli_flag_error(flag, argv);
        if (take_flag(argv[0], flag, &arguments, &options) != CLI_OK)
            return CLI_USAGE;
    }
    if (syntax->takes_operand && optind < argc)
        arguments.operand = argv[optind++];
    if (optind < argc)
        return cli_usage_error(argv[0], "\"%s\" is one argument too many", argv[optind]);
    return run(&arguments);
}
