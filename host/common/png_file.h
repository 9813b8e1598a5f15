/* Pictures as PNG files. */
#ifndef COMMON_PNG_FILE_H
#define COMMON_PNG_FILE_H

#include "common/report.h"

/* Writes a picture, each row `line_repeat` times. */
bool png_save(const char *path, const JbPicture *picture, JbError *error);

/* Reads one, with a `line_repeat` of 1. The caller frees its pixels. */
bool png_load(const char *path, JbPicture *picture, JbError *error);

#endif
