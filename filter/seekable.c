#include "filter/seekable.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cupsjob/message.h"
#include "filter/spool.h"

enum { MAX_PIPED_MIB = 1024 };

static bool spool_input(struct job *job, struct spool *spool)
{
    char chunk[1 << 16];
    uint64_t total = 0;
    ssize_t size;

    do {
        size = job_read(job, chunk, sizeof chunk);
        if (size < 0 || !spool_write(spool, chunk, (size_t)size))
            return false;
        total += (size_t)size;
    } while (size > 0 && total <= (uint64_t)MAX_PIPED_MIB << 20);
    return size == 0 || FAIL("The document is larger than the limit of %d MiB", MAX_PIPED_MIB);
}

static bool replace_input(struct job *job, struct spool *spool)
{
    return (fflush(spool->file) == 0 && dup2(fileno(spool->file), job->input) >= 0 &&
            lseek(job->input, 0, SEEK_SET) == 0) ||
           FAIL("Cannot use a temporary file: %s", strerror(errno));
}

bool input_make_seekable(struct job *job)
{
    struct spool spool = {0};
    struct stat status;

    if (fstat(job->input, &status) == 0 && S_ISREG(status.st_mode))
        return true;

    const bool done = spool_input(job, &spool) && (!spool.file || replace_input(job, &spool));

    spool_close(&spool);
    return done;
}
