/* Cancels and kills. cupsd takes a backend that dies of SIGKILL for one that has printed its job.
 * So under cupsd the backend is two processes, and whichever survives puts the job back. */
#ifndef BACKEND_SIGNALS_H
#define BACKEND_SIGNALS_H

#include <stdbool.h>

/* Returns what `work` returns, an exit status. SIGTERM, SIGINT and SIGHUP cancel the job. */
int signals_run(int (*work)(int argc, char **argv), int argc, char **argv);

/* True once the job must stop, whether it was cancelled or is to be printed later. */
bool signals_cancelled(void);

#endif
