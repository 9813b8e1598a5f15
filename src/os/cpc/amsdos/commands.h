/* The bar commands. Each is called as BASIC calls an RSX: A counts the parameters and IX points to the last. */
#ifndef OS_CPC_AMSDOS_COMMANDS_H
#define OS_CPC_AMSDOS_COMMANDS_H

#include "guest/calls.h"

extern const Manager amsdos_commands_manager;

/* Those that live with what they are part of. */
Step amsdos_command_dir(Guest *guest);
Step amsdos_command_cpm(Guest *guest);

#endif
