#include "cupsjob/job.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cupsjob/filter_arguments.h"
#include "cupsjob/message.h"
#include "cupsjob/queue.h"
#include "cupsjob/read_settings.h"

enum { CANCEL_CHECK_MS = 250 }; /* for a signal that comes just before a wait begins */

static volatile sig_atomic_t cancelled;

static void note_cancel(int signal_number)
{
    (void)signal_number;
    cancelled = 1;
}

static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = note_cancel};

    sigaction(SIGTERM, &action, NULL);
    signal(SIGPIPE, SIG_IGN);
}

static bool read_copies(struct job *job, const char *text)
{
    char *end;
    long copies = strtol(text, &end, 10);

    if (*end || copies < 1 || copies > JOB_MAX_COPIES)
        return FAIL("The number of copies must be from 1 to %d, not \"%s\"", JOB_MAX_COPIES, text);
    job->copies = copies;
    return true;
}

static bool open_input(struct job *job)
{
    job->input = job->path ? open(job->path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    return job->input >= 0 || FAIL("Cannot open %s: %s", job->path, strerror(errno));
}

int job_main(int argc, char **argv, bool (*run)(struct job *job))
{
    if (!filter_arguments_fit(argc, argv))
        return EXIT_FAILURE;

    struct job job = {.id = argv[ARG_ID], .title = argv[ARG_TITLE], .path = argv[ARG_FILE]};
    struct queue queue;

    catch_signals();
    queue_open(&queue, argv[ARG_OPTIONS]);
    job.option_count = queue.option_count;
    job.options = queue.options;

    bool done = read_copies(&job, argv[ARG_COPIES]) && settings_read(&job.settings, &queue) &&
                open_input(&job) && run(&job);

    queue_close(&queue);
    if (done || cancelled)
        return EXIT_SUCCESS;
    message_wait_until_read();
    return EXIT_FAILURE;
}

const char *job_option(const struct job *job, const char *name)
{
    return cupsGetOption(name, job->option_count, job->options);
}

bool job_cancelled(void)
{
    return cancelled;
}

ssize_t job_read(struct job *job, void *data, size_t size)
{
    struct pollfd input = {.fd = job->input, .events = POLLIN};

    while (!cancelled) {
        if (poll(&input, 1, CANCEL_CHECK_MS) <= 0)
            continue;

        ssize_t count = read(job->input, data, size);

        if (count >= 0)
            return cancelled ? -1 : count;
        if (errno != EINTR && errno != EAGAIN) {
            message_error("Cannot read the document: %s", strerror(errno));
            break;
        }
    }
    return -1;
}
