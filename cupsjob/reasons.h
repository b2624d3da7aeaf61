/* Tells the scheduler what keeps the printer from printing: printer-state-reasons for programs,
 * and a sentence for people. */
#ifndef CUPSJOB_REASONS_H
#define CUPSJOB_REASONS_H

#include <stdbool.h>
#include <stdint.h>

enum reason {
    REASON_CONNECTING = 1 << 0,
    REASON_OFFLINE = 1 << 1,
    REASON_MEDIA_LOW = 1 << 2,
    REASON_MEDIA_EMPTY = 1 << 3,
    REASON_MEDIA_NEEDED = 1 << 4,
    REASON_MEDIA_JAM = 1 << 5,
    REASON_COVER_OPEN = 1 << 6,
    REASON_OTHER = 1 << 7,

    REASONS_OF_LINK = REASON_CONNECTING | REASON_OFFLINE,
    REASONS_ALL = (REASON_OTHER << 1) - 1,
    REASONS_OF_PRINTER = REASONS_ALL & ~REASONS_OF_LINK,
};

enum { REASONS_SENTENCE_SIZE = 1280 }; /* holds a device URI and a remedy */

/* Starts zeroed. */
struct reasons {
    unsigned set;
    unsigned known; /* the rest stand as an earlier job left them */
    char sentence[REASONS_SENTENCE_SIZE];
    int64_t said_at, repeat_ms;
};

/* Of the reasons in `mask`, sets those in `set` and clears the others. */
void reasons_update(struct reasons *reasons, unsigned mask, unsigned set);

/* Changes a reason and changes it back. cupsd counts its MaxJobTime from the last such change. */
void reasons_renew(const struct reasons *reasons);

/* Shows a sentence; NULL takes it back. Call it often: it repeats itself now and then, since a
 * filter's message replaces it. */
void reasons_say(struct reasons *reasons, const char *sentence, int64_t now);

/* The reasons for a set of escpos_condition, and the sentence (or NULL) for the worst of them. */
unsigned reasons_for(unsigned conditions, const char **sentence);

#endif
