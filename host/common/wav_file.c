#include "common/wav_file.h"

enum { HEADER_SIZE = 44, BYTES_PER_PAIR = 4 };

/* What a stream that cannot be rewound says of its length. */
#define UNKNOWN_LENGTH 0x7FFFFFF0U

static void put_number(FILE *stream, uint32_t value, int size)
{
    for (int i = 0; i < size; i++)
        putc((int)(value >> 8 * i & 0xFF), stream);
}

static void put_header(FILE *stream, uint32_t length)
{
    fputs("RIFF", stream);
    put_number(stream, length + HEADER_SIZE - 8, 4);
    fputs("WAVEfmt ", stream);
    put_number(stream, 16, 4); /* the length of this chunk */
    put_number(stream, 1, 2);  /* PCM */
    put_number(stream, 2, 2);  /* channels */
    put_number(stream, WAV_SAMPLE_RATE, 4);
    put_number(stream, WAV_SAMPLE_RATE * BYTES_PER_PAIR, 4);
    put_number(stream, BYTES_PER_PAIR, 2);
    put_number(stream, 16, 2); /* bits */
    fputs("data", stream);
    put_number(stream, length, 4);
}

bool wav_open(OutputFile *wav, const char *path, JbError *error)
{
    if (!output_open(wav, path, error))
        return false;
    put_header(wav->stream, UNKNOWN_LENGTH);
    return true;
}

void wav_record(OutputFile *wav, JbMachine *machine)
{
    int16_t samples[2 * 4096];
    uint8_t bytes[sizeof samples];
    for (size_t pairs; (pairs = jb_sound(machine, samples, COUNT_OF(samples) / 2)) > 0;) {
        for (size_t i = 0; i < 2 * pairs; i++) {
            bytes[2 * i] = (uint8_t)samples[i];
            bytes[2 * i + 1] = (uint8_t)((uint16_t)samples[i] >> 8);
        }
        fwrite(bytes, BYTES_PER_PAIR, pairs, wav->stream);
    }
}

bool wav_finish(OutputFile *wav, JbError *error)
{
    const long end = wav->temporary ? ftell(wav->stream) : -1;
    if (end >= HEADER_SIZE && end < (long)UNKNOWN_LENGTH && fseek(wav->stream, 0, SEEK_SET) == 0)
        put_header(wav->stream, (uint32_t)(end - HEADER_SIZE));
    return output_commit(wav, error);
}
