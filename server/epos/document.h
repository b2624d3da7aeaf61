/* Reads an ePOS-Print request, with or without its SOAP envelope, into Epson's ESC/POS. */
#ifndef SERVER_EPOS_DOCUMENT_H
#define SERVER_EPOS_DOCUMENT_H

#include "server/epos/element.h"

enum { EPOS_PARAMETER_SIZE = 64 };

struct epos_document {
    struct epos_printout printout;
    /* From the SOAP header; empty if not given. */
    char device[EPOS_PARAMETER_SIZE], timeout[EPOS_PARAMETER_SIZE], job_id[EPOS_PARAMETER_SIZE];
    char error[EPOS_ERROR_SIZE];
};

enum epos_read_result { EPOS_READ, EPOS_INVALID, EPOS_TOO_LARGE };

/* `size` is at most MAX_XML_MIB. Whatever the result, free the document afterwards. */
enum epos_read_result epos_document_read(struct epos_document *document,
                                         const struct escpos_head *head, const char *xml,
                                         size_t size);

void epos_document_free(struct epos_document *document);

#endif
