/* Tapes as recorded sound: WAV, and CSW, which is sound already cut into pulses. */
#include "media/tape_pulses.h"
#include "media/tzx.h"

#include <stdlib.h>
#include <string.h>

enum { WAV_PCM = 1, WAV_FLOAT = 3, WAV_EXTENSIBLE = 0xFFFE, LOWEST_RATE = 4000, HIGHEST_RATE = 768000 };
enum { SAVED_RATE = 44100, LONGEST_SAVED_SECONDS = 3600, WAV_HEADER_SIZE = 44, CSW_1_HEADER_SIZE = 32 };

typedef struct Wave {
    int encoding, channels, width;
    uint32_t rate;
    const uint8_t *samples;
    size_t frames;
} Wave;

static void read_format(Wave *wave, const uint8_t *chunk, size_t size)
{
    enum { SUB_FORMAT = 24 };
    wave->encoding = load_le16(chunk);
    if (wave->encoding == WAV_EXTENSIBLE && size >= SUB_FORMAT + 2)
        wave->encoding = load_le16(chunk + SUB_FORMAT);
    wave->channels = load_le16(chunk + 2);
    wave->rate = load_le32(chunk + 4);
    wave->width = (load_le16(chunk + 14) + 7) / 8;
}

/* Recorders that stream leave the lengths wrong, so a chunk may claim more than there is. */
static bool read_wave(const JbFile *file, Wave *wave, JbError *error)
{
    size_t data_size = 0;
    for (size_t at = 12; at + 8 <= file->size && !wave->samples;) {
        const uint8_t *chunk = file->data + at;
        const size_t size = min_size(load_le32(chunk + 4), file->size - at - 8);
        if (!memcmp(chunk, "fmt ", 4) && size >= 16)
            read_format(wave, chunk + 8, size);
        if (!memcmp(chunk, "data", 4)) {
            wave->samples = chunk + 8;
            data_size = size ? size : file->size - at - 8;
        }
        at += 8 + size + size % 2;
    }
    if (!wave->samples || wave->channels == 0)
        return error_in_file(error, file, "the WAV file is truncated: it has no sound");
    if (wave->encoding == WAV_FLOAT ? wave->width != 4
                                    : wave->encoding != WAV_PCM || wave->width < 1 || wave->width > 4)
        return error_in_file(error, file, "the WAV file is compressed; convert it to PCM");
    if (wave->rate < LOWEST_RATE || wave->rate > HIGHEST_RATE)
        return error_in_file(error, file, "the WAV file's sample rate, %u Hz, is no use for a tape", wave->rate);
    wave->frames = data_size / (size_t)(wave->channels * wave->width);
    return true;
}

/* As 16 bits, signed. */
static int sample_at(const Wave *wave, size_t frame, int channel)
{
    const uint8_t *sample = wave->samples + (frame * (size_t)wave->channels + (size_t)channel) * (size_t)wave->width;
    if (wave->encoding == WAV_PCM)
        return wave->width == 1 ? (*sample - 0x80) * 256 : signed_word(load_le16(sample + wave->width - 2));
    const uint32_t bits = load_le32(sample);
    const int shift = clamp_int(135 - (int)(bits >> 23 & 0xFF), 9, 31);
    const int size = (int)(((bits & 0x7FFFFF) | 0x800000) >> shift);
    return bits >> 31 ? -size : size;
}

/* The channels of a cassette are seldom in phase, and one may be silent; so only the liveliest is used. */
static int best_channel(const Wave *wave)
{
    uint64_t change[2] = {0};
    for (int channel = 0; channel < 2 && wave->channels > 1; channel++)
        for (size_t frame = 1; frame < wave->frames; frame += 7)
            change[channel] += (uint64_t)abs(sample_at(wave, frame, channel) - sample_at(wave, frame - 1, channel));
    return change[1] > change[0];
}

/* As the machines' inputs do: the signal loses its steady part, then flips a trigger. The trigger's threshold follows
 * the loudness, so that quiet recordings work and hiss between the pulses does not count. */
static void find_pulses(const Wave *wave, Bytes *runs)
{
    enum { ONE = 256, QUIETEST = 96 * ONE };
    const int channel = best_channel(wave), settling = (int)wave->rate / 200;
    int middle = 0, loudness = 0;
    bool level = false;
    uint32_t run = 0;
    for (size_t frame = 0; frame < wave->frames; frame++, run++) {
        const int signal = sample_at(wave, frame, channel) * ONE - middle;
        middle += signal / settling;
        loudness += (abs(signal) - loudness) / settling;
        const int threshold = max_int(loudness / 4, QUIETEST);
        if (level ? signal < -threshold : signal > threshold) {
            csw_append_run(runs, run);
            level = !level;
            run = 0;
        }
    }
    csw_append_run(runs, run);
}

