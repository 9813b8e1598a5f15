#include "common/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

static bool is_standard_output(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

static char *folder_of(const char *path)
{
    char *copy = format_text("%s", path);
    char *folder = format_text("%s", dirname(copy));
    free(copy);
    return folder;
}

bool output_check(const char *path, JbError *error)
{
    struct stat status;
    if (is_standard_output(path))
        return true;
    const bool exists = stat(path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode))
        return fail(error, "%s: cannot write it: it is a folder", path);
    if (exists && (access(path, W_OK) != 0 || !(status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH))))
        return fail(error, "%s: cannot write it: it is read-only", path);
    if (exists && !S_ISREG(status.st_mode))
        return true;
    char *folder = folder_of(path);
    const bool writable = (*path && access(folder, W_OK | X_OK) == 0) || fail_on_file(error, path, "write it");
    free(folder);
    return writable;
}

static mode_t mode_for_new_file(void)
{
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static FILE *open_temporary(OutputFile *output, mode_t mode)
{
    char *folder = folder_of(output->path);
    output->temporary = format_text("%s/.jumpblock-XXXXXX", folder);
    free(folder);
    const int descriptor = mkstemp(output->temporary);
    if (descriptor < 0)
        return NULL;
    fchmod(descriptor, mode);
    return fdopen(descriptor, "wb");
}

bool output_open(OutputFile *output, const char *path, JbError *error)
{
    *output = (OutputFile){0};
    if (!output_check(path, error))
        return false;
    if (is_standard_output(path)) {
        *output = (OutputFile){stdout, format_text("standard output"), NULL, isatty(STDOUT_FILENO)};
        return true;
    }
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    const bool direct = (exists && !S_ISREG(status.st_mode)) || strcmp(path, "/dev/stderr") == 0;
    output->path = exists && !direct ? realpath(path, NULL) : NULL;
    if (!output->path)
        output->path = format_text("%s", path);
    output->stream =
        direct ? fopen(path, "ab") : open_temporary(output, exists ? status.st_mode & 0777 : mode_for_new_file());
    output->terminal = direct && output->stream && isatty(fileno(output->stream));
    if (output->stream)
        return true;
    fail_on_file(error, path, "write it");
    output_abandon(output);
    return false;
}

void output_put_guest_byte(const OutputFile *output, uint8_t byte)
{
    const int low = byte & 0x7F;
    const bool control = low < ' ' || low == 0x7F;
    if (output->terminal && byte != '\n' && byte != '\r' && byte != '\t')
        fprintf(output->stream, "%s%s%c", byte > low ? "M-" : "", control ? "^" : "", control ? low ^ 0x40 : low);
    else if (output->stream)
        putc(byte, output->stream);
}

void output_abandon(OutputFile *output)
{
    if (output->stream && output->stream != stdout)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    free(output->temporary);
    free(output->path);
    *output = (OutputFile){0};
}

static bool settle(OutputFile *output)
{
    if (fflush(output->stream) != 0 || ferror(output->stream))
        return false;
    if (!output->temporary)
        return true;
    /* Only replacing a file can lose anything, and syncing takes longer than most runs. */
    if (access(output->path, F_OK) == 0 && fsync(fileno(output->stream)) != 0 && errno != EINVAL)
        return false;
    if (rename(output->temporary, output->path) != 0)
        return false;
    free(output->temporary);
    output->temporary = NULL;
    return true;
}

bool output_commit(OutputFile *output, JbError *error)
{
    const bool done = !output->stream || settle(output) || fail_on_file(error, output->path, "write it");
    output_abandon(output);
    return done;
}

bool output_write(const char *path, const void *data, size_t size, JbError *error)
{
    OutputFile output;
    if (!output_open(&output, path, error))
        return false;
    if (size)
        fwrite(data, 1, size, output.stream);
    return output_commit(&output, error);
}

static bool is_same_node(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) && is_same_node(&first, &second);
}

static long long modification_time(const struct stat *status)
{
    return status->st_mtim.tv_sec * 1000000000LL + status->st_mtim.tv_nsec;
}

/* Whether the descriptor is still the file of that name; if so, notes how the file looks. */
static bool note_locked_file(LockedFile *locked)
{
    struct stat held, named;
    if (fstat(locked->descriptor, &held) != 0 || stat(locked->path, &named) != 0 || !is_same_node(&held, &named))
        return false;
    locked->existed = true;
    locked->size = held.st_size;
    locked->modified = modification_time(&held);
    return true;
}

/* A holder replaces the file, so the lock that was waited for may be on one that has gone. */
static bool take_lock(LockedFile *locked, bool wait, JbError *error)
{
    for (;;) {
        locked->descriptor = open(locked->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
        if (locked->descriptor < 0)
            return errno == ENOENT || fail_on_file(error, locked->path, "open it");
        if (flock(locked->descriptor, LOCK_EX | (wait ? 0 : LOCK_NB)) != 0 && (errno == EWOULDBLOCK || errno == EINTR))
            return fail(error, "%s: another jumpblock has it open for writing", locked->path);
        if (note_locked_file(locked))
            return true;
        close(locked->descriptor);
    }
}

bool locked_open(LockedFile *locked, const char *path, bool wait, JbError *error)
{
    *locked = (LockedFile){.path = format_text("%s", path), .descriptor = -1};
    if (output_check(path, error) && take_lock(locked, wait, error))
        return true;
    locked_close(locked);
    return false;
}

static bool changed_behind_our_back(const LockedFile *locked)
{
    struct stat status;
    if (stat(locked->path, &status) != 0)
        return false;
    return !locked->existed || status.st_size != locked->size || modification_time(&status) != locked->modified;
}

bool locked_write(LockedFile *locked, const void *data, size_t size, JbError *error)
{
    OutputFile output;
    if (changed_behind_our_back(locked))
        return fail(error, "%s: not written, because another program has changed it meanwhile", locked->path);
    if (!output_open(&output, locked->path, error))
        return false;
    const int next = fcntl(fileno(output.stream), F_DUPFD_CLOEXEC, 0);
    flock(next, LOCK_EX | LOCK_NB);
    if (size)
        fwrite(data, 1, size, output.stream);
    const bool done = output_commit(&output, error);
    const int spent = done ? locked->descriptor : next;
    if (spent >= 0)
        close(spent);
    if (done) {
        locked->descriptor = next;
        note_locked_file(locked);
    }
    return done;
}

void locked_close(LockedFile *locked)
{
    if (locked->path && locked->descriptor >= 0)
        close(locked->descriptor);
    free(locked->path);
    *locked = (LockedFile){0};
}
