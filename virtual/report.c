#include "virtual/report.h"

#include <stdarg.h>

enum { MAX_MESSAGE = 256 };

void violation(struct printer *printer, const char *format, ...)
{
    const struct escpos_command *command = printer->command;
    char message[MAX_MESSAGE];
    char code[CODE_TEXT_SIZE];
    int used = 0;
    va_list arguments;

    if (command && command->code_length && command->name)
        used = snprintf(message, sizeof message, "%s (%s): ", command_code(command, code),
                        command->name);
    else if (command && command->code_length)
        used = snprintf(message, sizeof message, "%s: ", command_code(command, code));
    va_start(arguments, format);
    vsnprintf(message + used, sizeof message - used, format, arguments);
    va_end(arguments);
    printer->observer.violation(printer->observer.context,
                                &(struct event){"violation", printer->offset, message, NULL});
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

void run_undrawn(struct printer *printer, const struct escpos_command *command)
{
    if (command->id != ESCPOS_CMD_EFFECT || command->operands[0])
        report(printer, "undrawn", FIELDS(TEXT("name", command->name)), "not drawn: %s",
               command->name);
}
