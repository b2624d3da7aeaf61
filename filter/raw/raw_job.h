/* A raw job: passed on as it is, or translated from Epson's dialect, once for each copy. */
#ifndef FILTER_RAW_RAW_JOB_H
#define FILTER_RAW_RAW_JOB_H

#include "cupsjob/job.h"

/* Writes to standard output. False after a cancel or a reported error. */
bool raw_job_print(struct job *job);

#endif
