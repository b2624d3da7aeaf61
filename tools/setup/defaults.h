/* Checking the defaults asked for on a queue: lpadmin ignores a wrong one without a word. */
#ifndef TOOLS_SETUP_DEFAULTS_H
#define TOOLS_SETUP_DEFAULTS_H

#include "escpos/model.h"

/* `options` are NAME=VALUE, ended by NULL. False after an error that lists what is offered. */
bool defaults_are_offered(const struct escpos_model *model, const char *const *options);

#endif