bool tape_load_wav(Tape *tape, const JbFile *file, JbError *error)
{
    Wave wave = {0};
    if (!read_wave(file, &wave, error))
        return false;
    Bytes runs = {0};
    find_pulses(&wave, &runs);
    tape->has_sound = true;
    const bool loaded = !runs.failed && tape_append_csw(tape, runs.data, runs.size, wave.rate, CSW_RLE, 0);
    bytes_free(&runs);
    return loaded || error_in_file(error, file, "the recording is too long");
}

bool tape_load_csw(Tape *tape, const JbFile *file, JbError *error)
{
    enum { VERSION = 0x17, RATE = 0x19, COMPRESSION_2 = 0x21, EXTENSION_2 = 0x23, HEADER_SIZE_2 = 0x34 };
    const uint8_t *data = file->data;
    const bool first = file->size >= CSW_1_HEADER_SIZE && data[VERSION] == 1;
    const size_t start =
        first ? CSW_1_HEADER_SIZE : HEADER_SIZE_2 + (file->size > EXTENSION_2 ? data[EXTENSION_2] : 0U);
    if (start > file->size)
        return error_in_file(error, file, "the CSW file is truncated");
    const int compression = first ? CSW_RLE : data[COMPRESSION_2];
    const uint32_t rate = first ? load_le16(data + RATE) : load_le32(data + RATE);
    if (rate < LOWEST_RATE || rate > TAPE_CLOCK || (compression != CSW_RLE && compression != CSW_Z_RLE) ||
        !tape_append_csw(tape, data + start, file->size - start, rate, compression, 0))
        return error_in_file(error, file, "the CSW file is damaged or too long");
    return true;
}

static void append_header(Bytes *file, TapeFormat format)
{
    if (format == TAPE_CSW) {
        bytes_append_text(file, "Compressed Square Wave\x1A\x01\x01");
        bytes_append_le16(file, SAVED_RATE);
        bytes_append_byte(file, CSW_RLE);
        bytes_append_le32(file, 0);
        return;
    }
    bytes_append_text(file, "RIFF....WAVEfmt ");
    const uint32_t fields[] = {16, WAV_PCM | 1 << 16, SAVED_RATE, SAVED_RATE, 1 | 8 << 16};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        bytes_append_le32(file, fields[i]);
    bytes_append_text(file, "data....");
}

static void append_level(Bytes *file, TapeFormat format, bool level, uint64_t samples)
{
    uint8_t *run = format == TAPE_WAV ? bytes_extend(file, (size_t)samples) : NULL;
    if (run)
        memset(run, level ? 0xE0 : 0x20, (size_t)samples);
    if (format == TAPE_CSW)
        csw_append_run(file, (uint32_t)samples);
}

bool tape_save_recording(const Tape *tape, TapeFormat format, Bytes *file, JbError *error)
{
    enum { MOST_PULSES = 1 << 25, RUN_OUT = SAVED_RATE / 100 };
    const size_t start = file->size;
    append_header(file, format);
    TapeCursor cursor = {0};
    TapePulse pulse = {0};
    uint64_t time = 0, written = 0;
    for (int count = 0; pulse.stop != TAPE_ENDS; count++, time += pulse.length) {
        if (count > MOST_PULSES || time > (uint64_t)LONGEST_SAVED_SECONDS * TAPE_CLOCK)
            return error_set(error, "the tape plays for more than an hour, or for ever");
        const bool level = pulse.level;
        const uint64_t sample = time * SAVED_RATE / TAPE_CLOCK;
        pulse = tape_next_pulse(tape, &cursor);
        if (pulse.level != level) {
            append_level(file, format, level, sample - written);
            written = sample;
        }
    }
    append_level(file, format, pulse.level, time * SAVED_RATE / TAPE_CLOCK - written + RUN_OUT);
    if (format == TAPE_WAV && !file->failed) {
        store_le32(file->data + start + 4, (uint32_t)(file->size - start - 8));
        store_le32(file->data + start + WAV_HEADER_SIZE - 4, (uint32_t)(file->size - start - WAV_HEADER_SIZE));
    }
    return true;
}
