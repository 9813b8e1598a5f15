#include "base/inflate.h"

#include "base/numbers.h"

#include <string.h>

enum { LONGEST_CODE = 15, LITERAL_CODES = 288, DISTANCE_CODES = 32, END_OF_BLOCK = 256, LAST_LENGTH = 285 };
enum { BLOCK_STORED, BLOCK_FIXED, BLOCK_DYNAMIC };

typedef struct Inflater {
    const uint8_t *input;
    size_t size, bit;
    Bytes *output;
    size_t start, limit;
    bool failed;
} Inflater;

/* A canonical Huffman code: how many codes there are of each length, and the symbols in the order of their codes. */
typedef struct Code {
    int counts[LONGEST_CODE + 1];
    uint16_t symbols[LITERAL_CODES];
} Code;

static int take_bits(Inflater *in, int count)
{
    int value = 0;
    for (int i = 0; i < count; i++, in->bit++) {
        if (in->bit / 8 >= in->size) {
            in->failed = true;
            return 0;
        }
        value |= (in->input[in->bit / 8] >> in->bit % 8 & 1) << i;
    }
    return value;
}

static void make_code(Code *code, const uint8_t *lengths, int count)
{
    int used = 0;
    *code = (Code){0};
    for (int length = 1; length <= LONGEST_CODE; length++) {
        for (int symbol = 0; symbol < count; symbol++) {
            if (lengths[symbol] == length) {
                code->counts[length]++;
                code->symbols[used++] = (uint16_t)symbol;
            }
        }
    }
}

static int take_symbol(Inflater *in, const Code *code)
{
    int rank = 0, shorter = 0;
    for (int length = 1; length <= LONGEST_CODE; length++) {
        rank = 2 * rank + take_bits(in, 1);
        if (rank < code->counts[length])
            return code->symbols[shorter + rank];
        rank -= code->counts[length];
        shorter += code->counts[length];
    }
    in->failed = true;
    return 0;
}

/* Room for more output, or NULL. */
static uint8_t *extend(Inflater *in, size_t count)
{
    in->failed |= in->output->size - in->start + count > in->limit;
    uint8_t *room = in->failed ? NULL : bytes_extend(in->output, count);
    in->failed |= !room;
    return room;
}

static void put(Inflater *in, int byte)
{
    uint8_t *room = extend(in, 1);
    if (room)
        *room = low_byte(byte);
}

/* Lengths and distances come in groups of `group` codes, each group with one more extra bit than the last. */
static int take_number(Inflater *in, int code, int group)
{
    const int extra = max_int(code / group - 1, 0);
    return (extra ? (group + code % group) << extra : code) + take_bits(in, extra);
}

static void unpack(Inflater *in, const uint8_t *lengths, int literal_count, int distance_count)
{
    Code literals, distances;
    make_code(&literals, lengths, literal_count);
    make_code(&distances, lengths + literal_count, distance_count);
    for (int symbol; !in->failed && (symbol = take_symbol(in, &literals)) != END_OF_BLOCK;) {
        if (symbol < END_OF_BLOCK) {
            put(in, symbol);
            continue;
        }
        const int length = symbol == LAST_LENGTH ? 258 : 3 + take_number(in, symbol - END_OF_BLOCK - 1, 4);
        const size_t distance = 1 + (size_t)take_number(in, take_symbol(in, &distances), 2);
        in->failed |= symbol > LAST_LENGTH || distance > in->output->size - in->start;
        uint8_t *copy = extend(in, (size_t)length);
        for (int i = 0; copy && i < length; i++)
            copy[i] = (copy - distance)[i];
    }
}

static void unpack_stored(Inflater *in)
{
    in->bit = (in->bit + 7) / 8 * 8;
    int length = take_bits(in, 16);
    in->failed |= (length ^ take_bits(in, 16)) != 0xFFFF;
    while (length-- > 0 && !in->failed)
        put(in, take_bits(in, 8));
}

static void unpack_fixed(Inflater *in)
{
    uint8_t lengths[LITERAL_CODES + DISTANCE_CODES];
    for (int i = 0; i < LITERAL_CODES + DISTANCE_CODES; i++)
        lengths[i] = i < 144 ? 8 : i < 256 ? 9 : i < 280 ? 7 : i < LITERAL_CODES ? 8 : 5;
    unpack(in, lengths, LITERAL_CODES, DISTANCE_CODES);
}

static void unpack_dynamic(Inflater *in)
{
    static const uint8_t order[] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
    const int literal_count = 257 + take_bits(in, 5);
    const int total = literal_count + 1 + take_bits(in, 5);
    uint8_t lengths[LITERAL_CODES + DISTANCE_CODES] = {0};
    for (int i = 0, count = 4 + take_bits(in, 4); i < count; i++)
        lengths[order[i]] = low_byte(take_bits(in, 3));
    Code code;
    make_code(&code, lengths, COUNT_OF(order));
    for (int done = 0; done < total && !in->failed;) {
        const int symbol = take_symbol(in, &code);
        const int count = symbol < 16 ? 1 : symbol < 18 ? 3 + take_bits(in, symbol - 14) : 11 + take_bits(in, 7);
        in->failed |= done + count > total || (symbol == 16 && done == 0);
        if (!in->failed)
            memset(lengths + done, symbol < 16 ? symbol : symbol == 16 ? lengths[done - 1] : 0, (size_t)count);
        done += count;
    }
    unpack(in, lengths, literal_count, total - literal_count);
}

static bool checksum_matches(Inflater *in)
{
    enum { ADLER_MODULUS = 65521 };
    int low = 1, high = 0;
    for (size_t i = in->start; i < in->output->size; i++) {
        low = (low + in->output->data[i]) % ADLER_MODULUS;
        high = (high + low) % ADLER_MODULUS;
    }
    const size_t at = (in->bit + 7) / 8;
    const uint8_t *sum = in->input + at;
    return at + 4 <= in->size && make_word(sum[0], sum[1]) == high && make_word(sum[2], sum[3]) == low;
}

bool inflate_zlib(const uint8_t *stream, size_t size, size_t limit, Bytes *output)
{
    enum { METHOD_DEFLATE = 8, HEADER_BITS = 16 };
    Inflater in = {stream, size, HEADER_BITS, output, output->size, limit, false};
    in.failed = size < 2 || (stream[0] & 0x0F) != METHOD_DEFLATE;
    for (bool last = false; !last && !in.failed;) {
        last = take_bits(&in, 1);
        switch (take_bits(&in, 2)) {
        case BLOCK_STORED: unpack_stored(&in); break;
        case BLOCK_FIXED: unpack_fixed(&in); break;
        case BLOCK_DYNAMIC: unpack_dynamic(&in); break;
        default: in.failed = true;
        }
    }
    return !in.failed && !output->failed && checksum_matches(&in);
}
