/* Text files as people save them, made fit for a CPC to read. */
#ifndef OS_CPC_AMSDOS_HOST_TEXT_H
#define OS_CPC_AMSDOS_HOST_TEXT_H

#include "base/bytes.h"

/* Appends a file in the CPC's characters, with CR and LF after each line. Returns false, having appended nothing, if
 * it is not text. Unless it is Unicode, its codes above 127 are taken for the CPC's own, which agree with the usual
 * 8-bit encodings about the pound sign. */
bool amsdos_text_from_host(const JbFile *file, Bytes *text);

#endif
