/* Which files are the Spectrum's, and which model they need. */
#include "machines/zx/spectrum.h"

#include "base/text.h"
#include "machines/tape_bay.h"
#include "media/tzx.h"
#include "os/zx/text/listing.h"

#include <string.h>

static bool holds(const uint8_t *data, size_t size, const char *wanted)
{
    const size_t length = strlen(wanted);
    for (size_t at = 0; at + length <= size; at++)
        if (data[at] == (uint8_t)*wanted && !memcmp(data + at, wanted, length))
            return true;
    return false;
}

/* LD BC,7FFD: hardly a program pages memory without it, and hardly another holds it by chance. */
static bool pages_memory(const JbFile *file)
{
    return !file_starts_with(file, "RIFF") && holds(file->data, file->size, "\x01\xFD\x7F");
}

/* Each entry is a kind of hardware, which one of that kind, and how the tape gets on with it. */
static bool hardware_is_128k(const TzxBlock *block)
{
    enum { ENTRY_SIZE = 3, COMPUTER = 0, MODEL_48K = 1, MODEL_128K = 3, MODEL_PLUS_2 = 4, USES = 1, DOES_NOT_RUN = 3 };
    for (size_t at = 0; at + ENTRY_SIZE <= block->size; at += ENTRY_SIZE) {
        const int kind = block->body[at], model = block->body[at + 1], verdict = block->body[at + 2];
        const bool is_128k = model == MODEL_128K || model == MODEL_PLUS_2;
        if (kind == COMPUTER && (is_128k ? verdict == USES : model == MODEL_48K && verdict == DOES_NOT_RUN))
            return true;
    }
    return false;
}

/* After a count, each text has its kind and its length in front. */
static bool title_says_128k(const TzxBlock *block)
{
    enum { TEXT_HEAD = 2, TITLE = 0 };
    for (size_t at = 1; at + TEXT_HEAD <= block->size; at += TEXT_HEAD + (size_t)block->body[at + 1])
        if (block->body[at] == TITLE)
            return holds(block->body + at + TEXT_HEAD, min_size(block->body[at + 1], block->size - at - TEXT_HEAD),
                         "128");
    return false;
}

static bool is_labelled_128k(const JbFile *file)
{
    Tape tape;
    if (!file_starts_with(file, TZX_SIGNATURE) || !tape_load(&tape, file, NULL))
        return false;
    bool found = false;
    for (int i = 0; i < tape.block_count && !found; i++) {
        const TzxBlock block = tzx_block(&tape, (uint32_t)i);
        found =
            block.id == TZX_HARDWARE ? hardware_is_128k(&block) : block.id == TZX_ARCHIVE && title_says_128k(&block);
    }
    tape_free(&tape);
    return found;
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
    const bool needs_128k = strstr(name, "128") || (!says_48k && (pages_memory(file) || is_labelled_128k(file)));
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
