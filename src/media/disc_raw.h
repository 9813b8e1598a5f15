/* Raw dumps: a disc's sectors in order of their numbers, side after side within each cylinder, and nothing else. */
#ifndef MEDIA_DISC_RAW_H
#define MEDIA_DISC_RAW_H

#include "media/disc_format.h"

/* Whether some format's dump has this many bytes. */
bool disc_raw_size_is_known(size_t size);
/* With no `format`, it is the one under which the dump has a sound directory with files in it. */
bool disc_from_raw(Disc *disc, const JbFile *file, const DiscFormat *format, JbError *error);
/* Fails if the disc holds what a dump would lose. The error gives the cause alone. */
bool disc_to_raw(const Disc *disc, Bytes *dump, JbError *error);

#endif
