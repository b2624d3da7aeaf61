/* The pages of a text that page-ranges, page-set and outputorder ask for. A page ends at a form
 * feed, at a cut, or where a form is full. */
#ifndef FILTER_TEXT_PAGES_H
#define FILTER_TEXT_PAGES_H

#include "filter/request.h"
#include "filter/typeset/block.h"

/* False if the request is for every page, in order. */
bool pages_are_chosen(const struct request *request);

/* Replaces `blocks` with the pages asked for. False after a cancel or a reported error. */
bool pages_choose(struct blocks *blocks, const struct request *request);

#endif
