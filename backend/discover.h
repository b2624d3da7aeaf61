/* Which printers are attached, and what they are. */
#ifndef BACKEND_DISCOVER_H
#define BACKEND_DISCOVER_H

#include "backend/link.h"
#include "escpos/model.h"

/* Its strings last only as long as the call that passes it. */
struct device {
    enum uri_transport transport;
    const char *uri;
    const char *description;
    /* By its IDs or name. A USB printer that is none of the named models counts as a generic
     * one; for a serial port that does not say what is on it, NULL. */
    const struct escpos_model *model;
    const char *problem; /* why it cannot be used as it is, with the remedy; or NULL */
};

/* Calls `found` for each USB printer that may be a receipt printer, and each port in
 * /dev/serial/by-id. Opens no serial port and sends no print data. */
void discover(void (*found)(const struct device *device, void *context), void *context);

/* Asks the printer on an open link for its ID, for up to two seconds. `*model` is NULL if it does
 * not answer (as when it has no paper), and the default model if the ID is not a named model's.
 * The query is three bytes that another kind of device may not like. */
enum link_result discover_model(struct link *link, const struct escpos_model **model);

/* Finds the rate at which the printer on an open serial link gives its status, and leaves the link
 * and link->memory.baud at it. Blocks for up to four seconds. It sends one real-time query at each
 * rate. */
bool discover_baud(struct link *link, const struct escpos_model *model);

/* True if the printer answers at once that it is not busy or stopped. */
bool discover_is_online(struct link *link, const struct escpos_model *model);

/* The IEEE 1284 device ID in the model's PPD. */
void discover_device_id(const struct escpos_model *model, char id[URI_PART_SIZE]);

#endif
