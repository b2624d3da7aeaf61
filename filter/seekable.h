/* For a filter that reads its input out of order, or twice. */
#ifndef FILTER_SEEKABLE_H
#define FILTER_SEEKABLE_H

#include "cupsjob/job.h"

/* If the job's input is a pipe, puts a temporary copy of it in its place, unless it is empty. False
 * after a reported error or a cancel. */
bool input_make_seekable(struct job *job);

#endif
