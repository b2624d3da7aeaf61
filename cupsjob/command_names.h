/* The commands that a command file may hold; cupsCommands in the PPDs lists the same. */
#ifndef CUPSJOB_COMMAND_NAMES_H
#define CUPSJOB_COMMAND_NAMES_H

#define COMMAND_FILE_START "#CUPS-COMMAND"

#define COMMAND_SELF_TEST "PrintSelfTestPage"
#define COMMAND_STATUS "ReportStatus"
#define COMMAND_DRAWER "escpos.OpenDrawer" /* 1|2 */
#define COMMAND_PAPER "escpos.SetPaper"    /* mono|red|blue */
#define COMMAND_LOGO "escpos.StoreLogo"    /* SLOT MILLIMETRES|auto BASE64 */
#define COMMAND_ERASE "escpos.EraseLogos"  /* no arguments */
#define COMMAND_JOURNAL "escpos.Journal"   /* on|off|print|erase */

/* These begin with the USER-ID, NAME and SECRET of a reply_socket, and send their replies there. */
#define COMMAND_INFO "escpos.ReportInfo" /* its topics are enum escpos_info_item */
#define COMMAND_JOURNAL_STATUS "escpos.ReportJournal"
#define COMMAND_CHEQUE "escpos.ReadCheque"
/* Then the endorsement and the face: each a job for one form, in base64, or COMMAND_NO_SIDE. */
#define COMMAND_PRINT_CHEQUE "escpos.PrintCheque"
#define COMMAND_NO_SIDE "-"

enum journal_topic { JOURNAL_TOPIC_STATUS, JOURNAL_TOPIC_SIZE };

enum cheque_topic {
    CHEQUE_TOPIC_LINE,
    CHEQUE_TOPIC_FLIP,
    CHEQUE_TOPIC_EJECTED, /* any reply: the cheque is out, and wanted again for its face */
};

enum {
    COMMAND_MAX_PICTURE_MIB = 8,
    COMMAND_MAX_SIDE_MIB = 1,
    COMMAND_MAX_FILE_MIB = 12, /* room for that picture in base64 */
    COMMAND_MAX_LOGO_MM = 80,
    COMMAND_MAX_WAIT_SECONDS = 3600,
};

#endif
