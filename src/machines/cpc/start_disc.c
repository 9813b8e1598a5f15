/* Chooses what to run on a disc, as a person would from its catalogue: each rule in turn narrows the candidates,
 * unless it would leave none, until one is left. */
#include "machines/cpc/start.h"

#include "base/text.h"
#include "media/amsdos_header.h"
#include "media/cpm_volume.h"
#include "os/cpc/basic/listing.h"

#include <stdio.h>
#include <string.h>

enum { MOST_CANDIDATES = 128, MOST_LISTED = 16, LONGEST_PROGRAM = CPC_BANK_SIZE / CPM_RECORD_SIZE };
enum { BOOT_SECTOR = 0x41, SHORTEST_LIKENESS = 3 };

typedef struct Candidate {
    const CpmFile *file;
    char name[CPM_NAME_TEXT_SIZE];
    char stem[CPM_STEM_SIZE + 1];
    bool is_basic;
    bool stem_is_listed; /* in the catalogue, if only with another extension */
    bool is_shadowed;    /* RUN"GAME finds GAME.BAS before GAME.BIN */
    bool named_by_another;
    bool names_another; /* any file of the disc */
    bool like_image;
} Candidate;

typedef struct Candidates {
    Candidate list[MOST_CANDIDATES];
    int count;
} Candidates;

/* ---- What the disc holds ---- */

/* A program's bytes without its header, unscrambled. Returns false for what RUN would not start. */
static bool read_program(const CpmVolume *volume, const CpmFile *file, Bytes *content, bool *is_basic)
{
    AmsdosHeader header;
    if (!cpm_volume_read(volume, file, LONGEST_PROGRAM, content, NULL) || content->failed)
        return false;
    if (!amsdos_header_parse(content->data, content->size, &header)) {
        const uint8_t *end = content->size ? memchr(content->data, CPM_END_OF_TEXT, content->size) : NULL;
        const JbFile text = {"", content->data, end ? (size_t)(end - content->data) : content->size};
        const uint8_t *type = file->name + CPM_STEM_SIZE;
        *is_basic = true;
        return (memcmp(type, "BAS", CPM_TYPE_SIZE) == 0 || type[0] == ' ') && cpc_basic_looks_like_listing(&text);
    }
    bytes_consume(content, AMSDOS_HEADER_SIZE);
    bytes_truncate(content, header.length);
    if (header.type & AMSDOS_TYPE_PROTECTED)
        amsdos_scramble(content->data, content->size, 0);
    *is_basic = (header.type & AMSDOS_TYPE_KIND_MASK) == AMSDOS_TYPE_BASIC;
    return *is_basic || ((header.type & AMSDOS_TYPE_KIND_MASK) == AMSDOS_TYPE_BINARY && header.entry != 0);
}

/* Catalogue art is made of names that cannot be typed. */
static bool can_be_typed(const CpmFile *file)
{
    char text[CPM_NAME_TEXT_SIZE];
    uint8_t name[CPM_NAME_SIZE];
    cpm_name_text(file->name, text);
    return cpm_name_parse(text, false, name) && cpm_name_compare(name, file->name) == 0;
}

static bool text_at(const Bytes *content, size_t at, const char *text)
{
    for (; *text; text++, at++)
        if (at >= content->size || ascii_upper(content->data[at]) != *text)
            return false;
    return true;
}

/* RUN finds these without being told. */
static bool is_usual_type(const char *type)
{
    return !*type || strcmp(type, ".BAS") == 0 || strcmp(type, ".BIN") == 0;
}

/* Whether a program holds a file's full name, or just its stem in quotes. */
static bool mentions(const Bytes *program, const CpmFile *file)
{
    char name[CPM_NAME_TEXT_SIZE];
    char stem[CPM_NAME_TEXT_SIZE];
    cpm_name_text(file->name, name);
    snprintf(stem, sizeof stem, "%.*s", (int)strcspn(name, "."), name);
    const char *type = name + strlen(stem);
    for (size_t at = 1; at < program->size; at++) {
        if (!text_at(program, at, stem))
            continue;
        const size_t end = at + strlen(stem);
        const bool opens_quote = program->data[at - 1] == '"' || program->data[at - 1] == '!';
        const bool ends_quote = end == program->size || program->data[end] == '"' || program->data[end] == 0;
        if (*type && text_at(program, end, type) && !cpm_name_allows(ascii_upper(program->data[at - 1])))
            return true;
        if (is_usual_type(type) && opens_quote && ends_quote)
            return true;
    }
    return false;
}

