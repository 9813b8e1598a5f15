#include "common/foreign_disc.h"

#include "common/library.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <libdsk.h>

enum { SECONDS_ALLOWED = 10, LARGEST_IMAGE = 16 << 20 };

#define DSK_FUNCTIONS(X) X(dsk_open) X(dsk_creat) X(dsk_copy) X(dsk_close) X(dsk_strerror)

static struct {
    DSK_FUNCTIONS(LIBRARY_POINTER)
} libdsk;

typedef struct Container {
    const char *extension, *title;
    const char *driver;    /* always named to libdsk, which would otherwise try devices and remote discs too */
    const char *signature; /* one of two letters or none needs the extension as well */
    bool writable;
} Container;

static const Container containers[] = {
    {"td0", "Teledisk", "tele", "TD", true},
    {"td0", "Teledisk", "tele", "td", true},
    {"imd", "ImageDisk", "imd", "IMD ", true},
    {"cqm", "CopyQM", "copyqm", "CQ\x14", false},
    {"ldbs", "LibDsk block store", "ldbs", "LBS\x01", true},
    {"apr", "ApriDisk", "apridisk", "ACT Apricot disk image", false},
};

static const Container *container_of(const JbFile *file)
{
    const char *dot = strrchr(file->name, '.');
    for (size_t i = 0; i < COUNT_OF(containers); i++) {
        const size_t length = strlen(containers[i].signature);
        if (file->size <= length + 1 || memcmp(file->data, containers[i].signature, length) != 0)
            continue;
        /* Teledisk's next byte is the volume's number, 0, which no text has. */
        if (length > 2 || file->data[2] == 0 || (dot && strcasecmp(dot + 1, containers[i].extension) == 0))
            return &containers[i];
    }
    return NULL;
}

static const Container *writable_container(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(containers); i++)
        if (containers[i].writable && strcasecmp(name, containers[i].extension) == 0)
            return &containers[i];
    return NULL;
}

static dsk_err_t copy_disc(const char *from, const char *from_driver, const char *to, const char *to_driver)
{
    DSK_PDRIVER source, target;
    dsk_err_t result = libdsk.dsk_open(&source, from, from_driver, NULL);
    if (!result)
        result = libdsk.dsk_creat(&target, to, to_driver, NULL);
    if (!result)
        result = libdsk.dsk_copy(NULL, source, target);
    return result ? result : libdsk.dsk_close(&target);
}

/* libdsk trusts its input, so it works in a process of its own, with limits. Returns NULL or what went wrong. */
static const char *copy_apart(const char *from, const char *from_driver, const char *to, const char *to_driver)
{
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){LARGEST_IMAGE, LARGEST_IMAGE});
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        setrlimit(RLIMIT_CPU, &(struct rlimit){SECONDS_ALLOWED, SECONDS_ALLOWED});
        if (!freopen("/dev/null", "w", stderr))
            _exit(-DSK_ERR_SYSERR);
        _exit(-copy_disc(from, from_driver, to, to_driver));
    }
    int status = 0;
    while (child < 0 || waitpid(child, &status, 0) < 0)
        if (child < 0 || errno != EINTR)
            return strerror(errno);
    if (!WIFEXITED(status))
        return libdsk.dsk_strerror(DSK_ERR_CORRUPT);
    return WEXITSTATUS(status) ? libdsk.dsk_strerror(-WEXITSTATUS(status)) : NULL;
}

static bool write_plainly(const char *path, const JbFile *file)
{
    FILE *stream = fopen(path, "wb");
    const bool written = stream && fwrite(file->data, 1, file->size, stream) == file->size;
    return stream && fclose(stream) == 0 && written;
}

/* libdsk works on files alone. */
static bool convert_in(const char *folder, InputFile *input, const Container *container, bool importing, JbError *error)
{
    char *from = format_text("%s/from", folder), *to = format_text("%s/to", folder);
    const char *problem = !write_plainly(from, &input->file) ? strerror(errno)
                          : importing                        ? copy_apart(from, container->driver, to, "edsk")
                                                             : copy_apart(from, "edsk", to, container->driver);
    InputFile result;
    const bool done = problem ? fail(error, "%s: cannot convert it %s %s: %s", input->file.name,
                                     importing ? "from" : "to", container->title, problem)
                              : input_read(to, &result, error);
    if (!problem && done) {
        input_replace(input, format_text("%s", input->file.name), (uint8_t *)result.file.data, result.file.size);
        free((void *)result.file.name);
    }
    unlink(from);
    unlink(to);
    free(from);
    free(to);
    return done;
}

static bool convert(InputFile *input, const Container *container, bool importing, JbError *error)
{
    static const char *const files[] = {"libdsk.so.4", "libdsk.4.dylib", "libdsk.so", NULL};
    if (input->file.size > LARGEST_IMAGE)
        return fail(error, "%s: too large for a disc image; the limit is %d MB", input->file.name, LARGEST_IMAGE >> 20);
    if (!library_load(files, "this kind of disc image", DSK_FUNCTIONS(LIBRARY_NAME), &libdsk, error))
        return fail(error, "%s: %s", input->file.name, error->message);
    const char *temporary = getenv("TMPDIR");
    char *folder = format_text("%s/jumpblock-XXXXXX", temporary && *temporary ? temporary : "/tmp");
    const bool done = mkdtemp(folder) ? convert_in(folder, input, container, importing, error)
                                      : fail_on_file(error, folder, "make a folder to convert a disc in");
    rmdir(folder);
    free(folder);
    return done;
}

static bool import_raw(InputFile *input, const char *format, JbError *error)
{
    JbBuffer disc;
    if (!jb_disc_from_raw(&input->file, format, &disc, error))
        return false;
    if (disc.size)
        input_replace(input, format_text("%s", input->file.name), memcpy(allocate(disc.size + 1), disc.data, disc.size),
                      disc.size);
    input->raw_dump = disc.size != 0;
    jb_buffer_free(&disc);
    return true;
}

bool foreign_disc_import(InputFile *input, const char *format, JbError *error)
{
    const Container *container = container_of(&input->file);
    return container ? convert(input, container, true, error) : import_raw(input, format, error);
}

bool foreign_disc_is_container(const char *name)
{
    return writable_container(name) != NULL;
}

bool foreign_disc_export(InputFile *disc, const char *container, JbError *error)
{
    return convert(disc, writable_container(container), false, error);
}
