#include "config.h"

#include "filter/pdf/ghostscript.h"

#include <cups/sidechannel.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cupsjob/job.h"
#include "filter/pdf/gs_messages.h"

enum {
    MAX_ARGUMENTS = 64,
    CANCEL_CHECK_MS = 250, /* for a signal that comes just before a wait */
    OUTPUT_PIPE_SIZE = 1 << 20,
    EXIT_NOT_STARTED = 127,
    SNIFFED_BYTES = 1024, /* Ghostscript runs nothing until it has read this much */
    MAX_SILENT_SECONDS = 10 * GHOSTSCRIPT_MAX_SECONDS, /* for a hang that uses no processor */
};

/* The child's descriptors, by number. */
enum { COMMANDS, OUTPUT, MESSAGES, PIPE_COUNT, DOCUMENT = PIPE_COUNT, DESCRIPTOR_COUNT };

struct ghostscript {
    pid_t pid; /* 0 once it has been waited for */
    int pipes[PIPE_COUNT];
    struct gs_messages messages;
    bool warned;
    size_t start; /* of what is unread in the buffer */
    size_t end;
    uint8_t buffer[2 * GHOSTSCRIPT_MAX_READ];
};

/* A lower limit that this process was given still holds. */
static rlim_t limit_of(int resource, rlim_t most)
{
    struct rlimit limit;

    return getrlimit(resource, &limit) == 0 && limit.rlim_cur < most ? limit.rlim_cur : most;
}

static bool set_limit(int resource, rlim_t most)
{
    struct rlimit limit;

    if (getrlimit(resource, &limit) != 0)
        return false;
    limit.rlim_cur = limit_of(resource, most);
    return setrlimit(resource, &limit) == 0;
}

static bool place_descriptors(int descriptors[DESCRIPTOR_COUNT])
{
    /* First out of the way, since one may have the number that another needs. */
    for (int i = 0; i < DESCRIPTOR_COUNT; i++)
        descriptors[i] = fcntl(descriptors[i], F_DUPFD_CLOEXEC, DESCRIPTOR_COUNT);
    for (int i = 0; i < DESCRIPTOR_COUNT; i++)
        if (dup2(descriptors[i], i) < 0)
            return false;
    close(CUPS_SC_FD);
    return true;
}

static _Noreturn void become_ghostscript(pid_t parent, int descriptors[DESCRIPTOR_COUNT],
                                         const char *const *argv)
{
    unsetenv("GS_OPTIONS");
    /* Much of a short job's time goes on page faults as the heap grows. */
    setenv("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=4194304", 0);
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent &&
        place_descriptors(descriptors) && set_limit(RLIMIT_CORE, 0) &&
        set_limit(RLIMIT_CPU, GHOSTSCRIPT_MAX_SECONDS) &&
        set_limit(RLIMIT_FSIZE, (rlim_t)GHOSTSCRIPT_MAX_FILE_MIB << 20) &&
        set_limit(RLIMIT_AS, (rlim_t)GHOSTSCRIPT_MAX_MEMORY_MIB << 20))
        execv(argv[0], (char *const *)argv);
    _exit(EXIT_NOT_STARTED);
}

static void list_arguments(const char *argv[MAX_ARGUMENTS], const char *const *arguments,
                           const char *const *more_arguments)
{
    static const char *const first[] = {
        GHOSTSCRIPT,
        "-dSAFER",
        "-dBATCH",
        "-dNOPAUSE",
        "-dNOPROMPT",
        "-sstdout=%stderr",
        "-sOutputFile=-",
        ("--permit-file-read=" GHOSTSCRIPT_DOCUMENT),
        ("--permit-file-write=" GHOSTSCRIPT_ANSWERS),
        NULL,
    };
    const char *const *lists[] = {first, arguments, more_arguments};
    size_t count = 0;

    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        for (const char *const *word = lists[i]; *word && count < MAX_ARGUMENTS - 2; word++)
            argv[count++] = *word;
    argv[count++] = "-";
    argv[count] = NULL;
}

static bool spawn(struct ghostscript *gs, int document, const char *const *argv)
{
    int descriptors[DESCRIPTOR_COUNT] = {[DOCUMENT] = document};
    pid_t parent = getpid();
    int made = 0;

    for (int ends[2]; made < PIPE_COUNT && pipe2(ends, O_CLOEXEC) == 0; made++) {
        gs->pipes[made] = ends[made == COMMANDS];
        descriptors[made] = ends[made != COMMANDS];
    }

    /* Only for speed, so a refusal does no harm. */
    fcntl(gs->pipes[OUTPUT], F_SETPIPE_SZ, OUTPUT_PIPE_SIZE);

    pid_t pid = made == PIPE_COUNT ? fork() : -1;

    if (pid == 0)
        become_ghostscript(parent, descriptors, argv);
    if (pid < 0)
        message_error("Cannot start Ghostscript: %s", strerror(errno));
    else
        gs->pid = pid;
    while (made > 0)
        close(descriptors[--made]);
    return pid > 0;
}

struct ghostscript *ghostscript_start(int document, const char *const *arguments,
                                      const char *const *more_arguments)
{
    struct ghostscript *gs = calloc(1, sizeof *gs);
    const char *argv[MAX_ARGUMENTS];

    if (!gs) {
        message_error("Out of memory");
        return NULL;
    }
    for (int i = 0; i < PIPE_COUNT; i++)
        gs->pipes[i] = -1;
    list_arguments(argv, arguments, more_arguments);
    if (spawn(gs, document, argv) && ghostscript_send(gs, "%%!%*s", SNIFFED_BYTES, ""))
        return gs;
    ghostscript_stop(gs);
    return NULL;
}

