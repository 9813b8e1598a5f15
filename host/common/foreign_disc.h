/* Disc images in containers other than DSK: Teledisk, ImageDisk and the like through libdsk, and raw dumps. */
#ifndef COMMON_FOREIGN_DISC_H
#define COMMON_FOREIGN_DISC_H

#include "common/input_file.h"

/* Replaces such an image by the same disc as a DSK; leaves any other file alone. `format` names the disc format of a
 * raw dump, or is NULL to tell it from the content. */
bool foreign_disc_import(InputFile *input, const char *format, JbError *error);

/* Whether a path ends in the extension of a container that libdsk can write. */
bool foreign_disc_is_container(const char *path);
/* The same disc in that container, unless something would be lost. `disc` is an extended DSK from jb_image_convert.
 * `exported` is to be freed either way. */
bool foreign_disc_export(const JbBuffer *disc, const char *path, InputFile *exported, JbError *error);

#endif
