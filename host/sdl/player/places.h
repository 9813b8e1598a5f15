/* Where the user's settings, states, screenshots and kept media go: the XDG folders. The caller frees each path. */
#ifndef SDL_PLAYER_PLACES_H
#define SDL_PLAYER_PLACES_H

#include "common/report.h"

char *settings_path(void);
/* A folder such as "screenshots". */
char *data_folder(const char *name);
/* A name in the folder that no file has yet, with the date and time in it. */
char *dated_path(const char *folder, const char *stem, const char *extension);
/* With ~ for the home folder. */
char *short_path(const char *path);

/* Makes the folders that a file is to be in. */
bool make_folders_for(const char *path, JbError *error);

#endif
