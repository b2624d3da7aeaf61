/* Questions to the user. Only a terminal is asked: otherwise each gets no answer at once. */
#ifndef TOOLS_PROMPT_H
#define TOOLS_PROMPT_H

#include "escpos/model.h"

bool prompt_possible(void);

/* `usual` is what an empty line means. False if there is no answer. */
bool prompt_confirm(bool usual, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A yes or no that may be left out. False if it is. */
bool prompt_if_known(const char *question, bool *yes);

/* `usual` may be NULL. NULL if there is no answer. */
const struct escpos_model *prompt_model(const struct escpos_model *usual);

#endif
