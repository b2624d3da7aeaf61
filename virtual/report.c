#include "virtual/report.h"

#include <stdarg.h>

enum { MAX_MESSAGE = 256 };

static void describe(const struct printer *printer, char message[MAX_MESSAGE], const char *format,
                     va_list arguments) __attribute__((format(printf, 3, 0)));

static void describe(const struct printer *printer, char message[MAX_MESSAGE], const char *format,
                     va_list arguments)
{
    const struct escpos_command *command = printer->command;
    char code[CODE_TEXT_SIZE];
    int used = 0;

    if (command && command->code_length && command->name)
        used =
            snprintf(message, MAX_MESSAGE, "%s (%s): ", command_code(command, code), command->name);
    else if (command && command->code_length)
        used = snprintf(message, MAX_MESSAGE, "%s: ", command_code(command, code));
    vsnprintf(message + used, MAX_MESSAGE - used, format, arguments);
}

static void tell_violation(const struct printer *printer, const char *message)
{
    printer->observer.violation(printer->observer.context,
                                &(struct event){"violation", printer->offset, message, NULL});
}

void violation(struct printer *printer, const char *format, ...)
{
    char message[MAX_MESSAGE];
    va_list arguments;

    va_start(arguments, format);
    describe(printer, message, format, arguments);
    va_end(arguments);
    tell_violation(printer, message);
}

void warning(struct printer *printer, const char *format, ...)
{
    char message[MAX_MESSAGE];
    va_list arguments;

    va_start(arguments, format);
    describe(printer, message, format, arguments);
    va_end(arguments);
    if (is_tpg(printer))
        tell_violation(printer, message);
    else
        report(printer, "warning", NULL, "warning: %s", message);
}

void report(struct printer *printer, const char *kind, const struct field *fields,
            const char *format, ...)
{
    char message[MAX_MESSAGE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    printer->observer.event(printer->observer.context,
                            &(struct event){kind, printer->offset, message, fields});
}

void report_quietly(struct printer *printer, const char *kind, const struct field *fields)
{
    printer->observer.event(printer->observer.context,
                            &(struct event){kind, printer->offset, NULL, fields});
}

bool check_range(struct printer *printer, const char *what, unsigned value, unsigned least,
                 unsigned most)
{
    if (value >= least && value <= most)
        return true;
    violation(printer, "bad operand: %s is %u, not %u to %u", what, value, least, most);
    return false;
}

bool check_setting(struct printer *printer, const char *what, unsigned value, unsigned least,
                   unsigned most)
{
    if (value >= least && value <= most)
        return true;
    warning(printer, "bad operand: %s is %u, not %u to %u", what, value, least, most);
    return false;
}

void report_undrawn(struct printer *printer, const char *name)
{
    report(printer, "undrawn", FIELDS(TEXT("name", name)), "not drawn: %s", name);
}

void run_undrawn(struct printer *printer, const struct escpos_command *command)
{
    if (command->id != ESCPOS_CMD_EFFECT || command->operands[0])
        report_undrawn(printer, command->name);
}
