#include "virtual/simulator/personality.h"

static const struct {
    enum escpos_command_id id;
    unsigned lacked_by;
} gaps[] = {
    {ESCPOS_CMD_MOTION_UNITS, PERSONALITY_CLONE},
    {ESCPOS_CMD_UNSOLICITED_STATUS, PERSONALITY_CLONE},
    {ESCPOS_CMD_PRINTER_ID, PERSONALITY_CLONE},
    {ESCPOS_CMD_STATUS, PERSONALITY_NO_GS_R},
    {ESCPOS_CMD_REQUEST_RESPONSE,
     PERSONALITY_CLONE | PERSONALITY_EPSON_SERIAL | PERSONALITY_NO_GS_R},
};

bool personality_lacks(unsigned personality, const struct escpos_command *command)
{
    for (size_t i = 0; i < sizeof gaps / sizeof *gaps; i++)
        if (gaps[i].id == command->id)
            return personality & gaps[i].lacked_by;
    return false;
}
