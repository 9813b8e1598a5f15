/* Disc images in containers other than DSK: Teledisk, ImageDisk and the like through libdsk, and raw dumps. */
#ifndef COMMON_FOREIGN_DISC_H
#define COMMON_FOREIGN_DISC_H

#include "common/input_file.h"

/* Replaces such an image by the same disc as a DSK; leaves any other file alone. `format` names the disc format of a
 * raw dump, or is NULL to tell it from the content. */
bool foreign_disc_import(InputFile *input, const char *format, JbError *error);

/* Whether a name such as "imd" is a container that libdsk can write. */
bool foreign_disc_is_container(const char *name);
/* Replaces a DSK by the same disc in such a container. */
bool foreign_disc_export(InputFile *disc, const char *container, JbError *error);

#endif
