#include "tools/cli.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

__attribute__((format(printf, 1, 0))) static void print_error(const char *format, va_list arguments)
{
    fputs("escposctl: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

int cli_error(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
    return CLI_FAILED;
}

int cli_usage_error(const char *command, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try 'escposctl %s --help'.\n", command);
    return CLI_USAGE;
}

int cli_flag_error(int flag, char **argv)
{
    if (flag == ':')
        return cli_usage_error(argv[0], "%s needs a value", argv[optind - 1]);
    if (optopt)
        return cli_usage_error(argv[0], "there is no option -%c", optopt);
    return cli_usage_error(argv[0], "there is no option %s", argv[optind - 1]);
}

const struct escpos_model *cli_model(const char *name)
{
    const struct escpos_model *model = escpos_model_named(name);

    if (model)
        return model;
    fprintf(stderr, "escposctl: there is no model \"%s\"; the models are", name);
    for (size_t i = 0; (model = escpos_model_at(i)); i++)
        fprintf(stderr, "%s %s", i ? "," : "", model->name);
    fputc('\n', stderr);
    return NULL;
}

static bool find_beside_program(char path[PATH_MAX], const char *relative)
{
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX);
    char *slash = length > 0 ? memrchr(path, '/', (size_t)length) : NULL;

    if (!slash)
        return false;

    int room = (int)(path + PATH_MAX - slash);

    return snprintf(slash, (size_t)room, "/%s", relative) < room && access(path, F_OK) == 0;
}

bool cli_find_file(char path[PATH_MAX], const char *built, const char *installed)
{
    if (find_beside_program(path, built))
        return true;
    snprintf(path, PATH_MAX, "%s", installed);
    if (access(path, F_OK) == 0)
        return true;
    cli_error("%s is missing; is the driver installed?", installed);
    return false;
}

bool cli_find_filter(char path[PATH_MAX], const char *name)
{
    char installed[PATH_MAX];

    snprintf(installed, sizeof installed, "%s/%s", FILTER_DIR, name);
    return cli_find_file(path, name, installed);
}

bool cli_find_ppd(char path[PATH_MAX], const struct escpos_model *model)
{
    char built[PATH_MAX];
    char installed[PATH_MAX];

    snprintf(built, sizeof built, "ppd/%s.ppd", model->name);
    snprintf(installed, sizeof installed, "%s/%s.ppd", PPD_DIR, model->name);
    return cli_find_file(path, built, installed);
}
