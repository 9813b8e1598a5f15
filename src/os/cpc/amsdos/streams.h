/* The disc versions of the cassette manager's entries, and what its two streams share. */
#ifndef OS_CPC_AMSDOS_STREAMS_H
#define OS_CPC_AMSDOS_STREAMS_H

#include "guest/calls.h"
#include "os/cpc/amsdos/points.h"
#include "os/cpc/amsdos/workspace.h"
#include "os/cpc/entries.h"

extern const Manager amsdos_input_manager, amsdos_output_manager, amsdos_catalogue_manager;

/* The name, vector and address of a row. */
#define DISC_ENTRY(name, vector)                                                                                       \
    name " (DISC)", EVERY_MODEL(vector), EVERY_MODEL(AT_CAS_ROUTINES + (vector)-CAS_IN_OPEN)

/* What the entries that work by the character keep. */
enum { STREAM_KEPT = SAVE_BC | SAVE_DE | SAVE_HL };

static inline bool is_open(const Guest *guest, int fcb)
{
    return peek(guest, guest->iy + fcb + FCB_DRIVE) != FCB_CLOSED;
}

/* Whether the file is open, and has been used in no other way. Its drive becomes the active one. */
static inline bool use_stream(Guest *guest, int fcb, int stream, int mode)
{
    const int before = peek(guest, guest->iy + stream + STREAM_MODE);
    if (!is_open(guest, fcb) || (before != STREAM_UNUSED && before != mode))
        return false;
    poke(guest, guest->iy + stream + STREAM_MODE, mode);
    poke(guest, guest->iy + ACTIVE_DRIVE, peek(guest, guest->iy + fcb + FCB_DRIVE));
    return true;
}

/* Starts a stream with the header of a text file that has the first name. */
static inline void start_stream(Guest *guest, int stream, int buffer)
{
    const int at = guest->iy + stream, header = at + STREAM_HEADER;
    fill_memory(guest, at, 0, STREAM_HEADER + AMSDOS_HEADER_USED);
    poke_word(guest, at + STREAM_BUFFER, buffer);
    poke_word(guest, at + STREAM_POINTER, buffer);
    move_memory(guest, header + AMSDOS_HEADER_USER, guest->iy + FIRST_NAME + FCB_ENTRY, 1 + CPM_NAME_SIZE);
    poke(guest, header + AMSDOS_HEADER_TYPE, AMSDOS_TYPE_ASCII);
    poke_word(guest, header + AMSDOS_HEADER_LOAD, buffer);
    poke(guest, header + AMSDOS_HEADER_FIRST_BLOCK, FLAG_TRUE);
}

static inline bool is_scrambled(const Guest *guest, int stream)
{
    return peek(guest, guest->iy + stream + STREAM_HEADER + AMSDOS_HEADER_TYPE) & AMSDOS_TYPE_PROTECTED;
}

static inline void poke_type(Guest *guest, int address, const char *type)
{
    poke_block(guest, address, (const uint8_t *)type, CPM_TYPE_SIZE);
}

static inline void add_to_word(Guest *guest, int address, int amount)
{
    poke_word(guest, address, peek_word(guest, address) + amount);
}

/* Which of the drive's records holds a file's, given its block. */
static inline int record_on_disc(const CpmParameters *parameters, int block, int record)
{
    return (block << parameters->block_shift) + record % (1 << parameters->block_shift);
}

#endif
