/* A job's input as a file that Ghostscript can read at will. */
#ifndef FILTER_PDF_PDF_FILE_H
#define FILTER_PDF_PDF_FILE_H

#include "cupsjob/job.h"

enum { PDF_MAX_MIB = 512 };

/* Returns a descriptor for the caller to close, of a regular file that begins and ends as a PDF
 * does; or -1 after a cancel or a reported error. */
int pdf_file_open(struct job *job);

#endif
