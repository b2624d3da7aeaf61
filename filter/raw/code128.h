/* Code 128 as Epson spells it, with {A, {B and {C for the code sets and {1 to {4 for functions.
 * libzint cannot be told which sets and functions to use, so the bars are made here. */
#ifndef FILTER_RAW_CODE128_H
#define FILTER_RAW_CODE128_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

struct code128 {
    GString *text;      /* what it scans to */
    GByteArray *values; /* from the start character on, without the check and stop */
    bool has_functions;
};

/* Data that names no set is plain text, in the sets that suit it. `is_gs1` puts FNC1 first, and
 * leaves out brackets and spaces. False for bad data. Either way the caller frees `code`. */
bool code128_read(struct code128 *code, const uint8_t *data, size_t size, bool is_gs1);

/* Appends the width of each bar and space, in modules. */
void code128_runs(const struct code128 *code, GByteArray *runs);

void code128_free(struct code128 *code);

#endif
