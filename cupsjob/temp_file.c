#include "cupsjob/temp_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cupsjob/message.h"

int job_temp_file(void)
{
    const char *folder = getenv("TMPDIR");
    char path[PATH_MAX];

    if (!folder || !*folder)
        folder = P_tmpdir;
    snprintf(path, sizeof path, "%s/escpos-XXXXXX", folder);

    int file = mkostemp(path, O_CLOEXEC);

    if (file < 0)
        message_error("Cannot make a temporary file in %s: %s", folder, strerror(errno));
    else
        unlink(path);
    return file;
}
