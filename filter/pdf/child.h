/* Other people's programs, run on a document as child processes with limits and no shell.
 * A function that returns false has reported why, unless the job was cancelled. */
#ifndef FILTER_PDF_CHILD_H
#define FILTER_PDF_CHILD_H

#include <stdbool.h>
#include <sys/types.h>

enum {
    CHILD_MAX_SECONDS = 60, /* of processor time, so waiting for the printer is free */
    CHILD_MAX_MEMORY_MIB = 1024,
    CHILD_MAX_FILE_MIB = 1024,                         /* of each file that it writes */
    CHILD_MAX_SILENT_SECONDS = 10 * CHILD_MAX_SECONDS, /* for a hang that uses no processor */
    CHILD_CANCEL_CHECK_MS = 250, /* for a signal that comes just before a wait */
};

/* The child's descriptors, by number. */
enum { CHILD_INPUT, CHILD_OUTPUT, CHILD_MESSAGES, CHILD_DOCUMENT, CHILD_DESCRIPTORS };

#define CHILD_DOCUMENT_PATH "/dev/fd/3"

/* What a child that has run to its end left. */
struct child_result {
    int output; /* a temporary file, for the caller to close */
    int exit_status;
    char messages[8192]; /* the first of them */
};

/* `argv` ends with NULL. `folder` becomes its TMPDIR, unless NULL. Returns 0 after an error. */
pid_t child_start(const char *const *argv, const int descriptors[CHILD_DESCRIPTORS],
                  const char *folder);

/* Waits for it, after killing it if `at_once`. Returns the status that wait() gives. */
int child_end(pid_t pid, bool at_once);

/* Fails if that status says that `program` could not be run or met a limit. */
bool child_check_limits(const char *program, int status);

/* The memory limit in force, which is lower than ours if this process was given a lower one. */
unsigned child_memory_limit_mib(void);

/* Runs a program to its end. An exit status other than 0 is left to the caller. */
bool child_run(const char *const *argv, int document, const char *folder,
               struct child_result *result);

#endif
