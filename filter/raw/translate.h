/* Translates a job in Epson's dialect into the printer's own commands, on standard output. */
#ifndef FILTER_RAW_TRANSLATE_H
#define FILTER_RAW_TRANSLATE_H

#include "filter/raw/charset.h"
#include "filter/raw/input.h"

/* Makes the job's copies too, for which `input` must be repeatable. Whatever happens, the output
 * ends between commands and leaves the printer clean. False after a cancel or a reported error. */
bool translate(struct input *input, struct charset *charset);

#endif
