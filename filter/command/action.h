/* One line of a command file, carried out in up to three steps. Every line is prepared before
 * anything is sent, so a mistake anywhere in the file costs no paper and no flash write. */
#ifndef FILTER_COMMAND_ACTION_H
#define FILTER_COMMAND_ACTION_H

#include "cupsjob/job.h"
#include "escpos/buffer.h"

enum { ACTION_MAX_ARGUMENTS = 3 };

struct action {
    const struct job *job;
    const struct action_kind *kind;
    char *arguments[ACTION_MAX_ARGUMENTS + 1];
    struct escpos_buffer commands;
    int cheque_socket; /* a socket for a cheque's code line, or -1 */
};

/* Each step is false after a cancel or a reported error, and may be NULL. */
struct action_kind {
    const char *name;
    const char *usage; /* its arguments */
    unsigned argument_count;
    unsigned needs;                         /* enum escpos_feature */
    bool (*prepare)(struct action *action); /* checks the arguments and fills `commands` */
    bool (*print)(const struct job *job);   /* writes its own output */
    bool (*hear)(struct action *action);    /* reads the reply, once the whole job is sent */
};

extern const struct action_kind action_self_test, action_status, action_drawer, action_paper,
    action_logo, action_erase, action_cheque;

/* Reads a whole number. False after a reported error that calls it `what`. */
bool action_number(const char *text, const char *what, unsigned least, unsigned most,
                   unsigned *number);

#endif
