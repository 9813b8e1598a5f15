/* Opening .gz and .zip files, told by their content. */
#ifndef COMMON_UNPACK_H
#define COMMON_UNPACK_H

#include "common/input_file.h"

/* Replaces an archive by the file in it, through a few layers; leaves any other file alone. */
bool unpack(InputFile *input, const char *member, JbError *error);

/* Calls `found` for each member that could be meant, if the file is a .zip that `unpack` cannot choose from. */
void unpack_rivals(const JbFile *file, void (*found)(void *context, const char *name), void *context);

#endif
