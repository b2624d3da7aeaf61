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

/* Whether the cable has the wire, DSR or CTS, on which the printer says that it is ready. */
enum ready_line { READY_LINE_UNKNOWN, READY_LINE_WIRED, READY_LINE_ABSENT };

/* What a transport finds out about a cable. It is saved between jobs, and starts zeroed. */
struct link_memory {
    uint32_t baud, uri_baud; /* the printer's rate, as found when the URI gave that other one */
    uint32_t ready_line;     /* enum ready_line */
    uint32_t has_twin;       /* a USB printer just like it has been seen at another port */
};

struct link {
    const struct link_ops *ops; /* NULL while it is closed */
    void *state;
    char name[URI_SIZE];
    bool write_only; /* by the URI, or because the device has no way back */
    struct link_memory memory;
    bool loses_bytes;            /* what is sent to a switched-off printer vanishes unnoticed */
    bool line_is_high;           /* the ready line, at the last link_paused() */
    bool binary_reply;           /* the user's: XON and XOFF are data now, unless flow=soft */
    bool closed_by_printer;      /* in good order, so not by a power cut */
    bool hung_up;                /* by link_hang_up() */
    const char *stall_hint;      /* what to check if nothing gets through; or "" */
    char error[LINK_ERROR_SIZE]; /* after a failure: the cause and the remedy, as sentences */
};

/* Milliseconds on a clock that never steps. */
int64_t link_clock(void);

#endif
