#include "cupsjob/command_names.h"
#include "escpos/cheque.h"
#include "escpos/code_line.h"
#include "tools/arguments.h"
#include "tools/cli.h"
#include "tools/commands.h"
#include "tools/shop/asking.h"
#include "tools/shop/fields.h"
#include "tools/shop/slip_job.h"

#define ENDORSEMENT_SIZE "2.75x6"
#define FACE_SIZE "2.75x6Rotated"

static const struct syntax syntax = {
    "Usage: escposctl micr [OPTION]...\n"
    "Waits for a cheque, reads its code line, prints on it if the read was good, and\n"
    "hands it back. The line goes to standard output, and the routing, account and\n"
    "cheque numbers to standard error. T is the transit symbol, U on-us, A amount,\n"
    "- the dash, and ? a character that could not be read. They are kept nowhere.\n"
    "CUPS must be on this computer.\n"
    "\n" QUEUE_HELP "  -E, --endorse FILE      print FILE on the back (PageSize=" ENDORSEMENT_SIZE
    ")\n"
    "  -F, --face FILE         print FILE on the face (PageSize=" FACE_SIZE "); a\n"
    "                          printer that cannot flip the cheque asks for it again\n"
    "  -o, --option NAME=VALUE as for lp: for the FILE before it, or else for both\n"
    "  -j, --json              write one JSON object\n"
    "  -t, --timeout SECONDS   how long to wait before cancelling (default 60; with\n"
    "                          --face 120)\n"
    "\nThe exit status is 3 if the cheque could not be read in full, or turned over.\n"
    "\nExamples:\n"
    "  line=$(escposctl micr -d till --timeout 20)\n"
    "  escposctl micr --json --endorse deposit.txt --face payee.receipt\n"
    "  escposctl micr --face business.pdf -o PageSize=3.5x8.5Rotated\n",
    .flags = "dEFjot",
};

enum { READ_SECONDS = 60, FACE_SECONDS = 120 };

static const struct {
    const char *name;
    const char *problem;
} results[] = {
    [ESCPOS_CHEQUE_READ] = {"read", NULL},
    [ESCPOS_CHEQUE_MISREAD] = {"misread", "part of the code line could not be read"},
    [ESCPOS_CHEQUE_ABSENT] = {"absent", "there was no cheque in the printer"},
    [ESCPOS_CHEQUE_JAMMED] = {"jammed", "the cheque has jammed"},
    [ESCPOS_CHEQUE_BLANK] = {"blank", "no code line was found; is the cheque the right way round?"},
    [ESCPOS_CHEQUE_GARBLED] = {"garbled",
                               "the printer's reply is not a code line; is it set to parse them?"},
};

struct pass {
    const struct arguments *arguments;
    struct reply_socket socket;
    bool asked_for_face;
    bool done; /* the job is, so all of it has printed */
    enum escpos_cheque_result result;
    char line[ESCPOS_MAX_REPLY];
    struct escpos_code_line numbers;
};

static bool prints_on_cheque(const struct arguments *arguments)
{
    return arguments->endorsement.path || arguments->face.path;
}

static bool has_reply(const struct pass *pass, enum cheque_topic topic)
{
    return pass->socket.replies[topic].size > 0;
}

static void ask_for_face(void *context)
{
    struct pass *pass = context;

    reply_socket_collect(&pass->socket);
    if (has_reply(pass, CHEQUE_TOPIC_EJECTED) && !pass->asked_for_face) {
        fputs("Take the cheque out, and put it in again face up.\n", stderr);
        pass->asked_for_face = true;
    }
}

static const char *flip_problem(const struct pass *pass)
{
    return has_reply(pass, CHEQUE_TOPIC_FLIP)
               ? escpos_flip_problem(pass->socket.replies[CHEQUE_TOPIC_FLIP].bytes[0])
               : NULL;
}

static const char *read_problem(const struct pass *pass)
{
    if (pass->numbers.check_digit == ESCPOS_CHECK_DIGIT_WRONG)
        return "the routing number's check digit is wrong; read the cheque again, or refuse it";
    return results[pass->result].problem;
}

static const char *unless_empty(const char *text)
{
    return *text ? text : NULL;
}

