#include "tools/prompt.h"

#include <glib.h>
#include <stdio.h>
#include <unistd.h>

enum { ANSWER_SIZE = 80 };

bool prompt_possible(void)
{
    return isatty(STDIN_FILENO);
}

static bool ask(const char *question, const char *choices, char answer[ANSWER_SIZE])
{
    if (!prompt_possible())
        return false;
    printf("%s [%s] ", question, choices);
    fflush(stdout);
    if (!fgets(answer, ANSWER_SIZE, stdin))
        return false;
    g_strstrip(answer);
    return true;
}

bool prompt_confirm(bool usual, const char *format, ...)
{
    char answer[ANSWER_SIZE];
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *question = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!ask(question, usual ? "Y/n" : "y/N", answer))
        return false;
    return *answer ? g_ascii_tolower(*answer) == 'y' : usual;
}

bool prompt_if_known(const char *question, bool *yes)
{
    char answer[ANSWER_SIZE];

    if (!ask(question, "y/n, or Enter if you do not know", answer))
        return false;
    *yes = g_ascii_tolower(*answer) == 'y';
    return *yes || g_ascii_tolower(*answer) == 'n';
}

const struct escpos_model *prompt_model(const struct escpos_model *usual)
{
    const struct escpos_model *model;
    char answer[ANSWER_SIZE];

    for (size_t i = 0; prompt_possible() && (model = escpos_model_at(i)); i++)
        printf("  %-10s %s %s\n", model->name, model->manufacturer, model->product);
    while (ask("Which model is it?", usual ? usual->name : "none", answer)) {
        if (!*answer)
            return usual;
        if ((model = escpos_model_named(answer)))
            return model;
    }
    return NULL;
}
