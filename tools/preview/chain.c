#include "config.h"

#include "tools/preview/chain.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tools/cli.h"
#include "tools/preview/stage.h"

/* In a process group of its own, since it does not pass a signal on to its filters. */
static pid_t start(const struct chain_job *job, const struct stage *stage, int output, int messages)
{
    /* clang-format off */
    const char *argv[] = {
        CUPSFILTER, "-e", "-c", stage->configuration, "-m", STAGE_PRINTER_TYPE, "-p", job->ppd,
        "-n", job->copies, "-o", job->options, stage->document, job->type ? "-i" : NULL, job->type,
        NULL,
    };
    /* clang-format on */
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    pid_t pid;

    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, messages, STDERR_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

    /* With no environment, its own messages are in the words that show_line() knows. */
    int error = posix_spawn(&pid, argv[0], &files, &attributes, (char **)argv, (char *[]){NULL});

    posix_spawn_file_actions_destroy(&files);
    posix_spawnattr_destroy(&attributes);
    if (error)
        cli_error("cannot run %s: %s; is CUPS installed?", argv[0], strerror(error));
    return error ? 0 : pid;
}

struct report {
    bool has_error;
    char shown[4096]; /* each filter reads the options, and would repeat what it thinks of them */
};

static void show_once(struct report *report, const char *label, const char *text)
{
    size_t used = strlen(report->shown);

    if (strstr(report->shown, text))
        return;
    snprintf(report->shown + used, sizeof report->shown - used, "%s", text);
    fprintf(stderr, "escposctl: %s%s", label, text);
}

static void show_line(struct report *report, const char *line)
{
    static const struct {
        const char *prefix;
        const char *label; /* NULL if not shown */
        bool is_error;
    } kinds[] = {
        {"INFO: Printing\n", NULL, false},  {"INFO: ", "", false},
        {"WARNING: ", "warning: ", false},  {"ERROR: ", "", true},
        {"cupsfilter: File ", NULL, false}, {"cupsfilter: ", "", true},
    };
    bool about_process = strstr(line, " (PID ");

    /* It reports on each filter that the PPD names, needed or not. */
    if (strstr(line, "\" permissions OK (") || strstr(line, "\" not available: "))
        return;
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        size_t length = strlen(kinds[i].prefix);

        if (strncmp(line, kinds[i].prefix, length) != 0)
            continue;
        if (kinds[i].label && (!about_process || (kinds[i].is_error && !report->has_error)))
            show_once(report, kinds[i].label, line + length);
        report->has_error |= kinds[i].is_error;
        return;
    }
}

/* Reads until the last filter has ended. True if there was an error among the lines. */
static bool show_messages(FILE *messages, pid_t group, bool verbose)
{
    char *line = NULL;
    size_t capacity = 0;
    struct report report = {0};

    for (;;) {
        if (stage_interrupted())
            kill(-group, SIGKILL);
        /* NOLINTNEXTLINE(clang-analyzer-unix.Stream): a pipe has no position to lose on EINTR */
        if (getline(&line, &capacity, messages) < 0) {
            if (feof(messages) || errno != EINTR)
                break;
            clearerr(messages);
        } else if (verbose) {
            fputs(line, stderr);
        } else {
            show_line(&report, line);
        }
    }
    free(line);
    return report.has_error;
}

static bool run_staged(const struct chain_job *job, const struct stage *stage, int output)
{
    int ends[2];
    int status = 0;
    FILE *messages = pipe2(ends, O_CLOEXEC) == 0 ? fdopen(ends[0], "r") : NULL;

    if (!messages) {
        cli_error("cannot make a pipe: %s", strerror(errno));
        return false;
    }

    pid_t pid = start(job, stage, output, ends[1]);

    close(ends[1]);

    bool explained = !pid || show_messages(messages, pid, job->verbose);

    fclose(messages);
    while (pid && waitpid(pid, &status, 0) < 0 && errno == EINTR)
        continue;
    if (status != 0 && !explained && !stage_interrupted())
        cli_error("the filters failed%s", job->verbose ? "" : "; -v shows all that they say");
    return pid && status == 0;
}

bool chain_run(const struct chain_job *job, int output)
{
    struct stage stage = {0};
    bool done = stage_open(&stage, job->path) && run_staged(job, &stage, output);

    stage_close(&stage);
    return done;
}
