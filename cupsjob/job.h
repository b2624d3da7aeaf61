/* What CUPS gives every filter: arguments, input, PPD, options and the cancel signal. */
#ifndef CUPSJOB_JOB_H
#define CUPSJOB_JOB_H

#include <cups/cups.h>
#include <sys/types.h>

#include "cupsjob/settings.h"
#include "cupsjob/temp_file.h"

enum { JOB_MAX_COPIES = 9999 }; /* CUPS's own default limit */

struct job {
    const char *id; /* the job's number */
    const char *title;
    unsigned copies; /* made by the last filter, through its printout; others make one */
    int input;
    const char *path; /* of the input; NULL if it is standard input */
    int option_count;
    cups_option_t *options;
    struct settings settings;
};

/* A filter's main(): reads the arguments, PPD and options, catches SIGTERM, ignores SIGPIPE, and
 * calls `run`, which reports its own errors. Returns the exit status: 0 if `run` returned true
 * or the job was cancelled. */
int job_main(int argc, char **argv, bool (*run)(struct job *job));

/* An option as the user gave it, without the PPD's default; NULL if not given. */
const char *job_option(const struct job *job, const char *name);

/* True once SIGTERM has come. It interrupts system calls with EINTR. */
bool job_cancelled(void);

/* Waits for input and reads up to `size` bytes. Returns 0 at its end, and -1 after a cancel or a
 * reported error. */
ssize_t job_read(struct job *job, void *data, size_t size);

#endif
