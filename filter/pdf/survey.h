/* Looks at every page that is to be printed, before any is. */
#ifndef FILTER_PDF_SURVEY_H
#define FILTER_PDF_SURVEY_H

#include "filter/pdf/ink.h"
#include "filter/request.h"

/* Starts zeroed. */
struct survey {
    struct page *pages; /* in the order of printing */
    size_t page_count;
};

/* Chooses the pages and finds out all that fitting them takes. False after a cancel or a reported
 * error; the survey must be freed either way. */
bool survey_document(struct survey *survey, const struct ink_search *search,
                     const struct settings *settings, const struct request *request);

bool survey_has_ink(const struct survey *survey);

/* True if the pages were drawn in grey, and that may hide some of their lettering. */
bool survey_needs_color(const struct survey *survey);

/* Leaves it zero. */
void survey_free(struct survey *survey);

#endif