/* False if there are none to take just now. */
static bool take_messages(struct ghostscript *gs)
{
    struct pollfd messages = {gs->pipes[MESSAGES], POLLIN, 0};
    char text[4096];
    ssize_t size = poll(&messages, 1, 0) > 0 ? read(messages.fd, text, sizeof text) : 0;

    if (size > 0)
        gs_messages_add(&gs->messages, text, (size_t)size);
    return size > 0;
}

bool ghostscript_check(struct ghostscript *gs)
{
    const char *cause = gs->messages.cause;

    while (take_messages(gs))
        continue;
    switch (gs->messages.worst) {
    case GS_PROBLEM_PASSWORD:
        return FAIL("The PDF is protected by a password; print a copy without one");
    case GS_PROBLEM_NO_MEMORY:
        return FAIL(
            "The PDF needs more memory than the limit of %u MiB",
            (unsigned)(limit_of(RLIMIT_AS, (rlim_t)GHOSTSCRIPT_MAX_MEMORY_MIB << 20) >> 20));
    case GS_PROBLEM_PAGE_SIZE:
        return FAIL("A page of the PDF has no size, or is too large to draw");
    case GS_PROBLEM_DAMAGED:
        return FAIL("The PDF is damaged (%s)", cause);
    case GS_PROBLEM_FAULTY:
        if (!gs->warned)
            message_warning("The PDF has faults (%s); check that all of it printed", cause);
        gs->warned = true;
        break;
    case GS_PROBLEM_NONE:
        break;
    }
    return true;
}

static int end_process(struct ghostscript *gs, bool at_once)
{
    int status = 0;

    if (at_once)
        kill(gs->pid, SIGKILL);
    while (waitpid(gs->pid, &status, 0) < 0 && errno == EINTR)
        continue;
    gs->pid = 0;
    return status;
}

/* Reports why Ghostscript has closed its end of a pipe. */
static bool fail_after_exit(struct ghostscript *gs)
{
    if (job_cancelled() || !gs->pid)
        return false;

    int status = end_process(gs, false);
    int signal_number = WIFSIGNALED(status) ? WTERMSIG(status) : 0;

    if (signal_number == SIGXCPU)
        return FAIL("The PDF takes longer to draw than the limit of %u seconds",
                    (unsigned)limit_of(RLIMIT_CPU, GHOSTSCRIPT_MAX_SECONDS));
    if (signal_number == SIGXFSZ)
        return FAIL("The PDF needs more temporary space than the limit of %d MiB",
                    GHOSTSCRIPT_MAX_FILE_MIB);
    if (!ghostscript_check(gs))
        return false;
    if (signal_number)
        return FAIL("Ghostscript failed on the PDF (%s)", strsignal(signal_number));
    if (WEXITSTATUS(status) == EXIT_NOT_STARTED)
        return FAIL("Cannot run %s; is Ghostscript installed?", GHOSTSCRIPT);
    return FAIL("Ghostscript failed on the PDF (exit status %d)", WEXITSTATUS(status));
}

bool ghostscript_send(struct ghostscript *gs, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);

    bool sent = vdprintf(gs->pipes[COMMANDS], format, arguments) >= 0;

    va_end(arguments);
    return (sent && write(gs->pipes[COMMANDS], "\n", 1) == 1) || fail_after_exit(gs);
}

/* Waits for at least one more byte of output. */
static bool fill(struct ghostscript *gs)
{
    struct pollfd watched[] = {{gs->pipes[OUTPUT], POLLIN, 0}, {gs->pipes[MESSAGES], POLLIN, 0}};

    memmove(gs->buffer, gs->buffer + gs->start, gs->end - gs->start);
    gs->end -= gs->start;
    gs->start = 0;
    for (int silent_ms = 0; !watched[0].revents;) {
        if (job_cancelled())
            return false;
        if (silent_ms > MAX_SILENT_SECONDS * 1000)
            return FAIL("Ghostscript has not answered for %d seconds", MAX_SILENT_SECONDS);
        if (poll(watched, 2, CANCEL_CHECK_MS) <= 0)
            silent_ms += CANCEL_CHECK_MS;
        else if (watched[1].revents && !take_messages(gs))
            watched[1].fd = -1;
    }

    ssize_t size = read(gs->pipes[OUTPUT], gs->buffer + gs->end, sizeof gs->buffer - gs->end);

    if (size <= 0)
        return fail_after_exit(gs);
    gs->end += (size_t)size;
    return true;
}

uint8_t *ghostscript_read(struct ghostscript *gs, size_t size)
{
    while (gs->end - gs->start < size)
        if (!fill(gs))
            return NULL;
    gs->start += size;
    return gs->buffer + gs->start - size;
}

const char *ghostscript_read_line(struct ghostscript *gs)
{
    uint8_t *end;

    while (!(end = memchr(gs->buffer + gs->start, '\n', gs->end - gs->start))) {
        if (gs->end - gs->start >= GHOSTSCRIPT_MAX_READ) {
            message_error("Ghostscript gave an answer with no end");
            return NULL;
        }
        if (!fill(gs))
            return NULL;
    }
    *end = '\0';
    return (const char *)ghostscript_read(gs, (size_t)(end - gs->buffer) + 1 - gs->start);
}

void ghostscript_stop(struct ghostscript *gs)
{
    if (!gs)
        return;
    if (gs->pid)
        end_process(gs, true);
    for (int i = 0; i < PIPE_COUNT; i++)
        if (gs->pipes[i] >= 0)
            close(gs->pipes[i]);
    free(gs);
}
