#include "common/unpack.h"

#include "common/library.h"
#include "common/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <zip.h>
#define ZLIB_CONST
#include <zlib.h>

enum { DEEPEST_NESTING = 4, MOST_MEMBERS = 10000, GZIP_WINDOW = 16 + MAX_WBITS };

#define ELLIPSIS " and more"
#define LARGEST_UNPACKED ((size_t)LARGEST_UNPACKED_MEGABYTES << 20)

/* clang-format off */
#define ZIP_FUNCTIONS(X) \
    X(zip_source_buffer_create) X(zip_source_free) X(zip_open_from_source) X(zip_discard) \
    X(zip_get_num_entries) X(zip_stat_index) X(zip_fopen_index) X(zip_fread) \
    X(zip_fclose) X(zip_strerror)
/* clang-format on */

static struct {
    ZIP_FUNCTIONS(LIBRARY_POINTER)
} libzip;

static bool is_gzip(const JbFile *file)
{
    return file->size >= 3 && memcmp(file->data, "\x1F\x8B\x08", 3) == 0;
}

static bool is_zip(const JbFile *file)
{
    return file->size >= 4 && (memcmp(file->data, "PK\3\4", 4) == 0 || memcmp(file->data, "PK\5\6", 4) == 0);
}

static bool too_large(const char *name, JbError *error)
{
    return fail(error, "%s: it unpacks to more than the limit of %d MB", name, LARGEST_UNPACKED_MEGABYTES);
}

static bool out_of_memory(const char *name, JbError *error)
{
    return fail(error, "%s: there is not enough memory to unpack it", name);
}

/* Inflates into `data`, or only counts if that is NULL: so a bomb is refused before any memory goes to it. */
static bool inflate_file(const JbFile *file, uint8_t *data, size_t *size, JbError *error)
{
    uint8_t block[16384];
    z_stream stream = {.next_in = file->data, .avail_in = (uInt)file->size};
    int result = inflateInit2(&stream, GZIP_WINDOW);
    for (*size = 0; result == Z_OK && *size <= LARGEST_UNPACKED;) {
        stream.next_out = block;
        stream.avail_out = sizeof block;
        result = inflate(&stream, Z_NO_FLUSH);
        if (data)
            memcpy(data + *size, block, sizeof block - stream.avail_out);
        *size += sizeof block - stream.avail_out;
        if (result == Z_STREAM_END && is_gzip(&(JbFile){.data = stream.next_in, .size = stream.avail_in}))
            result = inflateReset(&stream);
    }
    inflateEnd(&stream);
    if (*size > LARGEST_UNPACKED)
        return too_large(file->name, error);
    return result == Z_STREAM_END ||
           fail(error, "%s: the gzip data is %s", file->name, result == Z_BUF_ERROR ? "truncated" : "damaged");
}

static bool open_gzip(InputFile *input, JbError *error)
{
    size_t size;
    if (!inflate_file(&input->file, NULL, &size, error))
        return false;
    uint8_t *data = calloc(1, size + 1);
    if (!data)
        return out_of_memory(input->file.name, error);
    inflate_file(&input->file, data, &size, error);
    char *name = format_text("%s", input->file.name);
    char *extension = strrchr(name, '.');
    if (extension && strcasecmp(extension, ".gz") == 0)
        *extension = 0;
    input_replace(input, name, data, size);
    return true;
}

typedef struct Archive {
    zip_t *zip;
    const char *name;
    size_t unpacked; /* so far, by all members */
} Archive;

static bool read_member(Archive *archive, const zip_stat_t *entry, InputFile *member, JbError *error)
{
    if (entry->size > LARGEST_UNPACKED - archive->unpacked)
        return too_large(archive->name, error);
    const size_t size = (size_t)entry->size;
    archive->unpacked += size;
    zip_file_t *file = libzip.zip_fopen_index(archive->zip, entry->index, 0);
    if (!file)
        return fail(error, "%s: cannot unpack %s: %s", archive->name, entry->name, libzip.zip_strerror(archive->zip));
    uint8_t *data = calloc(1, size + 1), beyond;
    /* The checksum is verified on reading past the end. */
    const bool whole =
        data && libzip.zip_fread(file, data, size) == (zip_int64_t)size && libzip.zip_fread(file, &beyond, 1) == 0;
    libzip.zip_fclose(file);
    if (!data)
        return out_of_memory(archive->name, error);
    input_replace(member, format_text("%s/%s", archive->name, entry->name), data, size);
    return whole || fail(error, "%s: %s is damaged", archive->name, entry->name);
}

/* Folders, and the resource forks that macOS adds. */
static bool is_clutter(const char *name)
{
    return !*last_component(name) || *last_component(name) == '.' || strncmp(name, "__MACOSX/", 9) == 0;
}

