/* A tape of the CPC or the Spectrum. Whatever file it came from, it is held as TZX blocks (CDT is the same format).
 * Lengths of pulses are in T-states at TAPE_CLOCK, on every machine. */
#ifndef MEDIA_TAPE_H
#define MEDIA_TAPE_H

#include "base/archive.h"
#include "base/numbers.h"

enum { TAPE_CLOCK = 3500000, TAPE_LARGEST = 64 << 20, TAPE_MOST_BLOCKS = 1 << 20 };

typedef enum TapeFormat { TAPE_TZX, TAPE_TAP, TAPE_WAV, TAPE_CSW, TAPE_FORMATS } TapeFormat;

/* Zeroed, it is a blank TZX. */
typedef struct Tape {
    TapeFormat format; /* of the file that it came from */
    Bytes image;       /* a whole TZX file, or nothing */
    Bytes index;       /* where each block starts */
    Bytes unpacked;    /* the pulses of compressed blocks */
    int block_count;
    bool has_sound; /* it was made from samples, of which only the pulses are left */
    bool broken;    /* its file does not end where a block does */
} Tape;

/* A leader, two sync pulses, then bytes, highest bit first, as two equal pulses for each bit. */
typedef struct TapeData {
    const uint8_t *bytes;
    size_t size;
    int leader, leader_count, sync[2], zero, one;
    int last_bits; /* used in the last byte */
    int pause;     /* milliseconds of silence afterwards */
} TapeData;

/* Tells the format by content; a TAP, which has no signature, by the chain of its lengths and its first checksum. */
bool tape_recognise(const JbFile *file, TapeFormat *format);

/* An empty file is a blank tape, in the format that its name suggests. A truncated tape is refused, but not one
 * that only has stray bytes after its end or lacks its last checksum. On failure there is nothing to free. */
bool tape_load(Tape *tape, const JbFile *file, JbError *error);
/* Fails if the format cannot hold what is on the tape. */
bool tape_save(const Tape *tape, TapeFormat format, Bytes *file, JbError *error);
void tape_free(Tape *tape);
void tape_archive(Tape *tape, Archive *archive);

/* Whether a block, from 0 to block_count - 1, holds bytes. They are valid until the tape changes. A block of data alone
 * has a leader_count of 0. */
bool tape_block_data(const Tape *tape, int block, TapeData *data);

/* A block as the Spectrum's ROM writes it: `bytes` are flag, data and checksum. */
TapeData tape_spectrum_data(const uint8_t *bytes, size_t size);
/* Whether the Spectrum's ROM could read it. */
bool tape_is_spectrum_data(const TapeData *data);
/* A record as the CPC's firmware writes it: `bytes` run from the sync byte to the trailer. */
TapeData tape_cpc_data(const uint8_t *bytes, size_t size, int zero);

typedef enum TapeOwner { TAPE_OWNER_UNKNOWN, TAPE_OWNER_CPC, TAPE_OWNER_SPECTRUM } TapeOwner;

/* Whose tape it is, by the first file header that can be made out, in a recording too. */
TapeOwner tape_owner(const Tape *tape);

/* These add to the end, and return false if the tape is full or memory runs out. */
bool tape_append_data(Tape *tape, const TapeData *data);
/* `block` is a whole TZX block, from its ID on. */
bool tape_append_block(Tape *tape, const uint8_t *block, size_t size);

#endif
