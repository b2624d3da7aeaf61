#include "filter/route/pipeline.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cupsjob/filter_arguments.h"
#include "cupsjob/message.h"

struct run {
    const struct pipeline *pipeline;
    pid_t children[PIPELINE_MAX_FILTERS]; /* 0 once it has ended */
    size_t running;
    sigset_t awaited;
    bool cancelled;
    bool failed;
};

static bool run_in_place(const char *path, char **argv)
{
    message("DEBUG", "Started filter %s (PID %d)", path, (int)getpid());
    execv(path, argv);
    return FAIL("Cannot run %s: %s", path, strerror(errno));
}

static void become_filter(const struct run *run, const char *path, char **argv, int in, int out)
{
    /* The scheduler ends a filter that ignores a cancel with SIGKILL, which cannot be passed on. */
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigprocmask(SIG_UNBLOCK, &run->awaited, NULL);
    if (in >= 0 && dup2(in, STDIN_FILENO) >= 0 && dup2(out, STDOUT_FILENO) >= 0)
        execv(path, argv);
    message_error("Cannot run %s: %s", path, strerror(errno));
    _exit(EXIT_FAILURE);
}

/* Takes `*in`, and leaves there what the next filter is to read. */
static bool start_filter(struct run *run, size_t index, char **argv, int *in)
{
    const char *path = run->pipeline->filters[index];
    bool is_last = index + 1 == run->pipeline->count;
    int ends[2] = {-1, STDOUT_FILENO};

    if (!is_last && pipe2(ends, O_CLOEXEC) != 0)
        return FAIL("Cannot make a pipe: %s", strerror(errno));

    pid_t child = fork();

    if (child == 0)
        become_filter(run, path, argv, *in, ends[1]);
    if (child < 0)
        return FAIL("Cannot start %s: %s", path, strerror(errno));
    message("DEBUG", "Started filter %s (PID %d)", path, (int)child);
    run->children[index] = child;
    run->running++;
    /* Standard input stays open, or the next pipe would take its number. */
    if (index > 0)
        close(*in);
    close(ends[1]);
    *in = ends[0];
    return true;
}

static void stop_filters(const struct run *run)
{
    for (size_t i = 0; i < run->pipeline->count; i++)
        if (run->children[i])
            kill(run->children[i], SIGTERM);
}

static void collect_ended_filters(struct run *run)
{
    for (size_t i = 0; i < run->pipeline->count; i++) {
        int status;

        if (!run->children[i] || waitpid(run->children[i], &status, WNOHANG) <= 0)
            continue;
        run->children[i] = 0;
        run->running--;
        if (WIFSIGNALED(status) && !run->cancelled && !run->failed)
            message_error("%s was ended by signal %d", basename(run->pipeline->filters[i]),
                          WTERMSIG(status));
        run->failed |= status != 0;
    }
}

bool pipeline_run(const struct pipeline *pipeline, char **argv)
{
    struct run run = {.pipeline = pipeline};
    int in = STDIN_FILENO;

    if (pipeline->count == 1)
        return run_in_place(pipeline->filters[0], argv);
    sigemptyset(&run.awaited);
    sigaddset(&run.awaited, SIGTERM);
    sigaddset(&run.awaited, SIGCHLD);
    sigprocmask(SIG_BLOCK, &run.awaited, NULL);
    signal(SIGCHLD, SIG_DFL);
    for (size_t i = 0; i < pipeline->count && !run.failed; i++) {
        run.failed = !start_filter(&run, i, argv, &in);
        argv[ARG_FILE] = NULL;
    }
    if (run.failed)
        stop_filters(&run);
    while (run.running) {
        if (sigwaitinfo(&run.awaited, NULL) == SIGTERM) {
            run.cancelled = true;
            stop_filters(&run);
        }
        collect_ended_filters(&run);
    }
    return run.cancelled || !run.failed;
}
