/* The status page. It has no script and loads nothing. */
#ifndef SERVER_HTTP_PAGE_H
#define SERVER_HTTP_PAGE_H

#include "server/http/request.h"

#define TEST_PRINT_PATH "/test-print"

void page_show(struct request *request);

/* Prints a short receipt, and sends the browser back to the page. */
void page_test_print(struct request *request);

#endif
