#include "cupsjob/status_line.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "escpos/status.h"

#define START "Job "

enum { MAX_WORDS = 8 };

/* The first word that applies is used. The last has no condition, and always applies. */
static const struct part {
    const char *name;
    struct word {
        const char *text;
        unsigned condition;
    } words[MAX_WORDS];
} parts[STATUS_LINE_PARTS] = {
    {"paper", {{"out", ESCPOS_PAPER_OUT}, {"low", ESCPOS_PAPER_LOW}, {"ok", 0}}},
    {"cover", {{"open", ESCPOS_COVER_OPEN}, {"closed", 0}}},
    {"drawer", {{"open", ESCPOS_DRAWER_OPEN}, {"closed", 0}}},
    {"fault",
     {{"fatal", ESCPOS_FATAL_ERROR},
      {"knife", ESCPOS_KNIFE_ERROR},
      {"jam", ESCPOS_JAM},
      {"head", ESCPOS_HEAD_ERROR},
      {"form", ESCPOS_AWAITS_FORM},
      {"other", ESCPOS_SOME_ERROR | ESCPOS_HALTED},
      {"none", 0}}},
};

const char *status_line_name(enum summary_part part)
{
    return parts[part].name;
}

const char *status_line_word(enum summary_part part, unsigned conditions)
{
    const struct word *word = parts[part].words;

    /* These come with an open cover or an empty roll too, and are then no news. */
    if (conditions & (ESCPOS_PAPER_OUT | ESCPOS_COVER_OPEN))
        conditions &= ~(unsigned)(ESCPOS_SOME_ERROR | ESCPOS_HALTED);
    while (word->condition && !(word->condition & conditions))
        word++;
    return word->text;
}

void status_line_write(long job, unsigned conditions, char line[STATUS_LINE_SIZE])
{
    int length = snprintf(line, STATUS_LINE_SIZE, START "%ld found:", job);

    for (int part = 0; part < STATUS_LINE_PARTS; part++)
        length += snprintf(line + length, STATUS_LINE_SIZE - length, "%s %s %s", part ? "," : "",
                           parts[part].name, status_line_word(part, conditions));
}

bool status_line_read(const char *line, long job, unsigned *conditions)
{
    char phrase[STATUS_LINE_SIZE];

    *conditions = 0;
    for (const struct part *part = parts; part < parts + STATUS_LINE_PARTS; part++)
        for (const struct word *word = part->words; word->condition; word++) {
            snprintf(phrase, sizeof phrase, "%s %s", part->name, word->text);
            *conditions |= strstr(line, phrase) ? word->condition : 0;
        }
    return strncmp(line, START, strlen(START)) == 0 &&
           strtol(line + strlen(START), NULL, 10) >= job;
}
