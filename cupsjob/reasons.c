#include "cupsjob/reasons.h"

#include <stdio.h>
#include <string.h>

#include "cupsjob/message.h"
#include "escpos/status.h"

enum { FIRST_REPEAT_MS = 500, LAST_REPEAT_MS = 60000 };

/* In the order of enum reason. One without a suffix counts as an error. */
static const char *const keywords[] = {
    "connecting-to-device", "offline-report", "media-low-warning", "media-empty",
    "media-needed",         "media-jam",      "cover-open",        "other",
};

/* The most pressing first. A vague one counts only when nothing before it explains the stop. */
static const struct explanation {
    enum escpos_condition condition;
    enum reason reason;
    bool vague;
    const char *sentence;
} explanations[] = {
    {ESCPOS_FATAL_ERROR, REASON_OTHER, false, "The printer has failed. Switch it off and on."},
    {ESCPOS_KNIFE_ERROR, REASON_MEDIA_JAM, false,
     "The knife is jammed. Open the cover, clear the paper and close the cover."},
    {ESCPOS_JAM, REASON_MEDIA_JAM, false,
     "The printer is jammed. Open the cover, clear the paper and close the cover."},
    {ESCPOS_PAPER_OUT, REASON_MEDIA_EMPTY, false, "The printer is out of paper. Load a new roll."},
    {ESCPOS_COVER_OPEN, REASON_COVER_OPEN, false, "The printer's cover is open. Close it."},
    {ESCPOS_AWAITS_FORM, REASON_MEDIA_NEEDED, false, "Insert the form."},
    {ESCPOS_HEAD_ERROR, REASON_OTHER, true,
     "The print head is too hot or the power supply is weak. Printing will carry on by itself."},
    {ESCPOS_HALTED, REASON_MEDIA_EMPTY, true, "The printer has stopped for paper. Load more."},
    {ESCPOS_SOME_ERROR, REASON_OTHER, true,
     "The printer reports an error. Check its paper and covers."},
    {ESCPOS_PAPER_LOW, REASON_MEDIA_LOW, false, "The paper is running low."},
};

static void announce(char sign, unsigned reasons)
{
    char list[256] = "";
    size_t length = 0;

    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++)
        if (reasons & 1U << i)
            length += (size_t)snprintf(list + length, sizeof list - length, "%c%s",
                                       length ? ',' : sign, keywords[i]);
    if (length)
        message("STATE", "%s", list);
}

void reasons_update(struct reasons *reasons, unsigned mask, unsigned set)
{
    unsigned changed = mask & ((set ^ reasons->set) | ~reasons->known);

    announce('+', changed & set);
    announce('-', changed & ~set);
    reasons->set = (reasons->set & ~mask) | (set & mask);
    reasons->known |= mask;
}

/* cupsd overlooks changes while this reason is set. One write keeps clients from seeing either. */
void reasons_renew(const struct reasons *reasons)
{
    const char *signs = reasons->set & REASON_CONNECTING ? "-+" : "+-";

    fprintf(stderr, "STATE: %c%s\nSTATE: %c%s\n", signs[0], keywords[0], signs[1], keywords[0]);
}

void reasons_say(struct reasons *reasons, const char *sentence, int64_t now)
{
    if (strcmp(reasons->sentence, sentence ? sentence : "") != 0) {
        snprintf(reasons->sentence, sizeof reasons->sentence, "%s", sentence ? sentence : "");
        reasons->repeat_ms = FIRST_REPEAT_MS;
    } else if (!sentence || now - reasons->said_at < reasons->repeat_ms) {
        return;
    } else if (reasons->repeat_ms < LAST_REPEAT_MS) {
        reasons->repeat_ms *= 2;
    }
    message("INFO", "%s", sentence ? sentence : "The printer is ready.");
    reasons->said_at = now;
}

unsigned reasons_for(unsigned conditions, const char **sentence)
{
    unsigned reasons = 0;

    *sentence = NULL;
    if (conditions & ESCPOS_PAPER_OUT)
        conditions &= ~(unsigned)ESCPOS_PAPER_LOW;
    for (size_t i = 0; i < sizeof explanations / sizeof *explanations; i++) {
        const struct explanation *explanation = &explanations[i];

        if (!(conditions & explanation->condition) || (explanation->vague && reasons))
            continue;
        reasons |= explanation->reason;
        if (!*sentence)
            *sentence = explanation->sentence;
    }
    return reasons;
}
