#include "escpos/journal.h"
#include "cupsjob/command_names.h"
#include "tools/arguments.h"
#include "tools/cli.h"
#include "tools/commands.h"
#include "tools/prompt.h"
#include "tools/shop/asking.h"
#include "tools/shop/fields.h"

static const struct syntax syntax = {
    "Usage: escposctl journal [OPTION]... [status|on|off|print|erase]\n"
    "Works the electronic journal of an A776 or B780: the printer's own copy of the\n"
    "text that it prints. PDFs and pictures leave no record there. Each command ends\n"
    "by showing the journal's state. CUPS must be on this computer.\n"
    "\n" QUEUE_HELP "  -j, --json              write one JSON object\n"
    "  -y, --yes               erase without asking first\n"
    "  -t, --timeout SECONDS   how long to wait before cancelling (default 30; to\n"
    "                          erase 120, to print 3600)\n"
    "\nThe exit status is 3 if the journal is full or faulty, or if the printer has\n"
    "not done what was asked.\n"
    "\nExamples:\n"
    "  escposctl journal on\n"
    "  escposctl journal print && escposctl journal erase\n",
    .flags = "djty",
    .takes_operand = true,
};

enum verb { STATUS, ON, OFF, PRINT, ERASE };

static const struct {
    const char *name;
    const char *title;
    unsigned timeout;
} verbs[] = {
    [STATUS] = {"status", "Journal status", 30},
    [ON] = {"on", "Switch the journal on", 30},
    [OFF] = {"off", "Switch the journal off", 30},
    [PRINT] = {"print", "Print the journal", COMMAND_MAX_WAIT_SECONDS},
    [ERASE] = {"erase", "Erase the journal", 120},
};

struct journal {
    bool status_known, size_known;
    unsigned status; /* enum escpos_journal_status */
    struct escpos_journal_size size;
};

static struct journal decode(const struct reply *replies)
{
    const struct reply *status = &replies[JOURNAL_TOPIC_STATUS],
                       *size = &replies[JOURNAL_TOPIC_SIZE];
    struct journal journal = {.status_known = status->size == 1, .status = status->bytes[0]};

    journal.size_known = escpos_decode_journal_size(size->bytes, size->size, &journal.size);
    return journal;
}

/* NULL if all is well. Only what stands in the verb's way counts, so that a script can print a
 * full journal and then erase it. */
static const char *find_problem(const struct journal *journal, enum verb verb)
{
    bool on = journal->status & ESCPOS_JOURNAL_ON;

    if (verb == OFF)
        return on ? "The printer has kept the journal on. Is it set to be always on?" : NULL;
    if (verb == ERASE)
        return journal->size.used > 0 ? "The printer has not erased the journal." : NULL;
    if (verb == PRINT)
        return NULL;
    if (journal->status & ESCPOS_JOURNAL_NO_RAM)
        return "The printer has no RAM free for the journal.";
    if (journal->size_known && journal->size.total == 0)
        return "None of the printer's flash memory is set aside for the journal.";
    if (journal->size_known && journal->size.used >= journal->size.total)
        return "The journal is full. Print it, then erase it.";
    if (journal->status & ESCPOS_JOURNAL_WRITE_FAILED)
        return "The printer could not write to the journal. Print it, then erase it.";
    return verb == ON && !on ? "The printer has not switched the journal on." : NULL;
}

static int report(const struct shop_queue *queue, const struct journal *journal, enum verb verb,
                  bool json)
{
    struct fields fields = {.json = json};
    bool known = verb == ERASE ? journal->size_known : journal->status_known;
    const char *problem = known ? find_problem(journal, verb) : NULL;

    fields_text(&fields, "queue", queue->name);
    fields_flag(&fields, "on", journal->status_known, journal->status & ESCPOS_JOURNAL_ON);
    fields_count(&fields, "used_bytes", journal->size_known, journal->size.used);
    fields_count(&fields, "total_bytes", journal->size_known, journal->size.total);
    if (json || problem)
        fields_text(&fields, "message", problem);
    fields_end(&fields);
    if (!known)
        return cli_error("%sthe printer does not report its journal; that takes a two-way link",
                         verb == STATUS ? "" : "the command is sent, but ");
    return problem ? CLI_PRINTER_TROUBLE : CLI_OK;
}

static bool may_erase(const struct arguments *arguments, const struct shop_queue *queue)
{
    if (arguments->yes ||
        prompt_confirm(false, "Erase the journal of %s? It cannot be brought back.", queue->name))
        return true;
    cli_error("nothing is erased%s", prompt_possible() ? "" : "; without a terminal, add --yes");
    return false;
}

static int carry_out(const struct arguments *arguments, enum verb verb)
{
    struct shop_queue queue;
    struct reply_socket socket;

    if (!queue_choose_able(arguments->queue, ESCPOS_HAS_JOURNAL, "has no electronic journal",
                           &queue) ||
        (verb == ERASE && !may_erase(arguments, &queue)))
        return CLI_FAILED;

    g_autofree char *query = asking_begin(&socket, COMMAND_JOURNAL_STATUS);

    if (!query)
        return CLI_FAILED;

    g_autofree char *both = g_strdup_printf(COMMAND_JOURNAL " %s\n%s", verbs[verb].name, query);
    struct command_job command_job = {verbs[verb].title, verb == STATUS ? query : both,
                                      .timeout = arguments->timeout ? arguments->timeout
                                                                    : verbs[verb].timeout,
                                      .leaves_no_record = verb == STATUS};

    if (!asking_run(&socket, &queue, &command_job))
        return CLI_FAILED;
    if (*command_job.message)
        fprintf(stderr, "%s\n", command_job.message);

    struct journal journal = decode(socket.replies);

    return report(&queue, &journal, verb, arguments->json);
}

static int choose_verb(const struct arguments *arguments)
{
    for (size_t verb = 0; verb < G_N_ELEMENTS(verbs); verb++)
        if (g_ascii_strcasecmp(arguments->operand, verbs[verb].name) == 0)
            return carry_out(arguments, verb);
    return cli_usage_error("journal", "say status, on, off, print or erase, not \"%s\"",
                           arguments->operand);
}

int journal_main(int argc, char **argv)
{
    return run_with_arguments(argc, argv, &syntax, (struct arguments){.operand = "status"},
                              choose_verb);
}
