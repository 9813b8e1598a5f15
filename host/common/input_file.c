#include "common/input_file.h"

#include "common/foreign_disc.h"
#include "common/unpack.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool too_large(const char *path, JbError *error)
{
    return fail(error, "%s: larger than the limit of %d MB", path, LARGEST_FILE_MEGABYTES);
}

static bool read_to_end(int descriptor, const char *path, InputFile *input, JbError *error)
{
    const size_t limit = (size_t)LARGEST_FILE_MEGABYTES << 20;
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return fail_on_file(error, path, "read it");
    if (S_ISDIR(status.st_mode))
        return fail(error, "%s: this is a folder; to use it as a drive, give it with --folder", path);
    if (status.st_size > (off_t)limit)
        return too_large(path, error);
    for (size_t capacity = 0;;) {
        JbFile *file = &input->file;
        if (file->size == capacity) {
            capacity = capacity ? capacity + capacity / 2 : (size_t)status.st_size + 4096;
            uint8_t *grown = realloc((void *)file->data, capacity + 1);
            if (!grown)
                return fail(error, "%s: there is not enough memory to read it", path);
            file->data = grown;
        }
        uint8_t *end = (uint8_t *)file->data + file->size;
        const ssize_t count = read(descriptor, end, capacity - file->size);
        if (count < 0)
            return fail_on_file(error, path, "read it");
        end[count] = 0;
        file->size += (size_t)count;
        if (count == 0 || file->size > limit)
            return count == 0 || too_large(path, error);
    }
}

bool input_read(const char *path, InputFile *input, JbError *error)
{
    *input = (InputFile){0};
    const bool standard = strcmp(path, "-") == 0;
    const int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_on_file(error, path, "open it");
    input->file.name = format_text("%s", standard ? "(standard input)" : path);
    const bool done = read_to_end(descriptor, input->file.name, input, error);
    if (!standard)
        close(descriptor);
    if (!done)
        input_free(input);
    return done;
}

bool input_open(const char *path, const char *member, InputFile *input, JbError *error)
{
    return input_open_as(path, member, NULL, input, error);
}

bool input_open_as(const char *path, const char *member, const char *disc_format, InputFile *input, JbError *error)
{
    if (!input_read(path, input, error))
        return false;
    if (unpack(input, member, error) && foreign_disc_import(input, disc_format, error))
        return true;
    input_free(input);
    return false;
}

bool input_read_text(const char *path, InputFile *input, JbError *error)
{
    if (!input_read(path, input, error))
        return false;
    JbBuffer text;
    if (!jb_decode_text(&input->file, &text, error)) {
        input_free(input);
        return false;
    }
    input_replace(input, format_text("%s", input->file.name), memcpy(allocate(text.size + 1), text.data, text.size),
                  text.size);
    jb_buffer_free(&text);
    return true;
}

void input_replace(InputFile *input, char *name, uint8_t *data, size_t size)
{
    input_free(input);
    *input = (InputFile){{name, data, size}, .converted = true};
}

void input_free(InputFile *input)
{
    free((void *)input->file.name);
    free((void *)input->file.data);
    *input = (InputFile){0};
}
