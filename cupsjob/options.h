/* The job options, each declared once. A test holds the PPDs to this table. */
#ifndef CUPSJOB_OPTIONS_H
#define CUPSJOB_OPTIONS_H

#include "escpos/model.h"

struct option_choice {
    const char *name; /* NULL ends a list */
    int value;
    unsigned needs; /* enum escpos_feature */
};

/* Numbers that an option takes besides its named choices, with or without `unit` after them. */
struct option_range {
    int min;
    int max;
    int steps; /* of the value, per unit; 0 if the option takes no number */
    const char *unit;
    unsigned needs;
};

struct option_spec {
    const char *name;
    size_t offset;                       /* of its int in struct settings */
    const struct option_choice *choices; /* the default is the first that the model has */
    struct option_range range;
};

enum option_result {
    OPTION_OK,
    OPTION_UNKNOWN,     /* no such choice, or out of range */
    OPTION_UNSUPPORTED, /* a choice that this model lacks */
};

/* The option at `index` in the table, or NULL past its end. */
const struct option_spec *option_at(size_t index);

const struct option_choice *option_default(const struct option_spec *option,
                                           const struct escpos_model *model);

/* Sets `*value` only on OPTION_OK. */
enum option_result option_parse(const struct option_spec *option, const char *text,
                                const struct escpos_model *model, int *value);

#endif
