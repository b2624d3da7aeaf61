#include "virtual/journal.h"

#include "virtual/line.h"
#include "virtual/text.h"

static void print_journal(struct printer *printer)
{
    g_auto(GStrv) lines = g_strsplit(printer->journal->str, "\n", -1);
    bool was_on = printer->status.journal_on;

    printer->status.journal_on = false;
    /* The last piece is what follows the last line's end. */
    for (size_t i = 0; lines[i] && lines[i + 1]; i++)
        print_own_line(printer, lines[i]);
    printer->status.journal_on = was_on;
}

void run_journal(struct printer *printer, const struct escpos_command *command)
{
    struct printer_status *status = &printer->status;

    if (command->id == ESCPOS_CMD_PRINT_JOURNAL) {
        if (line_check_empty(printer))
            print_journal(printer);
    } else if (command->id == ESCPOS_CMD_ERASE_JOURNAL) {
        g_string_truncate(printer->journal, 0);
        status->journal_used = 0;
        status->journal_full = false;
    } else if (command->id == ESCPOS_CMD_JOURNAL_STATIONS) {
        printer->journal_stations = command->operands[0];
        status->journal_on = command->operands[0];
    } else {
        status->journal_on = command->id == ESCPOS_CMD_JOURNAL_ON;
    }
}
