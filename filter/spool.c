#include "filter/spool.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "cupsjob/job.h"
#include "cupsjob/message.h"

static bool fail(void)
{
    return FAIL("Cannot use a temporary file: %s", strerror(errno));
}

static bool create(struct spool *spool)
{
    int descriptor = job_temp_file();

    if (descriptor < 0)
        return false;
    spool->file = fdopen(descriptor, "w+");
    if (spool->file)
        return true;
    close(descriptor);
    return fail();
}

bool spool_write(struct spool *spool, const void *data, size_t size)
{
    if (size == 0)
        return true;
    if (!spool->file && !create(spool))
        return false;
    return fwrite(data, size, 1, spool->file) == 1 || fail();
}

bool spool_seek(struct spool *spool, off_t offset)
{
    return !spool->file || fseeko(spool->file, offset, SEEK_SET) == 0 || fail();
}

bool spool_read(struct spool *spool, void *data, size_t size)
{
    return size == 0 || fread(data, size, 1, spool->file) == 1 || fail();
}

void spool_close(struct spool *spool)
{
    if (spool->file)
        fclose(spool->file);
    spool->file = NULL;
}
