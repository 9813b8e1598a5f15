/* Host text: Unicode, and files as people save them. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/bytes.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD, UTF8_BUFFER_SIZE = 5 };

/* The character at `*text`, which moves past it; 0 at the end, where it stays. Bad UTF-8 gives the replacement. */
uint32_t utf8_next(const char **text);
/* Writes a character and a NUL, and returns the character's length. */
size_t utf8_encode(uint32_t character, char encoded[UTF8_BUFFER_SIZE]);
void utf8_append(Bytes *text, uint32_t character);

/* Turns control codes and bad UTF-8 into '?', for text out of a file that may end up on a terminal or in JSON. */
void text_make_harmless(char *text);

/* Appends a text file as UTF-8 with LF line ends. It may be UTF-8, UTF-16 or UTF-32, with or without a byte-order mark,
 * or else is taken for Windows-1252; lines may end in CR, LF or both; a ^Z that begins a line or is followed by
 * nothing but padding ends it. Fails on a NUL inside the text, and beyond 32 MB. */
bool text_decode(const JbFile *file, Bytes *text, JbError *error);

/* Letter case, for ASCII alone, whatever the host's locale. */
int ascii_upper(int character);
int ascii_lower(int character);
bool text_equal_ignoring_case(const char *a, const char *b);

/* A file's name without its folders. */
const char *file_base_name(const JbFile *file);
/* Whether its name ends in a dot and `extension`, in any letter case. */
bool file_has_extension(const JbFile *file, const char *extension);
bool file_starts_with(const JbFile *file, const char *signature);

#endif
