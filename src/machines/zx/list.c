/* Finds the BASIC program in a file, for listing. */
#include "machines/zx/spectrum.h"

#include "media/zx_header.h"
#include "os/zx/text/listing.h"

static bool list_tape(const JbFile *file, Bytes *text, JbError *error)
{
    Tape tape;
    if (!zx_tape_load_blocks(&tape, file, error))
        return false;
    bool found = false;
    for (int block = 0; block < tape.block_count && !found; block++) {
        ZxHeader header;
        TapeData data;
        found = zx_tape_file(&tape, block, &header, &data) && header.type == ZX_TYPE_PROGRAM;
        if (found)
            zx_list_program(data.bytes, min_size(data.size, header.program_length), text);
    }
    tape_free(&tape);
    return found || error_in_file(error, file, "there is no BASIC program on the tape");
}

static bool list_cartridge(const JbFile *file, Bytes *text, JbError *error)
{
    Cartridge cartridge;
    CartridgeName name;
    if (!cartridge_load(&cartridge, file, error))
        return false;
    Bytes content = {0};
    bool saved = false, listed = spectrum_choose_program(file, &cartridge, &name, error);
    if (listed && cartridge_read_file(&cartridge, &name, &content, &saved) && content.size >= SAVED_HEADER_SIZE)
        zx_list_program(content.data + SAVED_HEADER_SIZE,
                        min_size(content.size - SAVED_HEADER_SIZE, load_le16(content.data + SAVED_PROGRAM)), text);
    else if (listed)
        listed = error_in_file(error, file, "the program on the cartridge is damaged");
    bytes_free(&content);
    cartridge_free(&cartridge);
    return listed;
}

bool spectrum_list_program(const JbFile *file, Bytes *text, JbError *error)
{
    const Recognition found = spectrum_recognise(file);
    if (found.kind == JB_FILE_TAPE)
        return list_tape(file, text, error);
    if (found.kind == JB_FILE_CARTRIDGE)
        return list_cartridge(file, text, error);
    if (found.evidence > EVIDENCE_NAME)
        return error_in_file(error, file, "not a tokenised BASIC program");
    zx_list_program(file->data, file->size, text);
    return true;
}
