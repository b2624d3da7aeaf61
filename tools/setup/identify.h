/* Which printers are attached, and which model each is. */
#ifndef TOOLS_SETUP_IDENTIFY_H
#define TOOLS_SETUP_IDENTIFY_H

#include <glib.h>

#include "backend/uri.h"
#include "escpos/model.h"

struct candidate {
    char uri[URI_SIZE];
    char description[URI_SIZE];
    char problem[URI_SIZE];           /* why it cannot be used as it is; or empty */
    const struct escpos_model *model; /* by its USB IDs or name; or NULL */
};

/* USB printers and serial adapters, as struct candidate. It sends them no print data. */
GArray *identify_attached(void);

/* True if both URIs are this driver's and lead to one printer, whatever their settings. */
bool identify_same_device(const char *one, const char *other, const struct escpos_model *model);

/* The model, by its USB IDs, by its answer to a query or, if `may_ask`, from the user.
 * NULL after an error. */
const struct escpos_model *identify_model(const struct candidate *candidate, bool may_ask);

#endif
