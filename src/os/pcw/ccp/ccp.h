/* The command processor. It lives outside the TPA, and reaches the console through the BDOS as a program would. */
#ifndef OS_PCW_CCP_CCP_H
#define OS_PCW_CCP_CCP_H

#include "os/pcw/memory.h"

/* The longest line, and the longest tail that a program can be given. */
enum { CCP_LINE_LIMIT = 250, CCP_TAIL_LIMIT = 126 };

extern const Manager pcw_ccp_manager;

#endif