static void letters_and_digits(const char *text, char *plain, size_t size)
{
    size_t length = 0;
    for (; *text && length + 1 < size; text++) {
        const int character = ascii_upper((unsigned char)*text);
        if ((character >= 'A' && character <= 'Z') || (character >= '0' && character <= '9'))
            plain[length++] = (char)character;
    }
    plain[length] = 0;
}

static bool is_like_image(const char *stem, const JbFile *image)
{
    char wanted[CPM_STEM_SIZE + 1];
    char title[64];
    letters_and_digits(stem, wanted, sizeof wanted);
    letters_and_digits(file_base_name(image), title, sizeof title);
    return strlen(wanted) >= SHORTEST_LIKENESS && strncmp(title, wanted, strlen(wanted)) == 0;
}

static void note_mentions(const CpmVolume *volume, Candidate *reader, const Bytes *program, Candidates *candidates)
{
    for (int i = 0; i < volume->file_count && i < MOST_CANDIDATES; i++) {
        const CpmFile *file = &volume->files[i];
        if (file == reader->file || !can_be_typed(file) || !mentions(program, file))
            continue;
        reader->names_another = true;
        for (int j = 0; j < candidates->count; j++)
            candidates->list[j].named_by_another |= candidates->list[j].file == file;
    }
}

static const char *type_of(const Candidate *candidate)
{
    return candidate->name + strlen(candidate->stem);
}

static void note_namesakes(Candidate *candidate, const Candidates *candidates)
{
    for (int i = 0; i < candidates->count; i++) {
        const Candidate *other = &candidates->list[i];
        if (strcmp(other->stem, candidate->stem) != 0)
            continue;
        candidate->stem_is_listed |= !other->file->system;
        candidate->is_shadowed |= strcmp(type_of(candidate), ".BIN") == 0 && strcmp(type_of(other), ".BAS") == 0;
    }
}

static void find_candidates(const CpmVolume *volume, const JbFile *image, Candidates *candidates)
{
    Bytes programs[MOST_CANDIDATES] = {0};
    for (int i = 0; i < volume->file_count && candidates->count < MOST_CANDIDATES; i++) {
        Candidate candidate = {.file = &volume->files[i]};
        Bytes *program = &programs[candidates->count];
        if (candidate.file->user != 0 || !can_be_typed(candidate.file) ||
            !read_program(volume, candidate.file, program, &candidate.is_basic)) {
            bytes_free(program);
            continue;
        }
        cpm_name_text(candidate.file->name, candidate.name);
        snprintf(candidate.stem, sizeof candidate.stem, "%.*s", (int)strcspn(candidate.name, "."), candidate.name);
        candidate.like_image = is_like_image(candidate.stem, image);
        candidates->list[candidates->count++] = candidate;
    }
    for (int i = 0; i < candidates->count; i++) {
        note_namesakes(&candidates->list[i], candidates);
        note_mentions(volume, &candidates->list[i], &programs[i], candidates);
        bytes_free(&programs[i]);
    }
}

static bool has_boot_sector(const Disc *disc)
{
    Track track;
    disc_read_track(disc, 0, 0, &track);
    const int place = track_find_sector(&track, BOOT_SECTOR);
    for (int i = 1; place >= 0 && i < track.sectors[place].size; i++)
        if (track.sectors[place].data[i] != track.sectors[place].data[0])
            return true;
    return false;
}

/* ---- The rules ---- */

static bool is_no_backup(const Candidate *candidate)
{
    return strcmp(type_of(candidate), ".BAK") != 0;
}

static bool is_usually_typed(const Candidate *candidate)
{
    return is_usual_type(type_of(candidate));
}

static bool is_called_disc(const Candidate *candidate)
{
    return strcmp(candidate->stem, "DISC") == 0 || strcmp(candidate->stem, "DISK") == 0;
}

