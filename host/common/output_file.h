/* Writing files so that nothing is lost: the new content goes to a file beside the old, and takes its name only when it
 * is whole and on the disk. */
#ifndef COMMON_OUTPUT_FILE_H
#define COMMON_OUTPUT_FILE_H

#include "common/report.h"

#include <stdio.h>

typedef struct OutputFile {
    FILE *stream;    /* NULL when not open */
    char *path;      /* with links followed */
    char *temporary; /* NULL when writing straight to a device, a pipe or standard output */
    bool terminal;
} OutputFile;

/* "-" is standard output. A read-only file is refused; a replaced one keeps its permissions. */
bool output_open(OutputFile *output, const char *path, JbError *error);
/* Makes what was written the file's content, and closes it. Does nothing if it is not open. */
bool output_commit(OutputFile *output, JbError *error);
/* Closes it, if it is open, leaving any old file as it was. */
void output_abandon(OutputFile *output);

/* Writes a byte from the guest, if the file is open. A terminal is given text only, and other bytes as `cat -v` shows
 * them, so that the guest cannot command it. */
void output_put_guest_byte(const OutputFile *output, uint8_t byte);

/* Opens, writes and commits. */
bool output_write(const char *path, const void *data, size_t size, JbError *error);

/* Whether a file could be written there, so that a long run does not end in a complaint. */
bool output_check(const char *path, JbError *error);

bool is_same_file(const char *a, const char *b);

/* A file that this process will read, change and write back, and that no other Jumpblock may change meanwhile. */
typedef struct LockedFile {
    char *path;     /* NULL when there is none */
    int descriptor; /* holds the lock; -1 while the file does not exist */
    bool existed;
    long long size, modified; /* as last seen, to notice another program's writes */
} LockedFile;

/* Takes the lock, before the file is read. `wait` queues behind another holder instead of failing. */
bool locked_open(LockedFile *locked, const char *path, bool wait, JbError *error);
/* Replaces the content, keeping the lock. Fails if another program has changed the file. */
bool locked_write(LockedFile *locked, const void *data, size_t size, JbError *error);
void locked_close(LockedFile *locked);

#endif
