/* Tapes as files: telling their format and their owner, and reading and writing TZX and TAP. */
#include "media/tape.h"

#include "base/text.h"
#include "media/tape_decoder.h"
#include "media/tzx.h"

#include <string.h>

enum { ROM_HEADER_SIZE = 19, HEADER_FLAG = 0x00, DATA_FLAG = 0xFF, CPC_SEGMENT = 258 };

/* ---- Whose tape it is ---- */

static bool checksum_is_right(const uint8_t *bytes, size_t size)
{
    int sum = 0;
    for (size_t i = 0; i < size; i++)
        sum ^= bytes[i];
    return sum == 0;
}

static bool is_spectrum_header(const uint8_t *bytes, size_t size)
{
    return size == ROM_HEADER_SIZE && bytes[0] == HEADER_FLAG && checksum_is_right(bytes, size);
}

static TapeOwner owner_by_blocks(const Tape *tape)
{
    for (int block = 0; block < tape->block_count; block++) {
        TapeData data;
        if (!tape_block_data(tape, block, &data) || data.size == 0)
            continue;
        if (is_spectrum_header(data.bytes, data.size))
            return TAPE_OWNER_SPECTRUM;
        if (data.size > CPC_SEGMENT && (data.bytes[0] == CPC_HEADER_SYNC || data.bytes[0] == CPC_DATA_SYNC))
            return TAPE_OWNER_CPC;
    }
    return TAPE_OWNER_UNKNOWN;
}

TapeOwner tape_owner(const Tape *tape)
{
    enum { SECONDS_TO_LISTEN = 120 };
    TapeOwner owner = owner_by_blocks(tape);
    if (owner == TAPE_OWNER_UNKNOWN) {
        Tape decoded = {0};
        tape_decode(tape, SECONDS_TO_LISTEN, &decoded);
        owner = owner_by_blocks(&decoded);
        tape_free(&decoded);
    }
    return owner;
}

/* ---- Files ---- */

static bool looks_like_tap(const JbFile *file)
{
    const size_t first = file->size > 2 ? load_le16(file->data) : 0;
    if (first < 2 || first + 2 > file->size || !checksum_is_right(file->data + 2, first))
        return false;
    if (is_spectrum_header(file->data + 2, first))
        return true;
    size_t at = 0;
    while (at + 2 <= file->size && load_le16(file->data + at))
        at += 2U + load_le16(file->data + at);
    return at == file->size;
}

bool tape_recognise(const JbFile *file, TapeFormat *format)
{
    if (file_starts_with(file, TZX_SIGNATURE))
        *format = TAPE_TZX;
    else if (file_starts_with(file, "RIFF") && file->size >= 12 && !memcmp(file->data + 8, "WAVE", 4))
        *format = TAPE_WAV;
    else if (file_starts_with(file, "Compressed Square Wave\x1A"))
        *format = TAPE_CSW;
    else if (looks_like_tap(file))
        *format = TAPE_TAP;
    else
        return false;
    return true;
}

/* Many tapes end in padding, or in a block that lacks only its checksum; those are not refused. */
enum { MOST_MISSING = 2, STANDARD_HEAD = 5 };

static bool refuse_truncated(const Tape *tape, const JbFile *file, JbError *error)
{
    return error_in_file(error, file, "the tape is truncated: it breaks off in block %d", tape->block_count + 1);
}

static bool keep_broken_tzx(Tape *tape, const JbFile *file, size_t at, JbError *error)
{
    const uint8_t *block = file->data + at;
    const size_t head = STANDARD_HEAD, left = file->size - at;
    tape->broken = true;
    if (*block < TZX_STANDARD || *block > TZX_GENERAL)
        return tape->block_count || refuse_truncated(tape, file, error);
    if (*block != TZX_STANDARD || left < head || tzx_block_size(block, left) > left + MOST_MISSING)
        return refuse_truncated(tape, file, error);
    const TapeData data = tape_spectrum_data(block + head, left - head);
    return tape_append_data(tape, &data) || refuse_truncated(tape, file, error);
}

static bool refuse_block(const Tape *tape, const JbFile *file, JbError *error)
{
    return error_in_file(error, file, "block %d is damaged, or the tape has more than %d blocks or %d MB",
                         tape->block_count + 1, TAPE_MOST_BLOCKS, TAPE_LARGEST >> 20);
}

static bool load_tzx(Tape *tape, const JbFile *file, JbError *error)
{
    enum { MAJOR_VERSION = 8, MINOR_VERSION };
    if (file->size < TZX_HEADER_SIZE)
        return error_in_file(error, file, "the tape is truncated: it breaks off in its header");
    /* Some tapes have the two numbers the wrong way round. */
    if (file->data[MAJOR_VERSION] > 1 && file->data[MINOR_VERSION] != 1)
        return error_in_file(error, file, "TZX version %d is not known", file->data[MAJOR_VERSION]);
    bytes_append(&tape->image, file->data, TZX_HEADER_SIZE);
    for (size_t at = TZX_HEADER_SIZE, size; at < file->size; at += size) {
        const uint8_t *block = file->data + at;
        if (tzx_block_size(block, file->size - at) > file->size - at)
            return keep_broken_tzx(tape, file, at, error);
        size = (size_t)tzx_block_size(block, file->size - at);
        if (!tape_append_block(tape, block, size))
            return refuse_block(tape, file, error);
    }
    return true;
}

