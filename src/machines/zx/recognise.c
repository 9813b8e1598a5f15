/* Which files are the Spectrum's, and which model they need. */
#include "machines/zx/spectrum.h"

#include "base/text.h"
#include "machines/tape_bay.h"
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
    const char *name = file_base_name(file);
    const bool says_48k = strstr(name, "48k") || strstr(name, "48K");
    const bool needs_128k = strstr(name, "128") || (!says_48k && !file_starts_with(file, "RIFF") && pages_memory(file));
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