static bool is_visible(const Candidate *candidate)
{
    return candidate->stem_is_listed;
}

static bool has_starting_name(const Candidate *candidate)
{
    static const char *const names[] = {"AUTOEXEC", "AUTORUN", "BOOT", "CARGADOR", "GO",   "LOAD",
                                        "LOADER",   "MENU",    "RUN",  "RUNME",    "START"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(candidate->stem, names[i]) == 0)
            return true;
    return false;
}

static bool is_sorted_first(const Candidate *candidate)
{
    return candidate->stem[0] == '-' || candidate->stem[0] == '!';
}

static bool is_not_loaded(const Candidate *candidate)
{
    return !candidate->named_by_another;
}

static bool is_named_like_image(const Candidate *candidate)
{
    return candidate->like_image;
}

static bool is_loader(const Candidate *candidate)
{
    return candidate->names_another;
}

static bool has_no_type(const Candidate *candidate)
{
    return !*type_of(candidate);
}

static bool is_basic(const Candidate *candidate)
{
    return candidate->is_basic;
}

static bool is_found_first(const Candidate *candidate)
{
    return !candidate->is_shadowed;
}

static const struct {
    bool (*keeps)(const Candidate *candidate);
    const char *reason;
} rules[] = {
    {is_no_backup, "the others are backups"},
    {is_called_disc, "that is the customary name of a disc's loader"},
    {is_visible, "the disc's other programs are hidden"},
    {has_starting_name, "that is a customary name for a loader"},
    {is_sorted_first, "its name is made to head the catalogue"},
    {is_usually_typed, "the others have the extensions of data files"},
    {is_not_loaded, "no other program loads it"},
    {is_named_like_image, "it is named like the disc"},
    {is_loader, "it loads other files"},
    {has_no_type, "its name has no extension"},
    {is_basic, "it is the likeliest BASIC program"},
    {is_found_first, "RUN tries .BAS before .BIN"},
};

static const char *narrow(Candidates *candidates)
{
    const char *reason = "it is the disc's only program";
    for (size_t rule = 0; rule < COUNT_OF(rules) && candidates->count > 1; rule++) {
        int kept = 0;
        for (int i = 0; i < candidates->count; i++)
            if (rules[rule].keeps(&candidates->list[i]))
                candidates->list[kept++] = candidates->list[i];
        if (kept)
            candidates->count = kept;
        reason = rules[rule].reason;
    }
    return reason;
}

static bool list_candidates(const Candidates *candidates, const JbFile *file, JbError *error)
{
    Bytes names = {0};
    for (int i = 0; i < min_int(candidates->count, MOST_LISTED); i++)
        bytes_printf(&names, "%s%s", i ? ", " : "", candidates->list[i].name);
    if (candidates->count > MOST_LISTED)
        bytes_printf(&names, " and %d more", candidates->count - MOST_LISTED);
    error_in_file(error, file, "the disc has several programs that could start it: %s. Choose with --command 'RUN\"%s'",
                  names.data ? (const char *)names.data : "", candidates->list[0].name);
    bytes_free(&names);
    return false;
}

bool cpc_choose_disc_start(Disc *disc, const JbFile *file, DiscStart *start, JbError *error)
{
    Candidates candidates = {0};
    CpmVolume volume;
    JbError unreadable = {"it has no BASIC program, no binary with an entry address and no boot sector"};
    if (cpm_volume_open(&volume, disc, NULL, &unreadable)) {
        find_candidates(&volume, file, &candidates);
        start->reason = narrow(&candidates);
        cpm_volume_close(&volume);
    }
    const bool boots = has_boot_sector(disc);
    if (boots && candidates.count && !is_usually_typed(&candidates.list[0]))
        candidates.count = 0;
    if (candidates.count == 1) {
        snprintf(start->command, sizeof start->command, "RUN\"%s", candidates.list[0].name);
        return true;
    }
    if (candidates.count > 1)
        return list_candidates(&candidates, file, error);
    *start = (DiscStart){"|CPM", "the disc has a boot sector and no program to RUN"};
    return boots ||
           error_in_file(error, file, "nothing on the disc can be started: %s. To insert it anyway, use --disc",
                         unreadable.message);
}
