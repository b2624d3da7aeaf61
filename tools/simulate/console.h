/* Orders for the simulator, a line each. Each gets one line back: "ok..." or "error: ...". */
#ifndef TOOLS_SIMULATE_CONSOLE_H
#define TOOLS_SIMULATE_CONSOLE_H

#include "virtual/simulator/device.h"

enum { MAX_ORDER = 128 };

/* Starts zeroed. */
struct console {
    char line[MAX_ORDER + 1];
    size_t length;
    bool closed;
    bool quit;
    bool has_answer;
    char answer[MAX_ORDER];
};

/* Reads standard input up to the end of one order, and obeys it. `idle` is for "state". */
void console_read(struct console *console, struct device *device, bool idle);

/* Prints the answer, if one is due. Call it once the order has had its effect. */
void console_answer(struct console *console);

#endif
