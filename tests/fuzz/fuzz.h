/* The fuzz targets, which libFuzzer (libfuzzer.c) and a quick seeded test (test_seeded.c) both drive.
 *
 * An input is a byte that picks one of the target's variants, a byte of options, and the content. Runs of one byte in
 * the content are packed, so that mutations fall on a disc's or a state's structure and not on its filler. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include "base/bytes.h"
#include "base/numbers.h"

enum {
    OPTION_REAL_TIME = 1, /* no turbo, and tapes play through */
    OPTION_PICTURE_AND_SOUND = 2,
    OPTION_EXPANDED = 4, /* more RAM, the other CRTC, a 464's drive, Interface 1 */
    OPTION_FOLDER = 8,
    OPTION_TOOLS = 16,
    OPTION_OTHER_WAY = 32, /* each target says what this means */
    OPTION_RESUME = 64     /* the state is saved and loaded at the end */
};

typedef struct Variant {
    JbModel model;
    const char *name;   /* of the file */
    const char *format; /* of its seed, where the name leaves that open */
} Variant;

typedef struct Input {
    const Variant *variant;
    int options;
    JbFile file;
} Input;

typedef struct Seeds Seeds;

typedef struct Target {
    const char *name;
    const Variant *variants;
    size_t variant_count;
    void (*sow)(Seeds *seeds, const Variant *variant);
    void (*run)(const Input *input);
} Target;

#define VARIANTS(rows) (rows), COUNT_OF(rows)

struct Seeds {
    const Target *target;
    Bytes *inputs;
    size_t count;
};

extern const Target fuzz_disc, fuzz_tape, fuzz_cartridge, fuzz_snapshot, fuzz_state, fuzz_tokenised, fuzz_cpc_basic,
    fuzz_zx_basic, fuzz_symbols, fuzz_typing, fuzz_cpc_calls, fuzz_zx_calls, fuzz_pcw_calls, fuzz_archive, fuzz_options,
    fuzz_debugger;

/* Ended by NULL. */
extern const Target *const fuzz_targets[];

void fuzz_run(const Target *target, const uint8_t *data, size_t size);

Seeds seeds_make(const Target *target);
void seeds_free(Seeds *seeds);
void seeds_add(Seeds *seeds, const Variant *variant, int options, const void *content, size_t size);
/* Frees the buffer. */
void seeds_take(Seeds *seeds, const Variant *variant, int options, JbBuffer *content);

/* Aborts, as a sanitizer does, so that the input is kept. */
#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))
_Noreturn void fuzz_fail(const char *condition, const char *file, int line);

/* Whether text holds no control code but a line feed, so that it cannot command a terminal. */
bool is_harmless(const char *text);
/* Whether a call either succeeded or gave a harmless reason. */
bool done_or_explained(bool done, const JbError *error);

/* Takes numbers from content, and zeros once that has run out. */
typedef struct Reader {
    const uint8_t *next;
    size_t left;
} Reader;

uint8_t reader_byte(Reader *reader);
uint16_t reader_word(Reader *reader);

/* The content as far as its first NUL. The caller frees it. */
char *input_text(const Input *input);

#endif
