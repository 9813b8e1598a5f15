/* Text as a host keeps it, and as CP/M does: CR LF after each line, and ^Z at the end. */
#ifndef OS_PCW_FILES_FOLDER_HOST_TEXT_H
#define OS_PCW_FILES_FOLDER_HOST_TEXT_H

#include "media/cpm_directory.h"

/* `name` is the file's CP/M name in all of these. One of a binary type is never taken for text. */
bool pcw_has_binary_type(const uint8_t name[CPM_NAME_SIZE]);

/* If a file is text that CP/M programs would misread, for its line ends, its byte-order mark or its wide characters,
 * appends it with CR LF and returns true. `unix_text` tells whether all its lines ended in a bare LF. */
bool pcw_text_from_host(const uint8_t name[CPM_NAME_SIZE], const JbFile *file, Bytes *text, bool *unix_text);

/* If a file is plain CP/M text, appends it with LF and without its padding, and returns true. Reading that back gives
 * the same text. */
bool pcw_text_to_unix(const uint8_t name[CPM_NAME_SIZE], const JbFile *file, Bytes *text);

#endif
