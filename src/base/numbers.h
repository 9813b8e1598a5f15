/* Small arithmetic that every folder needs. Work in `int`, and narrow with these at the end. */
#ifndef BASE_NUMBERS_H
#define BASE_NUMBERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* A time that does not come. */
#define NEVER UINT64_MAX

static inline uint8_t low_byte(int value)
{
    return (uint8_t)value;
}

static inline uint8_t high_byte(int value)
{
    return (uint8_t)((unsigned)value >> 8);
}

/* Wraps to 16 bits. */
static inline uint16_t to_word(int value)
{
    return (uint16_t)value;
}

static inline uint16_t make_word(int high, int low)
{
    return (uint16_t)(low_byte(high) << 8 | low_byte(low));
}

/* The low 8 bits as two's complement. */
static inline int signed_byte(int value)
{
    return (low_byte(value) ^ 0x80) - 0x80;
}

/* The low 16 bits as two's complement. */
static inline int signed_word(int value)
{
    return (to_word(value) ^ 0x8000) - 0x8000;
}

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

static inline int clamp_int(int value, int lowest, int highest)
{
    return min_int(max_int(value, lowest), highest);
}

static inline size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint16_t load_le16(const uint8_t *bytes)
{
    return make_word(bytes[1], bytes[0]);
}

static inline uint32_t load_le24(const uint8_t *bytes)
{
    return load_le16(bytes) | (uint32_t)bytes[2] << 16;
}

static inline uint32_t load_le32(const uint8_t *bytes)
{
    return load_le24(bytes) | (uint32_t)bytes[3] << 24;
}

static inline void store_le16(uint8_t *bytes, int value)
{
    bytes[0] = low_byte(value);
    bytes[1] = high_byte(value);
}

static inline void store_le32(uint8_t *bytes, uint32_t value)
{
    store_le16(bytes, (int)(value & 0xFFFF));
    store_le16(bytes + 2, (int)(value >> 16));
}

#endif
