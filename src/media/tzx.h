/* The layout of TZX blocks, for the files that make up a Tape. */
#ifndef MEDIA_TZX_H
#define MEDIA_TZX_H

#include "media/tape.h"

#define TZX_SIGNATURE "ZXTape!\x1A"

enum { TZX_HEADER_SIZE = 10 };

/* The first byte of a CPC's records. */
enum { CPC_HEADER_SYNC = 0x2C, CPC_DATA_SYNC = 0x16 };

typedef enum TzxId {
    TZX_STANDARD = 0x10,
    TZX_TURBO = 0x11,
    TZX_TONE = 0x12,
    TZX_PULSES = 0x13,
    TZX_PURE_DATA = 0x14,
    TZX_DIRECT = 0x15,
    TZX_CSW = 0x18,
    TZX_GENERAL = 0x19,
    TZX_PAUSE = 0x20,
    TZX_GROUP = 0x21,
    TZX_GROUP_END = 0x22,
    TZX_JUMP = 0x23,
    TZX_LOOP = 0x24,
    TZX_LOOP_END = 0x25,
    TZX_CALL = 0x26,
    TZX_RETURN = 0x27,
    TZX_SELECT = 0x28,
    TZX_STOP_48K = 0x2A,
    TZX_LEVEL = 0x2B,
    TZX_TEXT = 0x30,
    TZX_MESSAGE = 0x31,
    TZX_ARCHIVE = 0x32,
    TZX_HARDWARE = 0x33,
    TZX_EMULATION = 0x34,
    TZX_CUSTOM = 0x35,
    TZX_SNAPSHOT = 0x40,
    TZX_GLUE = 0x5A
} TzxId;

/* The fields of a CSW block, after its length. */
enum { CSW_PAUSE = 0, CSW_RATE = 2, CSW_COMPRESSION = 5, CSW_COUNT = 6, CSW_FIELDS = 10, CSW_RLE = 1, CSW_Z_RLE = 2 };

typedef struct TzxBlock {
    int id;
    const uint8_t *head; /* the fields of fixed size after the ID */
    const uint8_t *body; /* what their length field counts */
    size_t size;
    const uint8_t *runs; /* the pulses of a CSW block, unpacked */
    size_t runs_size;
} TzxBlock;

/* `number` is below Tape.block_count. */
TzxBlock tzx_block(const Tape *tape, uint32_t number);

/* The size that a block claims, from its ID on, given `left` bytes of it; more than `left` if its head is cut off. */
uint64_t tzx_block_size(const uint8_t *block, size_t left);

/* Adds a pulse, in samples, to the runs of a CSW block. */
void csw_append_run(Bytes *runs, uint32_t samples);
bool tape_append_csw(Tape *tape, const uint8_t *runs, size_t size, uint32_t rate, int compression, int pause);

/* Recordings of sound. The loaders append to a blank tape. */
bool tape_load_wav(Tape *tape, const JbFile *file, JbError *error);
bool tape_load_csw(Tape *tape, const JbFile *file, JbError *error);
bool tape_save_recording(const Tape *tape, TapeFormat format, Bytes *file, JbError *error);

#endif