/* The printer answers in order, so a reply after the endorsement shows that it has printed. */
static void print_json(const struct pass *pass)
{
    const struct escpos_code_line *numbers = &pass->numbers;
    struct fields fields = {.json = true};
    bool past_endorsement =
        pass->done || has_reply(pass, CHEQUE_TOPIC_FLIP) || has_reply(pass, CHEQUE_TOPIC_EJECTED);

    fields_text(&fields, "result", results[pass->result].name);
    fields_text(&fields, "line", unless_empty(pass->line));
    fields_text(&fields, "routing", unless_empty(numbers->routing));
    fields_flag(&fields, "routing_valid", numbers->check_digit != ESCPOS_CHECK_DIGIT_NONE,
                numbers->check_digit == ESCPOS_CHECK_DIGIT_RIGHT);
    fields_text(&fields, "account", unless_empty(numbers->account));
    fields_text(&fields, "cheque", unless_empty(numbers->cheque));
    fields_text(&fields, "amount", unless_empty(numbers->amount));
    fields_flag(&fields, "endorsed", true, pass->arguments->endorsement.path && past_endorsement);
    fields_flag(&fields, "face_printed", true, pass->arguments->face.path && pass->done);
    fields_text(&fields, "message", flip_problem(pass) ? flip_problem(pass) : read_problem(pass));
    fields_end(&fields);
}

/* Scripts take all of standard output for the line. */
static void print_words(const struct pass *pass)
{
    static const char *const verdicts[] = {
        [ESCPOS_CHECK_DIGIT_NONE] = "",
        [ESCPOS_CHECK_DIGIT_RIGHT] = " (check digit right)",
        [ESCPOS_CHECK_DIGIT_WRONG] = " (check digit wrong)",
    };
    const struct escpos_code_line *numbers = &pass->numbers;

    if (*pass->line)
        puts(pass->line);
    fflush(stdout);
    if (*numbers->routing)
        fprintf(stderr, "routing: %s%s\naccount: %s\ncheque:  %s\n", numbers->routing,
                verdicts[numbers->check_digit], *numbers->account ? numbers->account : "unknown",
                *numbers->cheque ? numbers->cheque : "unknown");
}

static int report(struct pass *pass)
{
    const struct reply *reply = &pass->socket.replies[CHEQUE_TOPIC_LINE];

    pass->result = escpos_decode_cheque(reply->bytes, reply->size, pass->line);
    pass->numbers = escpos_parse_code_line(pass->result == ESCPOS_CHEQUE_READ ? pass->line : "");
    if (pass->arguments->json)
        print_json(pass);
    else
        print_words(pass);
    if (read_problem(pass))
        cli_error("%s", read_problem(pass));
    if (pass->done)
        return pass->result == ESCPOS_CHEQUE_READ ? CLI_OK : CLI_PRINTER_TROUBLE;
    return read_problem(pass) || flip_problem(pass) ? CLI_PRINTER_TROUBLE : CLI_FAILED;
}

static bool append_side(GString *text, const char *queue, const struct arguments *arguments,
                        const struct document_argument *side, const char *page_size)
{
    g_autofree char *job = side->path ? slip_job_make(queue, side, arguments->options, page_size)
                                      : g_strdup(COMMAND_NO_SIDE);

    if (job)
        g_string_append_printf(text, " %s", job);
    return job;
}

/* `sides` is empty for a read alone. */
static int run_pass(const struct arguments *arguments, struct shop_queue *queue, const char *sides)
{
    struct pass pass = {.arguments = arguments};
    g_autofree char *start =
        asking_begin(&pass.socket, *sides ? COMMAND_PRINT_CHEQUE : COMMAND_CHEQUE);

    if (!start)
        return CLI_FAILED;

    g_autofree char *command = g_strconcat(start, sides, NULL);
    struct command_job command_job = {"Read a cheque", command, .timeout = arguments->timeout,
                                      .on_poll = ask_for_face, .context = &pass};

    if (!command_job.timeout)
        command_job.timeout = arguments->face.path ? FACE_SECONDS : READ_SECONDS;
    pass.done = asking_run(&pass.socket, queue, &command_job);
    if (has_reply(&pass, CHEQUE_TOPIC_LINE))
        return report(&pass);
    return pass.done ? cli_error("the printer sent no code line; reading one takes a two-way link")
                     : CLI_FAILED;
}

/* The files are made into printer bytes first, so that a bad one is found before the cheque. */
static int read_cheque(const struct arguments *arguments)
{
    g_autoptr(GString) sides = g_string_new(NULL);
    struct shop_queue queue;

    if (arguments->options[0] && !prints_on_cheque(arguments))
        return cli_usage_error("micr", "-o is for the file of --endorse or --face");
    if (!queue_choose_able(arguments->queue, ESCPOS_HAS_MICR, "has no cheque reader", &queue))
        return CLI_FAILED;
    if (prints_on_cheque(arguments) &&
        !(append_side(sides, queue.name, arguments, &arguments->endorsement, ENDORSEMENT_SIZE) &&
          append_side(sides, queue.name, arguments, &arguments->face, FACE_SIZE)))
        return CLI_FAILED;
    return run_pass(arguments, &queue, sides->str);
}

int micr_main(int argc, char **argv)
{
    return run_with_arguments(argc, argv, &syntax, (struct arguments){0}, read_cheque);
}