/* Whether what is left after the last whole block is the start of another, and not just bytes that a tool added. */
static bool begins_a_block(const Tape *tape, const uint8_t *rest, size_t size)
{
    TapeData last;
    if (!tape_block_data(tape, tape->block_count - 1, &last) || is_spectrum_header(last.bytes, last.size))
        return true;
    const bool padding = memcmp(rest, rest + 1, size - 1) == 0;
    return !padding && size > 2 && (rest[2] == DATA_FLAG || load_le16(rest) == ROM_HEADER_SIZE);
}

static bool end_tap(const Tape *tape, const JbFile *file, size_t at, JbError *error)
{
    if (at > 0 && checksum_is_right(file->data + 2, load_le16(file->data)))
        return !begins_a_block(tape, file->data + at, file->size - at) || refuse_truncated(tape, file, error);
    return error_in_file(error, file,
                         "truncated, or not a Spectrum's tape: its blocks do not add up. The TAP files of other "
                         "computers and of Warajevo cannot be read");
}

static bool load_tap(Tape *tape, const JbFile *file, JbError *error)
{
    for (size_t at = 0, stated; at < file->size; at += 2 + stated) {
        stated = at + 2 <= file->size ? load_le16(file->data + at) : UINT16_MAX;
        tape->broken = at + 2 + stated > file->size;
        if (at + 2 + stated > file->size + MOST_MISSING)
            return end_tap(tape, file, at, error);
        const TapeData data = tape_spectrum_data(file->data + at + 2, min_size(stated, file->size - at - 2));
        if (!tape_append_data(tape, &data))
            return refuse_block(tape, file, error);
    }
    return true;
}

static TapeFormat format_by_name(const JbFile *file)
{
    if (file_has_extension(file, "tap"))
        return TAPE_TAP;
    return file_has_extension(file, "wav") ? TAPE_WAV : file_has_extension(file, "csw") ? TAPE_CSW : TAPE_TZX;
}

bool tape_load(Tape *tape, const JbFile *file, JbError *error)
{
    static bool (*const loaders[TAPE_FORMATS])(Tape *, const JbFile *, JbError *) = {
        [TAPE_TZX] = load_tzx, [TAPE_TAP] = load_tap, [TAPE_WAV] = tape_load_wav, [TAPE_CSW] = tape_load_csw};
    *tape = (Tape){.format = format_by_name(file)};
    if (file->size == 0)
        return true;
    if (!tape_recognise(file, &tape->format) && tape->format != TAPE_TAP)
        return error_in_file(error, file, "not a tape: it does not begin as a CDT, TZX, TAP, WAV or CSW file does");
    if (loaders[tape->format](tape, file, error))
        return true;
    tape_free(tape);
    return false;
}

static bool save_tap(const Tape *tape, Bytes *file, JbError *error)
{
    for (int block = 0; block < tape->block_count; block++) {
        TapeData data;
        const int id = tzx_block(tape, (uint32_t)block).id;
        if (tape_block_data(tape, block, &data) && tape_is_spectrum_data(&data) && data.size <= UINT16_MAX) {
            bytes_append_le16(file, (int)data.size);
            bytes_append(file, data.bytes, data.size);
        } else if (id < TZX_PAUSE || (id >= TZX_JUMP && id <= TZX_RETURN)) {
            return error_set(error,
                             "block %d of the tape is not as the Spectrum's ROM writes them, so a TAP file "
                             "cannot hold it; use TZX",
                             block + 1);
        }
    }
    return true;
}

bool tape_save(const Tape *tape, TapeFormat format, Bytes *file, JbError *error)
{
    if (format == TAPE_TAP)
        return save_tap(tape, file, error);
    if (format != TAPE_TZX)
        return tape_save_recording(tape, format, file, error);
    if (tape->image.size)
        bytes_append(file, tape->image.data, tape->image.size);
    else
        bytes_append(file, TZX_SIGNATURE "\x01\x14", TZX_HEADER_SIZE);
    return true;
}

void tape_archive(Tape *tape, Archive *archive)
{
    archive_begin(archive, "TAPE");
    tape->format = (TapeFormat)archive_choice(archive, (int)tape->format, TAPE_FORMATS);
    archive_bool(archive, &tape->has_sound);
    archive_bool(archive, &tape->broken);
    archive_bytes(archive, &tape->image);
    archive_end(archive);
    if (!archive->loading)
        return;
    Tape old = *tape;
    const JbFile file = {"", old.image.data, old.image.size};
    *tape = (Tape){.format = old.format, .has_sound = old.has_sound, .broken = old.broken};
    archive_require(archive, file.size == 0 || load_tzx(tape, &file, NULL));
    tape_free(&old);
}
