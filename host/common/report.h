/* Exit statuses, and messages for the user. */
#ifndef COMMON_REPORT_H
#define COMMON_REPORT_H

#include "jumpblock.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

typedef enum Status { STATUS_OK = 0, STATUS_FAILED = 1, STATUS_BAD_INPUT = 2, STATUS_NOT_IMPLEMENTED = 3 } Status;

/* Fills in an error and returns false. The arguments may include the error's own message. */
bool fail(JbError *error, const char *format, ...) PRINTF_LIKE(2);
/* The same for a failed call on a file: its name, what could not be done, and errno's cause. */
bool fail_on_file(JbError *error, const char *path, const char *doing);

/* The length of the character at `text` if it is well-formed UTF-8 that a terminal and XML can both take; else 0. */
size_t printable_length(const char *text);

/* A line on stderr, after the program's name, with any control code made harmless. */
void tell(const char *format, ...) PRINTF_LIKE(1);
/* Tells the error and returns STATUS_BAD_INPUT. */
int tell_error(const JbError *error);

/* Zeroed memory, a resized block and a formatted string. They end the program if memory runs out. */
void *allocate(size_t size);
void *reallocate(void *block, size_t size);
char *format_text(const char *format, ...) PRINTF_LIKE(1);

#endif
