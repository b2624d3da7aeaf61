/* A link, as its users and its transport both see it. */
#ifndef BACKEND_LINK_STATE_H
#define BACKEND_LINK_STATE_H

#include "backend/uri.h"

enum link_result {
    LINK_OK,
    LINK_ABSENT,  /* unplugged, switched off or unreachable: worth trying again */
    LINK_BUSY,    /* another program has it: worth trying again */
    LINK_REFUSED, /* an administrator must act */
};

enum { LINK_ERROR_SIZE = URI_SIZE + 256, LINK_MAX_WATCHED = 8 };

struct link {
    const struct link_ops *ops; /* NULL while it is closed */
    void *state;
    char name[URI_SIZE];
    bool write_only;             /* by the URI, or because the device has no way back */
    bool loses_bytes;            /* what is sent to a switched-off printer vanishes unnoticed */
    bool hung_up;                /* by link_hang_up() */
    const char *stall_hint;      /* what to check if nothing gets through; or "" */
    char error[LINK_ERROR_SIZE]; /* after a failure: the cause and the remedy, as sentences */
};

/* Milliseconds on a clock that never steps. */
int64_t link_clock(void);

#endif
