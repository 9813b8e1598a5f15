/* Reading the user's files. */
#ifndef COMMON_INPUT_FILE_H
#define COMMON_INPUT_FILE_H

#include "common/report.h"

/* The most that a file may hold, packed or unpacked. An hour of tape as CD-quality mono WAV is 303 MB. */
enum { LARGEST_FILE_MEGABYTES = 320, LARGEST_UNPACKED_MEGABYTES = 128 };

typedef struct InputFile {
    JbFile file;    /* owns its name and data; a NUL follows the data */
    bool converted; /* it was unpacked or converted, so it cannot be written back */
    bool raw_dump;  /* it was a raw dump of a disc */
} InputFile;

/* Reads a file as it is; "-" is standard input. */
bool input_read(const char *path, InputFile *input, JbError *error);
/* Reads a file, and opens it if it is a .zip or .gz. `member` picks from a .zip that holds several usable files; it
 * may be NULL. */
bool input_open(const char *path, const char *member, InputFile *input, JbError *error);
/* Either turns a disc in another container into a DSK. This one is told the format of a raw dump, or NULL. */
bool input_open_as(const char *path, const char *member, const char *disc_format, InputFile *input, JbError *error);
/* Reads a text file in any usual encoding, as UTF-8 with LF. */
bool input_read_text(const char *path, InputFile *input, JbError *error);
/* Gives `input` new content, which it takes over with its name. */
void input_replace(InputFile *input, char *name, uint8_t *data, size_t size);
void input_free(InputFile *input);

#endif
