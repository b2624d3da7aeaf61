/* Makes a PDF of PostScript or EPS. PostScript is a program, so it gets a Ghostscript of its own,
 * which takes no commands of ours and can reach no file but those in an empty folder. */
#ifndef FILTER_PDF_POSTSCRIPT_H
#define FILTER_PDF_POSTSCRIPT_H

#include "filter/pdf/source.h"

/* Replaces the source by the PDF. False after a cancel or a reported error. */
bool postscript_convert(struct source *source, const struct settings *settings);

#endif
