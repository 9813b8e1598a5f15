/* The list of targets, and the packing of their inputs. */
#include "fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A run is RUN_MARK, a 16-bit length and the byte. */
enum { RUN_MARK = 0xA7, SHORTEST_RUN = 12, LONGEST_RUN = 0xFFFF, LARGEST_CONTENT = 1 << 20 };

const Target *const fuzz_targets[] = {&fuzz_disc,
                                      &fuzz_tape,
                                      &fuzz_cartridge,
                                      &fuzz_snapshot,
                                      &fuzz_state,
                                      &fuzz_tokenised,
                                      &fuzz_cpc_basic,
                                      &fuzz_zx_basic,
                                      &fuzz_symbols,
                                      &fuzz_typing,
                                      &fuzz_cpc_calls,
                                      &fuzz_zx_calls,
                                      &fuzz_pcw_calls,
                                      &fuzz_archive,
                                      &fuzz_options,
                                      &fuzz_debugger,
                                      NULL};

void fuzz_fail(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: expected %s\n", file, line, condition);
    abort();
}

bool is_harmless(const char *text)
{
    for (const uint8_t *at = (const uint8_t *)text; *at; at++)
        if ((*at < ' ' && *at != '\n') || *at == 0x7F || (*at == 0xC2 && (at[1] & 0xE0) == 0x80))
            return false;
    return true;
}

bool done_or_explained(bool done, const JbError *error)
{
    return done || (error->message[0] && is_harmless(error->message));
}

uint8_t reader_byte(Reader *reader)
{
    if (reader->left == 0)
        return 0;
    reader->left--;
    return *reader->next++;
}

uint16_t reader_word(Reader *reader)
{
    const int low = reader_byte(reader);
    return make_word(reader_byte(reader), low);
}

char *input_text(const Input *input)
{
    char *text = strndup((const char *)input->file.data, input->file.size);
    REQUIRE(text);
    return text;
}

static Bytes unpack(Reader *reader)
{
    Bytes content = {0};
    while (reader->left && content.size < LARGEST_CONTENT) {
        const int first = reader_byte(reader);
        const size_t length = first == RUN_MARK ? reader_word(reader) : 1;
        const int value = first == RUN_MARK ? reader_byte(reader) : first;
        uint8_t *run = length ? bytes_extend(&content, length) : NULL;
        if (run)
            memset(run, value, length);
    }
    return content;
}

static void pack(Bytes *packed, const uint8_t *content, size_t size)
{
    for (size_t at = 0, length; at < size; at += length) {
        length = 1;
        while (at + length < size && length < LONGEST_RUN && content[at + length] == content[at])
            length++;
        if (length < SHORTEST_RUN && content[at] != RUN_MARK) {
            bytes_append(packed, content + at, length);
            continue;
        }
        bytes_append_byte(packed, RUN_MARK);
        bytes_append_le16(packed, (int)length);
        bytes_append_byte(packed, content[at]);
    }
}

void fuzz_run(const Target *target, const uint8_t *data, size_t size)
{
    Reader reader = {data, size};
    const Variant *variant = &target->variants[reader_byte(&reader) % target->variant_count];
    const int options = reader_byte(&reader);
    Bytes content = unpack(&reader);
    /* With no spare capacity after it, reading one byte too many is noticed. */
    uint8_t *exact = malloc(content.size ? content.size : 1);
    REQUIRE(exact);
    if (content.size)
        memcpy(exact, content.data, content.size);
    target->run(&(Input){variant, options, {variant->name, exact, content.size}});
    free(exact);
    bytes_free(&content);
}

void seeds_add(Seeds *seeds, const Variant *variant, int options, const void *content, size_t size)
{
    Bytes input = {0};
    bytes_append_byte(&input, (int)(variant - seeds->target->variants));
    bytes_append_byte(&input, options);
    pack(&input, content, size);
    Bytes *grown = realloc(seeds->inputs, (seeds->count + 1) * sizeof *grown);
    REQUIRE(grown);
    seeds->inputs = grown;
    seeds->inputs[seeds->count++] = input;
}

void seeds_take(Seeds *seeds, const Variant *variant, int options, JbBuffer *content)
{
    seeds_add(seeds, variant, options, content->data, content->size);
    jb_buffer_free(content);
}

Seeds seeds_make(const Target *target)
{
    Seeds seeds = {.target = target};
    for (size_t i = 0; i < target->variant_count; i++)
        target->sow(&seeds, &target->variants[i]);
    REQUIRE(seeds.count > 0);
    return seeds;
}

void seeds_free(Seeds *seeds)
{
    for (size_t i = 0; i < seeds->count; i++)
        bytes_free(&seeds->inputs[i]);
    free(seeds->inputs);
}
