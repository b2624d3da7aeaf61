/* Stored pictures: the job's own, or else the logos in the printer's slots. */
#ifndef FILTER_RAW_LOGOS_H
#define FILTER_RAW_LOGOS_H

#include "filter/raw/state.h"

command_handler run_print_stored;

/* Ends a job's dealings with flash. One that has printed nothing was sent to load the printer, and
 * its logos are written to the slots. */
void save_logos(struct epson *epson);

#endif
