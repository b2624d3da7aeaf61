#include "cupsjob/command_names.h"
#include "tools/arguments.h"
#include "tools/cli.h"
#include "tools/command_job.h"
#include "tools/commands.h"

static const struct syntax syntax = {
    "Usage: escposctl paper [OPTION]... mono|red|blue\n"
    "Tells the printer which paper is loaded, and sets the queue's PaperColor to\n"
    "match. This writes the printer's flash memory: run it when the kind of paper\n"
    "changes, not for each roll.\n\n" QUEUE_HELP
    "  -t, --timeout SECONDS   how long to wait before cancelling (default 30)\n"
    "\nExamples:\n"
    "  escposctl paper red\n"
    "  escposctl paper -d till mono\n",
    .flags = "dt",
    .takes_operand = true,
};

/* With plain paper loaded, a queue that still made two-colour jobs would print them wrongly. */
static const struct paper {
    const char *name;
    const char *lpadmin[5];
} papers[] = {
    {"mono", {"-o", "PaperColor=Auto", "-o", "ColorModel=Gray"}},
    {"red", {"-o", "PaperColor=Red"}},
    {"blue", {"-o", "PaperColor=Blue"}},
};

static int set_paper(const struct arguments *arguments, const struct paper *paper)
{
    g_autofree char *command = g_strconcat(COMMAND_PAPER " ", paper->name, NULL);
    g_autofree char *options = g_strjoinv(" ", (char **)paper->lpadmin);
    struct command_job command_job = {"Set the paper type", command, .timeout = arguments->timeout};
    struct shop_queue queue;

    if (!queue_choose_able(arguments->queue, ESCPOS_HAS_TWO_COLORS, "takes only plain paper",
                           &queue) ||
        !command_job_run(&queue, &command_job))
        return CLI_FAILED;
    if (!queue_configure(queue.name, paper->lpadmin))
        return cli_error("the printer is set; to finish, run: sudo lpadmin -p %s %s", queue.name,
                         options);
    printf("The printer and the queue %s are set to %s paper.\n", queue.name, paper->name);
    return CLI_OK;
}

static int choose_paper(const struct arguments *arguments)
{
    for (size_t i = 0; arguments->operand && i < G_N_ELEMENTS(papers); i++)
        if (g_ascii_strcasecmp(arguments->operand, papers[i].name) == 0)
            return set_paper(arguments, &papers[i]);
    return cli_usage_error("paper", "say which paper is loaded: mono, red or blue");
}

int paper_main(int argc, char **argv)
{
    return run_with_arguments(argc, argv, &syntax, (struct arguments){.timeout = 30}, choose_paper);
}
