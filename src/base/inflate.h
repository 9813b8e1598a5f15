/* Unpacks zlib streams (RFC 1950 and 1951), which some tape and snapshot formats hold. */
#ifndef BASE_INFLATE_H
#define BASE_INFLATE_H

#include "base/bytes.h"

/* Appends at most `limit` bytes. False if the stream is damaged or holds more. */
bool inflate_zlib(const uint8_t *stream, size_t size, size_t limit, Bytes *output);

#endif
