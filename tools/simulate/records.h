/* What the simulator leaves in its folder, and says on standard output. */
#ifndef TOOLS_SIMULATE_RECORDS_H
#define TOOLS_SIMULATE_RECORDS_H

#include "virtual/simulator/device.h"

enum record_file { RECORD_LOG, RECORD_DOTS, RECORD_RECEIVED, RECORD_EXECUTED, RECORD_COUNT };

/* Zero it, and fill in the first group. */
struct records {
    const char *folder;
    bool quiet;
    bool no_pictures;
    bool detailed;

    const struct device *device;
    FILE *files[RECORD_COUNT]; /* NULL unless detailed */
    unsigned last_picture;
    bool failed;
};

/* Makes the folder, and becomes the observer of a device yet to be started. False after an error.
 */
bool records_open(struct records *records, struct device *device);

void records_received(struct records *records, const uint8_t *bytes, size_t size);

/* False, after an error, if anything could not be written. */
bool records_flush(struct records *records);

void records_close(struct records *records);

#endif
