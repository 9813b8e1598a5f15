/* The library as jumpblock.js calls it: numbers and pointers only, so that JavaScript knows no struct's layout.
 *
 * What does not fit in a return value waits, until the next call, in web_error or web_result, or is an array of
 * doubles. */
#include "common/key_places.h"

#include <stdlib.h>
#include <string.h>

#ifdef __wasm__
#define EXPORT(name) __attribute__((export_name(#name))) name
#define IMPORT(name) __attribute__((import_module("host"), import_name(#name))) name
#else
#define EXPORT(name) name
#define IMPORT(name) name
#endif

/* Only JavaScript calls these functions, so no header declares them. */
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

enum { MOST_NUMBERS = 12, NOT_RAW = -1 };

void IMPORT(on_text)(void *user, const char *text);
void IMPORT(on_note)(void *user, const char *message);
void IMPORT(on_waiting)(void);

static JbError error;
static JbBuffer result;
static double numbers[MOST_NUMBERS];

const char *EXPORT(web_error)(void)
{
    return error.message;
}

const uint8_t *EXPORT(web_result)(void)
{
    return result.data;
}

size_t EXPORT(web_result_size)(void)
{
    return result.size;
}

static JbBuffer *fresh_result(void)
{
    jb_buffer_free(&result);
    return &result;
}

static const double *give_numbers(const double values[MOST_NUMBERS])
{
    return memcpy(numbers, values, sizeof numbers);
}

#define NUMBERS(...) give_numbers((double[MOST_NUMBERS]){__VA_ARGS__})

static int32_t on_input(void *user, bool waiting, bool at_prompt)
{
    (void)user, (void)at_prompt;
    if (waiting)
        on_waiting();
    return JB_INPUT_NONE;
}

JbMachine *EXPORT(web_create)(JbModel model, int sample_rate, bool crtc_type_0, bool ram_expansion, bool disc_interface,
                              bool interface1)
{
    const JbConfig config = {.model = model,
                             .hooks = {.text = on_text, .note = on_note, .input = on_input},
                             .sample_rate = sample_rate,
                             .crtc_type_0 = crtc_type_0,
                             .ram_expansion = ram_expansion,
                             .disc_interface = disc_interface,
                             .interface1 = interface1};
    return jb_create(&config, &error);
}

const double *EXPORT(web_identify)(const char *name, const uint8_t *data, size_t size)
{
    JbModel model;
    const JbFileKind kind = jb_identify(&(JbFile){name, data, size}, &model);
    return NUMBERS(kind, model);
}

bool EXPORT(web_start)(JbMachine *machine, const char *name, const uint8_t *data, size_t size, const char *command,
                       const char *arguments, int origin, int entry)
{
    const JbFile file = {name, data, size};
    const JbStart start = {name ? &file : NULL, command,          arguments,
                           origin != NOT_RAW,   (uint16_t)origin, (uint16_t)entry};
    return jb_start(machine, &start, &error);
}

bool EXPORT(web_insert)(JbMachine *machine, JbSlot slot, const char *name, const uint8_t *data, size_t size)
{
    return jb_media_insert(machine, slot, &(JbFile){name, data, size}, &error);
}

const double *EXPORT(web_media_status)(const JbMachine *machine, JbSlot slot)
{
    const JbMediaStatus status = jb_media_status(machine, slot);
    return NUMBERS(status.fitted, status.loaded, status.changed, status.active, status.progress);
}

bool EXPORT(web_media_save)(const JbMachine *machine, JbSlot slot)
{
    return jb_media_save(machine, slot, fresh_result(), &error);
}

bool EXPORT(web_state_save)(JbMachine *machine)
{
    return jb_state_save(machine, fresh_result(), &error);
}

bool EXPORT(web_state_load)(JbMachine *machine, const char *name, const uint8_t *data, size_t size)
{
    return jb_state_load(machine, &(JbFile){name, data, size}, &error);
}

bool EXPORT(web_screen_text)(JbMachine *machine)
{
    return jb_screen_text(machine, fresh_result(), &error);
}

bool EXPORT(web_type)(JbMachine *machine, const char *text)
{
    return jb_type(machine, text, &error);
}

static const double *give_chord(JbChord chord)
{
    return NUMBERS(chord.count, chord.keys[0], chord.keys[1], chord.keys[2]);
}

const double *EXPORT(web_chord_by_name)(const JbMachine *machine, const char *name)
{
    return give_chord(jb_chord_by_name(machine, name));
}

const double *EXPORT(web_chord_by_character)(const JbMachine *machine, uint32_t character)
{
    return give_chord(jb_chord_by_character(machine, character));
}

const double *EXPORT(web_chord_by_place)(const JbMachine *machine, const char *place)
{
    return give_chord(key_at_place(machine, place));
}

bool EXPORT(web_key_welcome)(const JbMachine *machine, const uint8_t *keys, int count)
{
    JbChord chord = {.count = count < JB_CHORD_KEYS ? count : JB_CHORD_KEYS};
    memcpy(chord.keys, keys + count - chord.count, (size_t)chord.count);
    return count == 0 || jb_key_welcome(machine, chord);
}

const double *EXPORT(web_registers)(const JbMachine *machine)
{
    const JbRegisters now = jb_registers(machine);
    return NUMBERS(now.af, now.bc, now.de, now.hl, now.ix, now.iy, now.sp, now.pc);
}

const double *EXPORT(web_picture_shape)(const JbMachine *machine)
{
    const JbPicture picture = jb_picture(machine);
    return NUMBERS(picture.width, picture.height, picture.aspect);
}

/* WebAssembly is little-endian, so these words are the bytes R, G, B, A that a canvas wants. */
void EXPORT(web_picture_copy)(const JbMachine *machine, uint32_t *target)
{
    const JbPicture picture = jb_picture(machine);
    for (int i = 0; i < picture.width * picture.height; i++) {
        const uint32_t pixel = picture.pixels[i];
        target[i] = 0xFF000000 | (pixel & 0xFF) << 16 | (pixel & 0xFF00) | pixel >> 16;
    }
}
