#include "backend/saved_state.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cupsjob/message.h"

enum { REMEMBERED_JOBS = 4096, NAME_SIZE = 40 };

/* FNV-1a */
static uint64_t hash(const char *text)
{
    uint64_t value = 0xcbf29ce484222325;

    for (; *text; text++)
        value = (value ^ (unsigned char)*text) * 0x100000001b3;
    return value;
}

/* Filters can write in the folder and we may be root, so only a file of our own will do. */
static int open_own_file(const char *path, size_t size)
{
    int fd = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0600);
    struct stat file;

    if (fd < 0)
        return -1;
    if (fstat(fd, &file) == 0 && S_ISREG(file.st_mode) && file.st_uid == geteuid() &&
        file.st_nlink == 1 && posix_fallocate(fd, 0, (off_t)size) == 0)
        return fd;
    close(fd);
    return -1;
}

/* Returns `unsaved` if the file cannot be had. The file stays open in `*kept`, unless that is NULL.
 */
static void *map_file(const char *name, void *unsaved, size_t size, int *kept)
{
    const char *folder = getenv("CUPS_CACHEDIR");
    char path[PATH_MAX];

    if (!folder)
        return unsaved;
    snprintf(path, sizeof path, "%s/escpos-%s", folder, name);

    int fd = open_own_file(path, size);
    void *mapped =
        fd < 0 ? MAP_FAILED : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

    if (kept)
        *kept = fd;
    else if (fd >= 0)
        close(fd);
    if (mapped != MAP_FAILED)
        return mapped;
    message_warning("Cannot use %s, so an interrupted job may spoil the next.", path);
    return unsaved;
}

/* Version 0.1 kept one interrupted job for each queue, and did not count its receipts. It noted a
 * job that it could not parse as both a form and a receipt. */
static void migrate(struct saved_state *state, struct job_record *jobs)
{
    struct known_printer *printer = state->printer;
    uint32_t id = printer->version_0_1.job;

    if (printer->version_0_1.attempts)
        printer->may_be_mute = !printer->has_answered;
    if (id)
        jobs[id % REMEMBERED_JOBS] =
            (struct job_record){.id = id,
                                .attempts = printer->version_0_1.attempts,
                                .pulses = printer->version_0_1.pulses,
                                .receipts = UINT32_MAX,
                                .form = state->unfinished->form && !state->unfinished->receipt};
    printer->version_0_1 = (struct known_printer){0}.version_0_1;
}

void saved_state_open(struct saved_state *state, const struct uri *uri,
                      const struct escpos_model *model, uint32_t job_id, const char *uuid)
{
    static struct unfinished unsaved_unfinished;
    static struct known_printer unsaved_printer;
    static struct job_record unsaved_jobs[REMEMBERED_JOBS];
    const char *queue = getenv("PRINTER");
    char device[URI_SIZE], name[NAME_SIZE];

    uri_describe(uri, device);
    state->lock = -1;
    snprintf(name, sizeof name, "%016" PRIx64, hash(device));
    state->unfinished =
        map_file(name, &unsaved_unfinished, sizeof unsaved_unfinished, &state->lock);
    snprintf(name, sizeof name, "%016" PRIx64 "-%016" PRIx64, hash(device),
             hash(queue ? queue : ""));
    state->printer = map_file(name, &unsaved_printer, sizeof unsaved_printer, NULL);

    struct job_record *jobs = map_file("jobs", unsaved_jobs, sizeof unsaved_jobs, NULL);
    struct job_record *job = &jobs[job_id % REMEMBERED_JOBS];
    uint32_t identity = (uint32_t)hash(uuid ? uuid : name) | 1;

    migrate(state, jobs);
    if (job->id != job_id || (job->identity && job->identity != identity))
        *job = (struct job_record){.id = job_id};
    job->identity = identity;
    state->job = job;
    if (state->printer->dialect != model->dialect)
        state->printer->can = (struct capabilities){0};
    state->printer->dialect = model->dialect;
}

bool saved_state_lock(struct saved_state *state)
{
    return state->lock < 0 || flock(state->lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void saved_state_sync_job(const struct saved_state *state)
{
    size_t into_page = (uintptr_t)state->job % (size_t)getpagesize();

    msync((char *)state->job - into_page, into_page + sizeof *state->job, MS_SYNC);
}
