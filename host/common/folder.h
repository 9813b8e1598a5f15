/* A host folder as a JbFolder. The guest sees its regular files and nothing else: no subfolder, no hidden file, no
 * device, and no link that leads outside it. */
#ifndef COMMON_FOLDER_H
#define COMMON_FOLDER_H

#include "common/report.h"

bool folder_open(JbFolder *folder, const char *path, JbError *error);
/* Whether a change that the guest asked for could not be made; `error` gets the first such cause. */
bool folder_failed(const JbFolder *folder, JbError *error);
/* Does nothing to a zeroed folder. */
void folder_close(JbFolder *folder);

#endif
