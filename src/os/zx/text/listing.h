/* Between BASIC as host text, with its keywords spelled out, and the Spectrum's own form. Needs no machine. */
#ifndef OS_ZX_TEXT_LISTING_H
#define OS_ZX_TEXT_LISTING_H

#include "base/bytes.h"

/* Appends a line of UTF-8, which ends at '\n' or NUL, as the editor would hold it: the line number in digits, keywords
 * as codes, no hidden numbers and no ENTER. This is the form for session_add_line. */
bool zx_tokenise(const char *text, Bytes *line, JbError *error);

/* Is given each line of a listing in that form, with its line in the file, from 1. */
typedef void ZxLineFound(void *context, int file_line, const uint8_t *line, size_t length);

/* Reads a listing as zmakebas and bas2tap users write them. `found` is called only if the whole file can be read. */
bool zx_read_listing(const JbFile *file, ZxLineFound *found, void *context, JbError *error);

/* Whether decoded text uses words or forms that Sinclair BASIC has and Locomotive BASIC lacks. */
bool zx_listing_is_sinclair(const char *text);

/* Appends a stored program, without its variables, as text that zx_read_listing reads back. */
void zx_list_program(const uint8_t *program, size_t size, Bytes *text);
/* The same for part of a line. */
void zx_list_statements(const uint8_t *codes, size_t count, Bytes *text);

/* Appends a code as the text that zx_tokenise reads as that code. A backslash stays as it is, to begin an escape. */
void zx_append_as_typed(Bytes *text, int code);

#endif