/* A game's notes and its loading screen often come with it, and must not make the choice ambiguous. */
static int worth(const JbFile *file)
{
    const JbFileKind kind = jb_identify(file, NULL);
    if (kind == JB_FILE_UNKNOWN)
        return is_gzip(file) || is_zip(file) ? 2 : 1;
    return kind == JB_FILE_LISTING || kind == JB_FILE_SCREEN ? 3 : 4;
}

typedef struct Choice {
    InputFile best;
    int worth, rivals;
    char **names; /* of the rivals */
} Choice;

static void free_choice(Choice *choice)
{
    input_free(&choice->best);
    for (int i = 0; i < choice->rivals; i++)
        free(choice->names[i]);
    free(choice->names);
}

static void consider(Choice *choice, InputFile *member, const char *name)
{
    const int value = worth(&member->file);
    if (value > choice->worth) {
        free_choice(choice);
        *choice = (Choice){.best = *member, .worth = value};
        *member = (InputFile){0};
    }
    if (value == choice->worth) {
        choice->names = reallocate(choice->names, (size_t)(choice->rivals + 1) * sizeof *choice->names);
        choice->names[choice->rivals++] = format_text("%s", name);
    }
}

static bool refuse_rivals(const Archive *archive, const Choice *choice, JbError *error)
{
    fail(error, "%s: it holds %d files that could be meant; pick one with --member: ", archive->name, choice->rivals);
    for (int i = 0; i < choice->rivals; i++) {
        if (strlen(error->message) + strlen(choice->names[i]) + sizeof ", \"\"" ELLIPSIS > sizeof error->message)
            return fail(error, "%s" ELLIPSIS, error->message);
        fail(error, "%s%s\"%s\"", error->message, i ? ", " : "", choice->names[i]);
    }
    return false;
}

static bool choose_member(Archive *archive, const char *wanted, Choice *choice, JbError *error)
{
    const zip_int64_t count = libzip.zip_get_num_entries(archive->zip, 0);
    if (count > MOST_MEMBERS)
        return fail(error, "%s: it holds more than the limit of %d files", archive->name, MOST_MEMBERS);
    for (zip_int64_t i = 0; i < count; i++) {
        zip_stat_t entry;
        if (libzip.zip_stat_index(archive->zip, (zip_uint64_t)i, 0, &entry) != 0 || is_clutter(entry.name))
            continue;
        if (wanted && strcasecmp(wanted, entry.name) != 0 && strcasecmp(wanted, last_component(entry.name)) != 0)
            continue;
        InputFile member = {0};
        const bool read = read_member(archive, &entry, &member, error);
        if (read)
            consider(choice, &member, entry.name);
        input_free(&member);
        if (!read)
            return false;
    }
    if (choice->rivals > 1)
        return refuse_rivals(archive, choice, error);
    return choice->rivals ||
           fail(error, "%s: it holds no file%s%s", archive->name, wanted ? " named " : "s", wanted ? wanted : "");
}

static bool choose_from_zip(const JbFile *file, const char *member, Choice *choice, JbError *error)
{
    static const char *const files[] = {"libzip.so.4", "libzip.so.5", "libzip.5.dylib", NULL};
    if (!library_load(files, "opening a .zip", ZIP_FUNCTIONS(LIBRARY_NAME), &libzip, error))
        return fail(error, "%s: %s", file->name, error->message);
    zip_source_t *source = libzip.zip_source_buffer_create(file->data, file->size, 0, NULL);
    Archive archive = {source ? libzip.zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL, file->name, 0};
    if (!archive.zip) {
        libzip.zip_source_free(source);
        return fail(error, "%s: the zip archive is truncated or damaged", file->name);
    }
    const bool chosen = choose_member(&archive, member, choice, error);
    libzip.zip_discard(archive.zip);
    return chosen;
}

static bool open_zip(InputFile *input, const char *member, JbError *error)
{
    Choice choice = {0};
    const bool chosen = choose_from_zip(&input->file, member, &choice, error);
    if (chosen) {
        input_free(input);
        *input = choice.best;
        choice.best = (InputFile){0};
    }
    free_choice(&choice);
    return chosen;
}

void unpack_rivals(const JbFile *file, void (*found)(void *context, const char *name), void *context)
{
    Choice choice = {0};
    JbError ignored;
    if (is_zip(file) && !choose_from_zip(file, NULL, &choice, &ignored) && choice.rivals > 1)
        for (int i = 0; i < choice.rivals; i++)
            found(context, choice.names[i]);
    free_choice(&choice);
}

bool unpack(InputFile *input, const char *member, JbError *error)
{
    for (int depth = 0; is_gzip(&input->file) || is_zip(&input->file); depth++) {
        if (depth == DEEPEST_NESTING)
            return fail(error, "%s: archives are nested more than %d deep", input->file.name, DEEPEST_NESTING);
        const bool zip = is_zip(&input->file);
        if (!(zip ? open_zip(input, member, error) : open_gzip(input, error)))
            return false;
        if (zip)
            member = NULL;
    }
    return true;
}
