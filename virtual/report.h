/* How commands report what they do, and what the guide does not allow. */
#ifndef VIRTUAL_REPORT_H
#define VIRTUAL_REPORT_H

#include "virtual/state.h"

void violation(struct printer *printer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* For what Epson's manual makes harmless, mostly by having the printer ignore it. The named models'
 * guides promise no such thing, so there it is a violation. */
void warning(struct printer *printer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void report(struct printer *printer, const char *kind, const struct field *fields,
            const char *format, ...) __attribute__((format(printf, 4, 5)));
void report_quietly(struct printer *printer, const char *kind, const struct field *fields);
/* True if the value is in range; objects otherwise. */
bool check_range(struct printer *printer, const char *what, unsigned value, unsigned least,
                 unsigned most);
/* The same with a warning, for a setting that then keeps its old value. */
bool check_setting(struct printer *printer, const char *what, unsigned value, unsigned least,
                   unsigned most);
void report_undrawn(struct printer *printer, const char *name);
command_handler run_undrawn;

#endif
