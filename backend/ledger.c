#include "backend/ledger.h"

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

/* Returns `unsaved` if the file cannot be had. */
static void *map_record(const char *path, void *unsaved, size_t size, int *fd)
{
    *fd = open_own_file(path, size);

    void *record =
        *fd < 0 ? MAP_FAILED : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, *fd, 0);

    if (record != MAP_FAILED)
        return record;
    message_warning("Cannot use %s, so an interrupted job may spoil the next.", path);
    return unsaved;
}

void ledger_open(struct ledger *ledger, const char *device, const char *queue)
{
    const char *folder = getenv("CUPS_CACHEDIR");
    char path[PATH_MAX];
    int fd;

    *ledger = (struct ledger){
        .leftovers = &ledger->unsaved_leftovers, .history = &ledger->unsaved_history, .lock = -1};
    if (!folder)
        return;
    snprintf(path, sizeof path, "%s/escpos-%016" PRIx64, folder, hash(device));
    ledger->leftovers =
        map_record(path, ledger->leftovers, sizeof *ledger->leftovers, &ledger->lock);
    snprintf(path, sizeof path, "%s/escpos-%016" PRIx64 "-%016" PRIx64, folder, hash(device),
             hash(queue));
    ledger->history = map_record(path, ledger->history, sizeof *ledger->history, &fd);
    if (fd >= 0)
        close(fd);
}

bool ledger_lock(struct ledger *ledger)
{
    return ledger->lock < 0 || flock(ledger->lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}
