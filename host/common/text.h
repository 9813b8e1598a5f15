/* Small conveniences for strings and paths. */
#ifndef COMMON_TEXT_H
#define COMMON_TEXT_H

#include "common/report.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD };

/* The next character of UTF-8 text, or 0 at its end. A malformed one is REPLACEMENT_CHARACTER. */
uint32_t next_character(const char **text);
int count_characters(const char *text);

/* Frees *string and makes it a copy of `value`, which may be NULL or the string itself. */
void set_string(char **string, const char *value);

const char *last_component(const char *path);
/* The folder that an absolute path is in, and the last component with no extension. The caller frees them. */
char *parent_folder(const char *path);
char *file_stem(const char *path);

#endif
