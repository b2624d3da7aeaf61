/* The queue that a job is on: its PPD, with the job's options laid over the PPD's defaults. */
#ifndef CUPSJOB_QUEUE_H
#define CUPSJOB_QUEUE_H

#include <cups/ppd.h>

#include "escpos/model.h"

struct queue {
    ppd_file_t *ppd; /* NULL if $PPD is not set, or cannot be read */
    bool ppd_unreadable;
    const char *model_name; /* NULL unless the PPD is one of this driver's */
    int option_count;
    cups_option_t *options;
};

/* In points. */
struct queue_size {
    enum { SIZE_ROLL, SIZE_CUSTOM, SIZE_FORM, SIZE_LENGTHWISE_FORM } kind;
    double width;
    double height;
};

/* `options` is a filter's fifth argument. Reports nothing. */
void queue_open(struct queue *queue, const char *options);

void queue_close(struct queue *queue);

/* The job's value for an option; NULL if it gives none. */
const char *queue_job_value(const struct queue *queue, const char *name);

/* The PPD's choice for an option, after the job's options are applied; or NULL. */
const char *queue_ppd_choice(const struct queue *queue, const char *name);

/* The job's page size, or else the queue's. */
struct queue_size queue_page_size(const struct queue *queue);

/* The head at the job's PaperWidth, or else the queue's, or else the model's first. */
const struct escpos_head *queue_head(const struct queue *queue, const struct escpos_model *model);

#endif
