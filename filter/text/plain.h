/* Plain text: one style, with columns kept and prose wrapped at words. */
#ifndef FILTER_TEXT_PLAIN_H
#define FILTER_TEXT_PLAIN_H

#include "filter/text/fit.h"
#include "filter/typeset/typesetter.h"

/* Adds a line from the source as one or more printed lines. False as the typesetter's functions
 * are. */
bool plain_add_line(struct typesetter *typesetter, const struct fit *fit, const char *text);

#endif
