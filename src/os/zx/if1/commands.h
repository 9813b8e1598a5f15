/* The interface's BASIC commands. Each finds its operands in the specifiers and the header, and ends the statement. */
#ifndef OS_ZX_IF1_COMMANDS_H
#define OS_ZX_IF1_COMMANDS_H

#include "os/zx/if1/channels.h"

Step if1_format_command(Guest *guest);
Step if1_erase_command(Guest *guest);
Step if1_open_command(Guest *guest);
/* The source is in the second specifier. */
Step if1_move_command(Guest *guest);
Step if1_cls_command(Guest *guest);
Step if1_clear_command(Guest *guest);

/* The array whose first byte is `name`, or a string of that name; 0 if there is none. */
int if1_find_array(const Guest *guest, int name);

void if1_exchange_specifiers(Guest *guest);

#endif
