/* Temporary files. */
#ifndef CUPSJOB_TEMP_FILE_H
#define CUPSJOB_TEMP_FILE_H

/* An empty file in TMPDIR that has no name, so it cannot be left behind. Close-on-exec.
 * Returns -1 after a reported error. */
int job_temp_file(void);

#endif
