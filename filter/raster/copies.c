#include "filter/raster/copies.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "cupsjob/message.h"
#include "filter/raster/reader.h"
#include "filter/seekable.h"

enum { SCHEDULER_TIMEOUT_S = 10 };

static bool is_pwg_or_apple(void)
{
    const char *type = getenv("CONTENT_TYPE");

    return type && (strcmp(type, "image/pwg-raster") == 0 || strcmp(type, "image/urf") == 0);
}

static ipp_t *ask_scheduler(const struct job *job)
{
    static const char *const wanted[] = {"copies", "job-uuid"};
    http_t *connection = httpConnect2(cupsServer(), ippPort(), NULL, AF_UNSPEC, cupsEncryption(), 1,
                                      SCHEDULER_TIMEOUT_S * 1000, NULL);
    char uri[HTTP_MAX_URI];

    if (!connection)
        return NULL;

    ipp_t *request = ippNewRequest(IPP_OP_GET_JOB_ATTRIBUTES);

    snprintf(uri, sizeof uri, "ipp://localhost/jobs/%s", job->id);
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_URI, "job-uri", NULL, uri);
    ippAddStrings(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes",
                  sizeof wanted / sizeof *wanted, NULL, wanted);
    httpSetTimeout(connection, SCHEDULER_TIMEOUT_S, NULL, NULL);

    ipp_t *response = cupsDoRequest(connection, request, "/");

    httpClose(connection);
    return response;
}

/* Only a scheduler passes job-uuid. Under cupsfilter the job's number is made up. */
static void read_copies_of_job(struct job *job)
{
    const char *uuid = job_option(job, "job-uuid");

    if (!uuid)
        return;

    ipp_t *response = ask_scheduler(job);
    const char *found = ippGetString(ippFindAttribute(response, "job-uuid", IPP_TAG_URI), 0, NULL);
    const int copies = ippGetInteger(ippFindAttribute(response, "copies", IPP_TAG_INTEGER), 0);

    if (!found || strcmp(found, uuid) != 0)
        message_warning("CUPS does not say how many copies were asked for; printing the file once");
    else if (copies > 1 && copies <= JOB_MAX_COPIES)
        job->copies = (unsigned)copies;
    ippDelete(response);
}

struct page_hashes {
    uint64_t *values;
    unsigned count;
};

/* Of the page's lines, by FNV-1a. */
static bool add_hash(struct page_hashes *hashes, struct reader *reader, const struct page *page)
{
    uint64_t hash = UINT64_C(0xcbf29ce484222325) + page->width;

    for (unsigned y = 0; y < page->height; y++) {
        const uint8_t *line = reader_line(reader);

        if (!line)
            return false;
        for (unsigned i = 0; i < page->line_size; i++)
            hash = (hash ^ line[i]) * UINT64_C(0x100000001b3);
    }

    uint64_t *values = reallocarray(hashes->values, hashes->count + 1, sizeof *values);

    if (!values)
        return FAIL("Out of memory");
    values[hashes->count++] = hash;
    hashes->values = values;
    return true;
}

static bool hash_pages(struct job *job, struct page_hashes *hashes)
{
    struct reader *reader = reader_open(job);
    enum reader_result result;
    struct page page;

    if (!reader)
        return false;
    do
        result = reader_next_page(reader, &page);
    while (result == READER_PAGE && add_hash(hashes, reader, &page));
    reader_close(reader);
    return result == READER_END;
}

/* Copies in a file are collated (1 2 1 2) or not (1 1 2 2). */
static struct original find_original(const struct page_hashes *hashes, unsigned copies)
{
    const unsigned pages = hashes->count / copies;
    bool collated = pages > 0 && hashes->count % copies == 0, uncollated = collated;

    for (unsigned i = 0; i < hashes->count && (collated || uncollated); i++) {
        collated &= hashes->values[i] == hashes->values[i % pages];
        uncollated &= hashes->values[i] == hashes->values[i - i % copies];
    }
    if (collated)
        return (struct original){1, pages};
    return (struct original){uncollated ? copies : 1, UINT_MAX};
}

bool copies_settle(struct job *job, struct original *original)
{
    struct page_hashes hashes = {0};

    *original = (struct original){1, UINT_MAX};
    if (!is_pwg_or_apple())
        return true;
    if (job->copies == 1)
        read_copies_of_job(job);
    if (job->copies == 1)
        return true;

    const bool done = input_make_seekable(job) && hash_pages(job, &hashes);

    if (done)
        *original = find_original(&hashes, job->copies);
    free(hashes.values);
    return done && (lseek(job->input, 0, SEEK_SET) == 0 || FAIL("Cannot read the document again"));
}

bool original_has_page(struct original original, unsigned number)
{
    return number <= original.last && (number - 1) % original.step == 0;
}
