#include "common/folder.h"

#include "common/output_file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct HostFolder {
    char *path; /* absolute, with no links */
    bool failed;
    JbError failure;
} HostFolder;

static bool is_plain_name(const char *name)
{
    if (!*name || *name == '.')
        return false;
    for (; *name; name++)
        if (*name == '/' || *name == '\\' || (unsigned char)*name < ' ')
            return false;
    return true;
}

static bool link_stays_inside(const HostFolder *folder, const char *path)
{
    char *target = realpath(path, NULL);
    const size_t length = strlen(folder->path);
    const bool inside = target && strncmp(target, folder->path, length) == 0 && target[length] == '/';
    free(target);
    return inside;
}

/* The path for a name that is free or is a file that the guest may see; else NULL. `status` has no links if it is free.
 */
static char *path_for(const HostFolder *folder, const char *name, struct stat *status)
{
    if (!is_plain_name(name))
        return NULL;
    char *path = format_text("%s/%s", folder->path, name);
    if (lstat(path, status) != 0) {
        *status = (struct stat){0};
        return path;
    }
    if (S_ISLNK(status->st_mode) && link_stays_inside(folder, path))
        stat(path, status);
    if (S_ISREG(status->st_mode))
        return path;
    free(path);
    return NULL;
}

static int compare_names(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool list_files(void *user, void (*found)(void *context, const char *name, size_t size, int64_t modified),
                       void *context)
{
    const HostFolder *folder = user;
    struct dirent **entries;
    const int count = scandir(folder->path, &entries, NULL, compare_names);
    if (count < 0)
        return false;
    for (int i = 0; i < count; i++) {
        struct stat status;
        char *path = path_for(folder, entries[i]->d_name, &status);
        if (path && status.st_nlink)
            found(context, entries[i]->d_name, (size_t)status.st_size, status.st_mtime);
        free(path);
        free(entries[i]);
    }
    free(entries);
    return true;
}

static long read_file(void *user, const char *name, size_t offset, uint8_t *data, size_t size)
{
    struct stat status;
    char *path = path_for(user, name, &status);
    const int descriptor = path ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : -1;
    free(path);
    if (descriptor < 0)
        return -1;
    const ssize_t count = pread(descriptor, data, size, (off_t)offset);
    close(descriptor);
    return count;
}

static bool write_file(void *user, const char *name, const uint8_t *data, size_t size)
{
    HostFolder *folder = user;
    struct stat status;
    JbError error;
    char *path = path_for(folder, name, &status);
    const bool done = path ? output_write(path, data, size, &error)
                           : fail(&error, "%s/%s: the guest may not write there", folder->path, name);
    free(path);
    if (!done && !folder->failed)
        folder->failure = error;
    folder->failed |= !done;
    return done;
}

static bool remove_file(void *user, const char *name)
{
    struct stat status;
    JbError ignored;
    char *path = path_for(user, name, &status);
    const bool done = path && output_check(path, &ignored) && unlink(path) == 0;
    free(path);
    return done;
}

static bool rename_file(void *user, const char *from, const char *to)
{
    struct stat status;
    char *old_path = path_for(user, from, &status), *new_path = path_for(user, to, &status);
    const bool done = old_path && new_path && rename(old_path, new_path) == 0;
    free(old_path);
    free(new_path);
    return done;
}

bool folder_open(JbFolder *folder, const char *path, JbError *error)
{
    DIR *listing = opendir(path);
    char *real = listing ? realpath(path, NULL) : NULL;
    if (!real)
        fail_on_file(error, path, "open the folder");
    if (listing)
        closedir(listing);
    if (!real)
        return false;
    HostFolder *host = allocate(sizeof *host);
    host->path = real;
    *folder = (JbFolder){host, list_files, read_file, write_file, remove_file, rename_file};
    return true;
}

bool folder_failed(const JbFolder *folder, JbError *error)
{
    const HostFolder *host = folder->user;
    if (host && host->failed)
        *error = host->failure;
    return host && host->failed;
}

void folder_close(JbFolder *folder)
{
    HostFolder *host = folder->user;
    if (host)
        free(host->path);
    free(host);
    *folder = (JbFolder){0};
}
