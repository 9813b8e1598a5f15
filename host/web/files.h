/* The web files, which embed.cmake builds into the program. A NUL follows each one's data. */
#ifndef WEB_FILES_H
#define WEB_FILES_H

#include "jumpblock.h"

/* Why this build has none of them; empty if it has them. */
extern const char web_lack[];

/* The player, with @TITLE@, @SETUP@, @CORE@ and @STATE@ still to be filled in, in that order. */
JbFile web_page(void);
JbFile web_core(void);
JbFile web_module(void);
JbFile web_example(void);

#endif
