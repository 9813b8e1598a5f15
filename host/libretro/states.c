/* Save states: a short header, the library's state, and zeros up to a size that stays the same from frame to frame,
 * as rewind, run-ahead and netplay need. This is a stored format. */
#include "libretro/core.h"

#include <string.h>

#define SIGNATURE "JBretro1"

/* Room for what a guest may add: tracks formatted, files saved on tape, keys waiting to be typed. */
enum { ROOM_TO_GROW = 256 << 10, ORDINARY_DISC = 256 << 10, SIZE_STEP = 64 << 10 };

typedef struct Header {
    char signature[8];
    uint8_t checksum[4]; /* of the original of the current medium, low byte first */
    uint8_t current, ejected;
    Controls controls;
    uint8_t ancestor[4]; /* Shelf.ancestor; 0 in early states */
    uint8_t spare[22];
} Header;

_Static_assert(sizeof(Header) == 64, "the header is a stored format");

static size_t largest_medium(void)
{
    size_t largest = 0;
    for (unsigned i = 0; i < core.shelf.count; i++)
        if (core.shelf.media[i].size > largest)
            largest = core.shelf.media[i].size;
    return largest;
}

/* The size grows only if the room runs out, which is better than a state that cannot be saved. */
static void make_room(size_t needed)
{
    if (sizeof(Header) + needed <= core.state_size)
        return;
    const size_t in_use = shelf_slot(&core.shelf) == JB_SLOT_COUNT ? 0 : shelf_current(&core.shelf)->size;
    const size_t swapped = largest_medium() > ORDINARY_DISC ? largest_medium() : ORDINARY_DISC;
    core.state_size = (needed + (swapped - in_use) + ROOM_TO_GROW + SIZE_STEP) / SIZE_STEP * SIZE_STEP;
}

RETRO_API size_t retro_serialize_size(void)
{
    JbBuffer state;
    if (core.machine && !core.state_size && jb_state_save(core.machine, &state, NULL)) {
        make_room(state.size);
        jb_buffer_free(&state);
    }
    return core.state_size;
}

static void store_checksum(uint8_t bytes[4], uint32_t checksum)
{
    for (int i = 0; i < 4; i++)
        bytes[i] = (uint8_t)(checksum >> 8 * i);
}

static uint32_t load_checksum(const uint8_t bytes[4])
{
    return (uint32_t)bytes[3] << 24 | (uint32_t)(bytes[2] << 16 | bytes[1] << 8 | bytes[0]);
}

RETRO_API bool retro_serialize(void *data, size_t size)
{
    JbBuffer state;
    if (!core.machine || !jb_state_save(core.machine, &state, NULL))
        return false;
    make_room(state.size);
    const bool fits = sizeof(Header) + state.size <= size;
    if (fits) {
        Header header = {
            .current = (uint8_t)core.shelf.current, .ejected = core.shelf.ejected, .controls = core.controls};
        memcpy(header.signature, SIGNATURE, sizeof header.signature);
        const Medium *medium = shelf_current(&core.shelf);
        store_checksum(header.checksum, medium ? medium->checksum : 0);
        store_checksum(header.ancestor, core.shelf.ancestor);
        uint8_t *rest = (uint8_t *)memcpy(data, &header, sizeof header) + sizeof header;
        memcpy(rest, state.data, state.size);
        memset(rest + state.size, 0, size - sizeof header - state.size);
    }
    jb_buffer_free(&state);
    return fits;
}

/* The state holds the medium itself. What matters here is whose copy later changes go to, so a medium is known by its
 * checksum, in case the playlist has been edited. */
static unsigned find_medium(const Header *header)
{
    for (unsigned tried = 0; tried < core.shelf.count; tried++) {
        const unsigned index = (header->current + tried) % core.shelf.count;
        const Medium *medium = &core.shelf.media[index];
        if (medium->copy_path && medium->checksum == load_checksum(header->checksum))
            return index;
    }
    return core.shelf.count;
}

static bool load_machine(const JbFile *state, JbError *error)
{
    JbModel model;
    if (jb_identify(state, &model) != JB_FILE_STATE || model == JB_MODEL_ANY || model == jb_model(core.machine))
        return jb_state_load(core.machine, state, error);
    JbMachine *machine = content_create_machine(model, JB_FILE_STATE, error);
    if (!machine || !jb_state_load(machine, state, error)) {
        jb_destroy(machine);
        return false;
    }
    core_adopt(machine);
    return true;
}

static bool load(const uint8_t *data, size_t size, JbError *error)
{
    Header header;
    if (size < sizeof header || memcmp(data, SIGNATURE, sizeof header.signature) != 0)
        return fail(error, "This is not a save state of the Jumpblock core");
    memcpy(&header, data, sizeof header);
    if (!load_machine(&(JbFile){"Save state", data + sizeof header, size - sizeof header}, error))
        return false;
    core.controls = header.controls;
    core.shelf.ejected = header.ejected;
    /* Run-ahead goes back only a frame or two, perhaps to before the copy was written, and then does the same again. */
    if (!(frontend_enabled() & ENABLE_FAST_STATES))
        core.shelf.ancestor = load_checksum(header.ancestor);
    core.shelf.current = header.ejected && header.current < core.shelf.count ? header.current : find_medium(&header);
    return true;
}

RETRO_API bool retro_unserialize(const void *data, size_t size)
{
    JbError error;
    if (!core.machine)
        return false;
    const bool loaded = load(data, size, &error);
    if (!loaded)
        frontend_tell(RETRO_LOG_ERROR, error.message);
    return loaded;
}
