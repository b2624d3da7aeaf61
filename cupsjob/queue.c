#include "cupsjob/queue.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* libcups marks its PPD functions deprecated, though a PPD driver has no others. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

enum { SIZE_TOLERANCE = 50 }; /* hundredths of a millimetre */

void queue_open(struct queue *queue, const char *options)
{
    const char *path = getenv("PPD");

    *queue = (struct queue){0};
    queue->option_count = cupsParseOptions(options, 0, &queue->options);
    if (!path || !*path)
        return;
    queue->ppd = ppdOpenFile(path);
    queue->ppd_unreadable = !queue->ppd;
    if (!queue->ppd)
        return;
    ppdMarkDefaults(queue->ppd);
    cupsMarkOptions(queue->ppd, queue->option_count, queue->options);

    const ppd_attr_t *model = ppdFindAttr(queue->ppd, "escposModel", NULL);

    queue->model_name = model ? model->value : NULL;
}

void queue_close(struct queue *queue)
{
    ppdClose(queue->ppd);
    cupsFreeOptions(queue->option_count, queue->options);
}

const char *queue_job_value(const struct queue *queue, const char *name)
{
    return cupsGetOption(name, queue->option_count, queue->options);
}

const char *queue_ppd_choice(const struct queue *queue, const char *name)
{
    const ppd_choice_t *choice = queue->ppd ? ppdFindMarkedChoice(queue->ppd, name) : NULL;

    return choice ? choice->choice : NULL;
}

static bool is_same_length(float points, int hundredths_of_mm)
{
    return abs((int)(points * 2540 / 72) - hundredths_of_mm) <= SIZE_TOLERANCE;
}

/* A computer with no driver has names of its own for our sizes: 6x2.75 for 2.75x6Rotated. */
static const ppd_size_t *size_by_measures(const ppd_file_t *ppd, const char *name)
{
    const pwg_media_t *media = pwgMediaForPPD(name);

    for (int i = 0; media && i < ppd->num_sizes; i++)
        if (is_same_length(ppd->sizes[i].width, media->width) &&
            is_same_length(ppd->sizes[i].length, media->length))
            return &ppd->sizes[i];
    return NULL;
}

static const ppd_size_t *chosen_size(const struct queue *queue)
{
    const char *name = queue_job_value(queue, "PageSize");
    const ppd_size_t *size = NULL;

    if (!name)
        name = queue_job_value(queue, "media");
    if (name && strncasecmp(name, "Custom.", strlen("Custom.")) != 0 &&
        !ppdPageSize(queue->ppd, name))
        size = size_by_measures(queue->ppd, name);
    return size ? size : ppdPageSize(queue->ppd, NULL);
}

struct queue_size queue_page_size(const struct queue *queue)
{
    const ppd_size_t *size = queue->ppd ? chosen_size(queue) : NULL;

    if (!size)
        return (struct queue_size){SIZE_ROLL, 0, 0};

    const ppd_attr_t *form = ppdFindAttr(queue->ppd, "escposForm", size->name);
    struct queue_size result = {SIZE_ROLL, size->width, size->length};

    if (form)
        result.kind = strcmp(form->value, "Lengthwise") == 0 ? SIZE_LENGTHWISE_FORM : SIZE_FORM;
    else if (strcmp(size->name, "Custom") == 0)
        result.kind = SIZE_CUSTOM;
    return result;
}

const struct escpos_head *queue_head(const struct queue *queue, const struct escpos_model *model)
{
    const char *names[] = {queue_job_value(queue, "PaperWidth"),
                           queue_ppd_choice(queue, "PaperWidth")};

    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const struct escpos_head *head = names[i] ? escpos_head_named(model, names[i]) : NULL;

        if (head)
            return head;
    }
    return &model->heads[0];
}
