/* The self-test page, which setup offers too. */
#ifndef TOOLS_SHOP_SELFTEST_H
#define TOOLS_SHOP_SELFTEST_H

#include "tools/arguments.h"

enum { SELFTEST_SECONDS = 120 };

/* Returns an enum cli_status. */
int selftest_print(const struct arguments *arguments);

#endif
