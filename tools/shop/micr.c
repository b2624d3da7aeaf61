#include <errno.h>

#include "cupsjob/cheque_socket.h"
#include "cupsjob/command_names.h"
#include "tools/arguments.h"
#include "tools/cli.h"
#include "tools/command_job.h"
#include "tools/commands.h"

static const struct syntax syntax = {
    "Usage: escposctl micr [OPTION]...\n"
    "Waits for a cheque, writes its code line to standard output and hands it back.\n"
    "T is the transit symbol, U on-us, A amount, - the dash, and ? a character that\n"
    "could not be read. The line is kept nowhere. CUPS must be on this computer.\n"
    "\n" QUEUE_HELP "  -t, --timeout SECONDS   how long to wait before cancelling (default 60)\n"
    "\nThe exit status is 3 if the cheque could not be read, or only in part.\n"
    "\nExamples:\n"
    "  escposctl micr\n"
    "  line=$(escposctl micr -d till --timeout 20)\n",
    .flags = "dt",
};

static const char *const problems[] = {
    [ESCPOS_CHEQUE_MISREAD] = "part of the code line could not be read",
    [ESCPOS_CHEQUE_ABSENT] = "there was no cheque in the printer",
    [ESCPOS_CHEQUE_JAMMED] = "the cheque has jammed",
    [ESCPOS_CHEQUE_BLANK] = "no code line was found; is the cheque the right way round?",
    [ESCPOS_CHEQUE_GARBLED] = "the printer's reply is not a code line; is it set to parse them?",
};

static int show_line(const struct reply *reply)
{
    char line[ESCPOS_MAX_CHEQUE_REPLY];
    enum escpos_cheque_result result = escpos_decode_cheque(reply->bytes, reply->size, line);

    if (*line)
        puts(line);
    if (result == ESCPOS_CHEQUE_READ)
        return CLI_OK;
    cli_error("%s", problems[result]);
    return CLI_PRINTER_TROUBLE;
}

static int read_cheque(const struct arguments *arguments)
{
    struct shop_queue queue;
    struct cheque_socket cheque_socket;
    struct reply reply;

    if (!queue_choose_able(arguments->queue, ESCPOS_HAS_MICR, "has no cheque reader", &queue))
        return CLI_FAILED;
    if (!cheque_socket_open(&cheque_socket))
        return cli_error("cannot make a socket for the reply: %s", strerror(errno));

    g_autofree char *command = g_strdup_printf(COMMAND_CHEQUE " %u %s %s", geteuid(),
                                               cheque_socket.name, cheque_socket.secret);
    struct command_job command_job = {"Read a cheque", command, .timeout = arguments->timeout};
    bool done = command_job_run(&queue, &command_job);

    if (cheque_socket_collect(&cheque_socket, &reply) && done)
        return show_line(&reply);
    return done ? cli_error("the printer sent no code line; reading one takes a two-way link")
                : CLI_FAILED;
}

int micr_main(int argc, char **argv)
{
    return run_with_arguments(argc, argv, &syntax, (struct arguments){.timeout = 60}, read_cheque);
}
