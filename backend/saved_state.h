/* What one run of the backend must know of those before it. It lies in files that are mapped into
 * memory, so it is up to date even if the backend is killed. New fields go at the end of a file's
 * structure, where an older file reads as zero. */
#ifndef BACKEND_SAVED_STATE_H
#define BACKEND_SAVED_STATE_H

#include "backend/capabilities.h"
#include "backend/link_state.h"
#include "escpos/model.h"

/* What may be unfinished in the printer. All zero after a job that ended well. */
struct unfinished {
    uint32_t data;    /* something went out that the printer has not confirmed */
    uint32_t padding; /* this many zeros complete any command that it has in part */
    uint32_t receipt; /* a receipt may be uncut */
    uint32_t form;    /* a form may be in it, or awaited */
};

/* What a queue knows of its printer. */
struct known_printer {
    uint32_t has_answered; /* so its silence means trouble */
    struct {
        uint32_t confirms, job, attempts, pulses;
    } version_0_1;        /* read once, and cleared */
    uint32_t may_be_mute; /* it has been printed to without ever answering */
    uint32_t dialect;     /* in which it was asked */
    struct link_memory link;
    struct capabilities can;
};

/* How far a job has ever got. */
struct job_record {
    uint32_t id;
    uint32_t identity; /* tells it from another job of that number; 0 fits any */
    uint32_t attempts;
    uint32_t pulses;   /* that have been sent */
    uint32_t receipts; /* that have been begun */
    uint32_t form;     /* printing on one has begun, and the job has not been held since */
};

struct saved_state {
    struct unfinished *unfinished; /* shared by all queues of the device */
    struct known_printer *printer;
    struct job_record *job; /* shared by all queues, since a class passes a job on */
    int lock;               /* -1 if nothing is saved */
};

/* The files are in $CUPS_CACHEDIR; without it, nothing is remembered. Call it once. `uuid` is the
 * job's, or NULL. */
void saved_state_open(struct saved_state *state, const struct uri *uri,
                      const struct escpos_model *model, uint32_t job_id, const char *uuid);

/* False while another queue is printing to the device. Does not block. */
bool saved_state_lock(struct saved_state *state);

/* Waits until the job's record is on the disk: a till and its printer often lose power together. */
void saved_state_sync_job(const struct saved_state *state);

#endif
