/* One line of a command file, carried out in up to three steps. Every line is prepared before
 * anything is sent, so a mistake anywhere in the file costs no paper and no flash write. */
#ifndef FILTER_COMMAND_ACTION_H
#define FILTER_COMMAND_ACTION_H

#include "cupsjob/back_channel.h"
#include "cupsjob/job.h"
#include "escpos/buffer.h"

enum {
    ACTION_MAX_ARGUMENTS = 5,
    ACTION_REPLY_SECONDS = 2, /* for a query that a printer answers at once, if at all */
};

#define ACTION_SOCKET_USAGE "USER-ID NAME SECRET"

struct action {
    const struct job *job;
    const struct action_kind *kind;
    char *arguments[ACTION_MAX_ARGUMENTS + 1];
    struct escpos_buffer commands;
    struct escpos_buffer sides[2]; /* of a cheque: the endorsement and the face */
    int user;                      /* the connection to a reply_socket, or -1 */
};

/* Each step is false after a cancel or a reported error, and may be NULL. */
struct action_kind {
    const char *name;
    const char *usage; /* its arguments */
    unsigned argument_count;
    unsigned needs;                         /* enum escpos_feature */
    bool (*prepare)(struct action *action); /* checks the arguments and fills `commands` */
    bool (*run)(struct action *action);     /* writes its own output, and may call action_ask() */
    bool (*hear)(struct action *action);    /* reads the reply, once the whole job is sent */
    bool asks;                              /* `run` reads replies */
};

extern const struct action_kind action_self_test, action_status, action_drawer, action_paper,
    action_logo, action_erase, action_cheque, action_print_cheque, action_info, action_journal,
    action_journal_status;

/* Reads a whole number. False after a reported error that calls it `what`. */
bool action_number(const char *text, const char *what, unsigned least, unsigned most,
                   unsigned *number);

/* Connects to the reply_socket that the first three arguments name. False after a reported error
 * that says to run `escposctl COMMAND`. */
bool action_connect(struct action *action, const char *command);

/* Passes a reply on to that socket. False after a reported error. */
bool action_tell_user(struct action *action, unsigned topic, const struct reply *reply);

/* Sends `commands`, which end with a query, and waits for the reply: for as long as the backend
 * takes to send them, and then for `seconds`. It is empty if none came. */
struct reply action_ask(struct action *action, unsigned seconds);

/* For a reply that did not come: reports `sentence` and is false. But it is true, and silent, after
 * a cancel or if the backend has ended, since the job's outcome is then settled. */
bool action_unanswered(const char *sentence);

#endif
