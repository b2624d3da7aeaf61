#include "filter/raw/raw_job.h"

#include "cupsjob/message.h"
#include "filter/output.h"
#include "filter/raw/evidence.h"
#include "filter/raw/translate.h"

static bool pass_copy(struct input *input)
{
    while (input->size > 0 || !input->ended) {
        struct escpos_buffer window = {.data = (uint8_t *)input->bytes, .size = input->size};

        if (!output_send(&window) || !input_take(input, input->size) ||
            (!input->ended && !input_fill(input)))
            return false;
    }
    return true;
}

static bool pass_unchanged(struct input *input)
{
    for (unsigned copy = 1; copy <= input->job->copies; copy++) {
        if ((copy > 1 && !input_rewind(input)) || !pass_copy(input))
            return false;
        message("PAGE", "%u 1", copy);
    }
    return true;
}

static bool print_as_decided(struct input *input, struct charset *charset,
                             const struct verdict *verdict)
{
    message("DEBUG", "%s: %s",
            verdict->is_epson ? "Translating the job from Epson's dialect"
                              : "Sending the job unchanged",
            verdict->reason);
    return verdict->is_epson ? translate(input, charset) : pass_unchanged(input);
}

/* False if the job's bytes must decide. A generic printer speaks Epson's dialect, so there a job
 * is translated only if it asks, as those do that escpos-server has made. */
static bool decide_by_options(const struct job *job, struct verdict *verdict)
{
    const char *always = job_option(job, "RawTranslate");
    enum raw_dialect dialect = job->settings.raw_dialect;

    if (always && g_ascii_strcasecmp(always, "True") == 0)
        *verdict = (struct verdict){true, "RawTranslate is True"};
    else if (job->settings.model->dialect == ESCPOS_DIALECT_EPSON)
        *verdict = (struct verdict){false, "the printer speaks Epson's dialect"};
    else if (dialect == RAW_EPSON)
        *verdict = (struct verdict){true, "RawDialect is Epson"};
    else if (dialect == RAW_NATIVE)
        *verdict = (struct verdict){false, "RawDialect is Native"};
    else
        return false;
    return true;
}

bool raw_job_print(struct job *job)
{
    struct verdict verdict = {0};
    bool is_decided = decide_by_options(job, &verdict);
    bool reads_text = !is_decided || verdict.is_epson;
    struct charset *charset = reads_text ? charset_new(job) : NULL;
    struct input input;

    if (reads_text && !charset)
        return false;
    /* A raw job chooses its own station. */
    job->settings.station = ESCPOS_RECEIPT;
    input_open(&input, job, !is_decided || job->copies > 1);

    bool done =
        (is_decided || (weigh_evidence(&input, charset, &verdict) && input_rewind(&input))) &&
        print_as_decided(&input, charset, &verdict);

    input_close(&input);
    charset_free(charset);
    return done;
}
