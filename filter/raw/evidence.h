/* Tells from a raw job's bytes whether it was written for an Epson, or for the named models. */
#ifndef FILTER_RAW_EVIDENCE_H
#define FILTER_RAW_EVIDENCE_H

#include "filter/raw/charset.h"
#include "filter/raw/input.h"

enum { REASON_SIZE = 128 };

struct verdict {
    bool is_epson;
    char reason[REASON_SIZE]; /* for the log */
};

/* Reads `input`, perhaps to its end. False after a cancel or a reported error. */
bool weigh_evidence(struct input *input, struct charset *charset, struct verdict *verdict);

#endif
