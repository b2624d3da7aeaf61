/* CUPS command files. */
#ifndef FILTER_COMMAND_FILE_H
#define FILTER_COMMAND_FILE_H

#include "cupsjob/job.h"

/* Carries out the job's input, once whatever the copies. Standard output may be closed
 * before the last reply is read. False after a cancel or a reported error. */
bool command_file_run(struct job *job);

#endif
