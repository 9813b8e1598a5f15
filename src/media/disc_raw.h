/* Raw dumps: a disc's sectors in order of their numbers, side after side within each cylinder, and nothing else. */
#ifndef MEDIA_DISC_RAW_H
#define MEDIA_DISC_RAW_H

#include "media/disc_format.h"

/* Whether a file has the size of a dump of one of Amstrad's formats, or of the one that it specifies. There may be a
 * few tracks more than the format has. */
bool disc_raw_recognise(const JbFile *file);
/* With no `format`, it is the one that the dump specifies, or under which it has a sound directory with files in it. */
bool disc_from_raw(Disc *disc, const JbFile *file, const DiscFormat *format, JbError *error);
/* Fails if the disc holds what a dump would lose. The error gives the cause alone. */
bool disc_to_raw(const Disc *disc, Bytes *dump, JbError *error);

#endif
