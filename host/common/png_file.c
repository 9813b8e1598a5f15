#include "common/png_file.h"

#include "common/input_file.h"
#include "common/output_file.h"

#include <png.h>
#include <stdlib.h>

enum { CHANNELS = 3, LARGEST_SIDE = 8192 };

bool png_save(const char *path, const JbPicture *picture, JbError *error)
{
    const size_t repeat = picture->line_repeat > 1 ? (size_t)picture->line_repeat : 1;
    const size_t width = (size_t)picture->width, height = (size_t)picture->height * repeat;
    uint8_t *rgb = allocate(width * height * CHANNELS), *out = rgb;
    for (size_t y = 0; y < height; y++)
        for (size_t x = 0; x < width; x++)
            for (int shift = 16; shift >= 0; shift -= 8)
                *out++ = (uint8_t)(picture->pixels[y / repeat * width + x] >> shift);

    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)width,
                       .height = (png_uint_32)height,
                       .format = PNG_FORMAT_RGB,
                       .flags = PNG_IMAGE_FLAG_FAST};
    OutputFile output;
    bool done = output_open(&output, path, error);
    if (done && !png_image_write_to_stdio(&image, output.stream, 0, rgb, 0, NULL))
        done = fail_on_file(error, path, "write it");
    done = done && output_commit(&output, error);
    output_abandon(&output);
    free(rgb);
    return done;
}

static bool decode(const JbFile *file, JbPicture *picture, JbError *error)
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_memory(&image, file->data, file->size))
        return fail(error, "%s: not a usable PNG picture: %s", file->name, image.message);
    if (image.width > LARGEST_SIDE || image.height > LARGEST_SIDE) {
        png_image_free(&image);
        return fail(error, "%s: the picture is larger than the limit of %d pixels a side", file->name, LARGEST_SIDE);
    }
    image.format = PNG_FORMAT_RGB;
    const size_t count = (size_t)image.width * image.height;
    uint8_t *rgb = allocate(count * CHANNELS);
    const bool done = png_image_finish_read(&image, NULL, rgb, 0, NULL);
    if (done) {
        uint32_t *pixels = allocate(count * sizeof *pixels);
        for (size_t i = 0; i < count * CHANNELS; i++)
            pixels[i / CHANNELS] = pixels[i / CHANNELS] << 8 | rgb[i];
        *picture = (JbPicture){pixels, (int)image.width, (int)image.height, 1, (double)image.width / image.height};
    }
    free(rgb);
    return done || fail(error, "%s: the PNG picture is damaged: %s", file->name, image.message);
}

bool png_load(const char *path, JbPicture *picture, JbError *error)
{
    InputFile input;
    if (!input_read(path, &input, error))
        return false;
    const bool done = decode(&input.file, picture, error);
    input_free(&input);
    return done;
}
