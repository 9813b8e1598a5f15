/* Which files are the Spectrum's, and which model they need. */
#include "machines/zx/spectrum.h"

#include "base/text.h"
#include "machines/tape_bay.h"
#include "media/zx_header.h"
#include "os/zx/text/listing.h"

#include <string.h>

/* LD BC,7FFD: hardly a program pages memory without it, and hardly another holds it by chance. */
static bool pages_memory(const JbFile *file)
{
    static const uint8_t instruction[] = {0x01, 0xFD, 0x7F};
    for (size_t at = 0; at + sizeof instruction <= file->size; at++)
        if (file->data[at] == instruction[0] && !memcmp(file->data + at, instruction, sizeof instruction))
            return true;
    return false;
}

static Recognition recognise_tape(const JbFile *file)
{
    Evidence evidence = tape_bay_evidence(file, TAPE_OWNER_SPECTRUM, "tzx");
    if (evidence == EVIDENCE_NONE && file_has_extension(file, "tap"))
        evidence = EVIDENCE_NAME;
    if (evidence == EVIDENCE_NONE)
        return (Recognition){0};
    const bool needs_128k =
        strstr(file_base_name(file), "128") || (!file_starts_with(file, "RIFF") && pages_memory(file));
    return (Recognition){evidence, JB_FILE_TAPE, needs_128k ? JB_ZX128 : JB_ZX48};
}

static bool begins_with_line_number(const char *text)
{
    text += strspn(text, " \t\n");
    return *text >= '0' && *text <= '9';
}

static Recognition recognise_listing(const JbFile *file)
{
    enum { LARGEST_LISTING = 1 << 20 };
    Bytes text = {0};
    Evidence evidence = file_has_extension(file, "bas") ? EVIDENCE_NAME : EVIDENCE_NONE;
    if (file->size <= LARGEST_LISTING && text_decode(file, &text, NULL) && text.size) {
        const char *lines = (const char *)text.data;
        const bool named = file_has_extension(file, "bas"), numbered = begins_with_line_number(lines);
        if ((named || numbered || *lines == '#') && zx_listing_is_sinclair(lines))
            evidence = EVIDENCE_CONTENT;
        else if (named || numbered)
            evidence = EVIDENCE_NAME;
    }
    bytes_free(&text);
    return evidence ? (Recognition){evidence, JB_FILE_LISTING, JB_ZX48} : (Recognition){0};
}

static Recognition recognise_screen(const JbFile *file)
{
    const bool named = file_has_extension(file, "scr");
    if (file->size != ULA_SCREEN_SIZE)
        return (Recognition){0};
    return (Recognition){named ? EVIDENCE_CONTENT : EVIDENCE_NAME, JB_FILE_SCREEN, JB_ZX48};
}

static Recognition recognise_cartridge(const JbFile *file)
{
    if (cartridge_recognise(file))
        return (Recognition){EVIDENCE_CONTENT, JB_FILE_CARTRIDGE, JB_ZX48};
    return file_has_extension(file, "mdr") ? (Recognition){EVIDENCE_NAME, JB_FILE_CARTRIDGE, JB_ZX48}
                                           : (Recognition){0};
}

Recognition spectrum_recognise(const JbFile *file)
{
    static Recognition (*const recognisers[])(const JbFile *) = {
        recognise_cartridge, recognise_tape, spectrum_recognise_snapshot, recognise_listing, recognise_screen};
    Recognition best = {0};
    for (size_t i = 0; i < COUNT_OF(recognisers) && best.evidence != EVIDENCE_CONTENT; i++) {
        const Recognition found = recognisers[i](file);
        if (found.evidence > best.evidence)
            best = found;
    }
    return best;
}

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
