/* Who carries out each command, on which station, and with what first operand. */
#ifndef VIRTUAL_RULES_H
#define VIRTUAL_RULES_H

#include "virtual/state.h"

command_handler apply_rule;

#endif
