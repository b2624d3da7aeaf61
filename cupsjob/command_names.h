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
#define COMMAND_CHEQUE "escpos.ReadCheque" /* USER-ID NAME SECRET, of a cheque_socket */

enum {
    COMMAND_MAX_PICTURE_MIB = 8,
    COMMAND_MAX_FILE_MIB = 12, /* room for that picture in base64 */
    COMMAND_MAX_LOGO_MM = 80,
    COMMAND_MAX_WAIT_SECONDS = 3600,
};

#endif
