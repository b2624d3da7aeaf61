#include "config.h"

#include "filter/pdf/ghostscript.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cupsjob/job.h"

enum {
    MAX_ARGUMENTS = 64,
    OUTPUT_PIPE_SIZE = 1 << 20,
    GATHER_MICROSECONDS = 300, /* less than it takes to fill that pipe */
    GATHERED_BYTES = 1 << 16,
    SNIFFED_BYTES = 1024, /* Ghostscript runs nothing until it has read this much */
};

enum { COMMANDS = CHILD_INPUT, OUTPUT = CHILD_OUTPUT, MESSAGES = CHILD_MESSAGES, PIPE_COUNT };

struct ghostscript {
    pid_t pid; /* 0 once it has been waited for */
    int pipes[PIPE_COUNT];
    struct gs_messages messages;
    size_t start; /* of what is unread in the buffer */
    size_t end;
    uint8_t buffer[2 * GHOSTSCRIPT_MAX_READ];
};

static void list_arguments(const char *argv[MAX_ARGUMENTS], const char *const *arguments,
                           const char *const *more_arguments)
{
    static const char *const first[] = {
        GHOSTSCRIPT,
        "-dSAFER",
        "-dBATCH",
        "-dNOPAUSE",
        "-dNOPROMPT",
        "-dNOGC", /* a tenth of its start; the collector is turned on afterwards */
        "-sstdout=%stderr",
        "-sOutputFile=-",
        ("--permit-file-read=" CHILD_DOCUMENT_PATH),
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
    int descriptors[CHILD_DESCRIPTORS] = {[CHILD_DOCUMENT] = document};
    int made = 0;

    for (int ends[2]; made < PIPE_COUNT && pipe2(ends, O_CLOEXEC) == 0; made++) {
        gs->pipes[made] = ends[made == COMMANDS];
        descriptors[made] = ends[made != COMMANDS];
    }
    if (made == PIPE_COUNT) {
        /* Only for speed, so a refusal does no harm. */
        fcntl(gs->pipes[OUTPUT], F_SETPIPE_SZ, OUTPUT_PIPE_SIZE);
        gs->pid = child_start(argv, descriptors, NULL);
    } else {
        message_error("Cannot start Ghostscript: %s", strerror(errno));
    }
    while (made > 0)
        close(descriptors[--made]);
    return gs->pid > 0;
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
    if (spawn(gs, document, argv) && ghostscript_send(gs, "%%!%*s\n0 vmreclaim", SNIFFED_BYTES, ""))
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

const struct gs_messages *ghostscript_messages(struct ghostscript *gs)
{
    while (take_messages(gs))
        continue;
    return &gs->messages;
}

bool ghostscript_check(struct ghostscript *gs)
{
    return gs_messages_check(ghostscript_messages(gs), "PDF");
}

/* Reports why Ghostscript has closed its end of a pipe. */
static bool fail_after_exit(struct ghostscript *gs)
{
    if (job_cancelled() || !gs->pid)
        return false;

    int status = child_end(gs->pid, false);

    gs->pid = 0;
    if (!child_check_limits(GHOSTSCRIPT, status) || !ghostscript_check(gs))
        return false;
    if (WIFSIGNALED(status))
        return FAIL("Ghostscript failed on the PDF (%s)", strsignal(WTERMSIG(status)));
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
        if (silent_ms > CHILD_MAX_SILENT_SECONDS * 1000)
            return FAIL("Ghostscript has not answered for %d seconds", CHILD_MAX_SILENT_SECONDS);
        if (poll(watched, 2, CHILD_CANCEL_CHECK_MS) <= 0)
            silent_ms += CHILD_CANCEL_CHECK_MS;
        else if (watched[1].revents && !take_messages(gs))
            watched[1].fd = -1;
    }

    ssize_t size = read(gs->pipes[OUTPUT], gs->buffer + gs->end, sizeof gs->buffer - gs->end);

    if (size <= 0)
        return fail_after_exit(gs);
    gs->end += (size_t)size;
    return true;
}

/* Ghostscript writes 4 KiB at a time, and waking this process for each would slow it. */
static void let_output_gather(const struct ghostscript *gs)
{
    int waiting = 0;

    if (ioctl(gs->pipes[OUTPUT], FIONREAD, &waiting) == 0 && waiting < GATHERED_BYTES)
        usleep(GATHER_MICROSECONDS);
}

uint8_t *ghostscript_read(struct ghostscript *gs, size_t size)
{
    while (gs->end - gs->start < size) {
        let_output_gather(gs);
        if (!fill(gs))
            return NULL;
    }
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
        child_end(gs->pid, true);
    for (int i = 0; i < PIPE_COUNT; i++)
        if (gs->pipes[i] >= 0)
            close(gs->pipes[i]);
    free(gs);
}
