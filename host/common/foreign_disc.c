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

static const Container *writable_container(const char *path)
{
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < COUNT_OF(containers); i++)
        if (containers[i].writable && strcasecmp(dot + 1, containers[i].extension) == 0)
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

bool foreign_disc_is_container(const char *path)
{
    return writable_container(path) != NULL;
}

/* ---- Exporting. libdsk drops what a container cannot hold, so its work is read back and compared. ---- */

/* The layout of an extended DSK. */
enum {
    DSK_UNIT = 256,
    DSK_CYLINDERS = 0x30,
    DSK_SIDES,
    DSK_TRACK_TABLE = 0x34,
    DSK_TRACKS = DSK_UNIT - DSK_TRACK_TABLE
};
enum { TRACK_CYLINDER = 0x10, TRACK_SIDE, TRACK_SECTORS = 0x15, TRACK_SECTOR_LIST = 0x18, SECTOR_INFO_SIZE = 8 };

/* Where a track starts in one of our own making; with DSK_TRACKS, where the last one ends. */
static size_t track_start(const uint8_t *disc, int track)
{
    size_t start = DSK_UNIT;
    for (int i = 0; i < track; i++)
        start += (size_t)disc[DSK_TRACK_TABLE + i] * DSK_UNIT;
    return start;
}

/* By the sectors' IDs, faults and data. Gaps and fillers do not count, nor the status bits that tell of no fault. */
static bool is_same_track(const uint8_t *a, const uint8_t *b, int track)
{
    static const uint8_t meaningful[SECTOR_INFO_SIZE] = {0xFF, 0xFF, 0xFF, 0xFF, 0x21, 0x61, 0xFF, 0xFF};
    const size_t size = (size_t)a[DSK_TRACK_TABLE + track] * DSK_UNIT;
    if (size == 0 || a[DSK_TRACK_TABLE + track] != b[DSK_TRACK_TABLE + track])
        return size == 0 && b[DSK_TRACK_TABLE + track] == 0;
    const uint8_t *first = a + track_start(a, track), *second = b + track_start(b, track);
    const size_t data = TRACK_SECTOR_LIST + (size_t)first[TRACK_SECTORS] * SECTOR_INFO_SIZE;
    for (size_t at = TRACK_SECTOR_LIST; at < data; at++)
        if ((first[at] ^ second[at]) & meaningful[at % SECTOR_INFO_SIZE])
            return false;
    return first[TRACK_SECTORS] == second[TRACK_SECTORS] && memcmp(first + data, second + data, size - data) == 0;
}

static bool holds_all_of(const InputFile *exported, const Container *container, const JbBuffer *disc)
{
    const JbFile *file = &exported->file;
    InputFile copy = {
        {format_text("%s", file->name), memcpy(allocate(file->size + 1), file->data, file->size), file->size},
        .converted = true};
    JbBuffer back = {0};
    JbError ignored;
    bool same = convert(&copy, container, true, &ignored) && jb_image_convert(&copy.file, ".dsk", NULL, &back, NULL) &&
                back.data[DSK_SIDES] == disc->data[DSK_SIDES];
    for (int track = 0; same && track < DSK_TRACKS; track++)
        same = is_same_track(disc->data, back.data, track);
    input_free(&copy);
    jb_buffer_free(&back);
    return same;
}

/* libdsk cannot read an image that leaves out an unformatted track, so each is given a header with no sectors. */
static JbFile with_every_track(const uint8_t *disc, const char *path)
{
    static const char signature[] = "Track-Info\r\n";
    const int sides = disc[DSK_SIDES];
    uint8_t *data = memcpy(allocate(track_start(disc, DSK_TRACKS) + (size_t)DSK_TRACKS * DSK_UNIT), disc, DSK_UNIT);
    for (int track = 0; track < disc[DSK_CYLINDERS] * sides; track++) {
        uint8_t *record = data + track_start(data, track);
        memcpy(record, disc + track_start(disc, track), (size_t)disc[DSK_TRACK_TABLE + track] * DSK_UNIT);
        if (disc[DSK_TRACK_TABLE + track] == 0) {
            data[DSK_TRACK_TABLE + track] = 1;
            memcpy(record, signature, sizeof signature);
            record[TRACK_CYLINDER] = (uint8_t)(track / sides);
            record[TRACK_SIDE] = (uint8_t)(track % sides);
        }
    }
    return (JbFile){format_text("%s", path), data, track_start(data, DSK_TRACKS)};
}

bool foreign_disc_export(const JbBuffer *disc, const char *path, InputFile *exported, JbError *error)
{
    const Container *container = writable_container(path);
    *exported = (InputFile){with_every_track(disc->data, path), .converted = true};
    return convert(exported, container, false, error) &&
           (holds_all_of(exported, container, disc) ||
            fail(error, "%s: the disc has tracks that %s would not keep as they are; an extended DSK does", path,
                 container->title));
}
