#include "tools/simulate/console.h"

#include <inttypes.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "tools/printer_options.h"
#include "virtual/simulator/cheque.h"
#include "virtual/simulator/identity.h"

enum { MAX_WORDS = 4 };

static const char *switch_fault(struct device *device, char **words, size_t count)
{
    struct trigger trigger = {0};
    unsigned bytes = 0;

    while (trigger.fault < FAULT_COUNT && strcmp(words[0], fault_names[trigger.fault]) != 0)
        trigger.fault++;
    if (trigger.fault == FAULT_COUNT)
        return "there is no such order; see escposctl simulate --help";
    trigger.on = count > 1 && strcmp(words[1], "on") == 0;
    if (!trigger.on && (count < 2 || strcmp(words[1], "off") != 0))
        return "say on or off";
    if (count == 2) {
        device_set_fault(device, trigger.fault, trigger.on);
        return NULL;
    }
    trigger.by_printing = strcmp(words[2], "after-printing") == 0;
    if (count != MAX_WORDS || (!trigger.by_printing && strcmp(words[2], "after") != 0) ||
        !parse_number(words[3], 0, UINT32_MAX, &bytes))
        return "say after or after-printing, and a number of bytes";
    trigger.count = bytes;
    return device_add_trigger(device, trigger) ? NULL : "too many orders are waiting";
}

/* The orders that take the rest of the line. */
static const struct {
    const char *start;
    const char *(*obey)(struct device *device, const char *text);
} settings[] = {
    {"cheque ", cheque_set_line},
    {"flip ", cheque_set_flip},
    {"diagnostic ", identity_set_diagnostic},
};

static const char *obey(struct console *console, struct device *device, bool idle)
{
    char *words[MAX_WORDS + 1];
    size_t count = 0;
    char *rest = console->line;

    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
        if (strncmp(rest, settings[i].start, strlen(settings[i].start)) == 0)
            return settings[i].obey(device, rest + strlen(settings[i].start));
    while (count <= MAX_WORDS &&
           (words[count] = strtok_r(count ? NULL : console->line, " \t", &rest)))
        count++;
    if (count == 0)
        return NULL;
    if (strcmp(words[0], "quit") == 0)
        console->quit = true;
    else if (strcmp(words[0], "tear") == 0)
        printer_tear_off(device->printer);
    else if (strcmp(words[0], "state") == 0)
        snprintf(console->answer, sizeof console->answer,
                 "ok idle=%d received=%" PRIu64 " executed=%" PRIu64 " buffered=%zu", idle,
                 device->received, device->executed, device->input.size);
    else
        return switch_fault(device, words, count);
    return NULL;
}

static void end_line(struct console *console, struct device *device, bool idle)
{
    const char *problem = "the line is too long";

    strcpy(console->answer, "ok");
    if (console->length <= MAX_ORDER) {
        console->line[console->length] = '\0';
        problem = obey(console, device, idle);
    }
    if (problem)
        snprintf(console->answer, sizeof console->answer, "error: %s", problem);
    console->has_answer = true;
    console->length = 0;
}

void console_read(struct console *console, struct device *device, bool idle)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    char byte;

    for (size_t i = 0; i <= MAX_ORDER && !console->has_answer && poll(&input, 1, 0) > 0; i++) {
        console->closed = read(STDIN_FILENO, &byte, 1) != 1;
        if (console->closed ? console->length > 0 : byte == '\n')
            end_line(console, device, idle);
        if (console->closed)
            return;
        if (byte != '\n' && byte != '\r' && console->length <= MAX_ORDER)
            console->line[console->length++] = byte;
    }
}

void console_answer(struct console *console)
{
    if (console->has_answer) {
        puts(console->answer);
        fflush(stdout);
    }
    console->has_answer = false;
}
