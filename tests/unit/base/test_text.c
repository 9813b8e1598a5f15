/* Text files as people save them. */
#include "support/testing.h"

#include "base/text.h"

#define BYTES(text) (const uint8_t *)(text), sizeof(text) - 1

TEST(text_in_any_usual_form_decodes_alike)
{
    const JbFile files[] = {
        {"utf-8", BYTES("ab\xC2\xA3\nc\n")},
        {"with a mark", BYTES("\xEF\xBB\xBF"
                              "ab\xC2\xA3\r\nc\r\n\x1A\x1A")},
        {"windows-1252", BYTES("ab\xA3\rc\r\r\n")},
        {"utf-16", BYTES("\xFF\xFE"
                         "a\0b\0\xA3\0\r\0\n\0c\0\n\0")},
        {"utf-16, no mark", BYTES("\0a\0b\0\xA3\0\n\0c\0\n")},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        JbBuffer text;
        assert_true(jb_decode_text(&files[i], &text, NULL));
        assert_string_equal(text.data, "ab\xC2\xA3\nc\n");
        jb_buffer_free(&text);
    }
}

TEST(a_stray_byte_leaves_the_rest_of_a_file_as_utf_8)
{
    JbBuffer text;
    assert_true(jb_decode_text(&(JbFile){"mixed", BYTES("\xC2\xA3 \xE9 \xC2\xA3")}, &text, NULL));
    assert_string_equal(text.data, "\xC2\xA3 \xC3\xA9 \xC2\xA3");
    jb_buffer_free(&text);
}

static void append_unit(Bytes *file, uint32_t unit, int width, bool big_endian)
{
    for (int i = 0; i < width; i++)
        bytes_append_byte(file, (int)(unit >> 8 * (big_endian ? width - 1 - i : i) & 0xFF));
}

/* A width of 1 is UTF-8. */
static void append_encoded(Bytes *file, uint32_t character, int width, bool big_endian)
{
    if (width == 1) {
        utf8_append(file, character);
    } else if (width == 2 && character > 0xFFFF) {
        append_unit(file, 0xD800 | (character - 0x10000) >> 10, width, big_endian);
        append_unit(file, 0xDC00 | (character & 0x3FF), width, big_endian);
    } else {
        append_unit(file, character, width, big_endian);
    }
}

TEST(any_text_comes_back_from_any_unicode_form_and_line_ending)
{
    static const char *const endings[] = {"\n", "\r\n", "\r"};
    static const uint32_t rows[] = {'0', '0', '0', 0xA0, 0x2580, 0x1FB00};
    uint32_t seed = 464;
    for (int round = 0; round < 600; round++) {
        const int width = 1 << round % 3;
        const bool big_endian = round / 3 % 2;
        Bytes expected = {0}, file = {0};
        append_encoded(&file, 0xFEFF, width, big_endian);
        for (uint32_t lines = 1 + test_random(&seed) % 5; lines > 0; lines--) {
            for (uint32_t length = test_random(&seed) % 20; length > 0; length--) {
                const uint32_t row = rows[test_random(&seed) % COUNT_OF(rows)];
                const uint32_t character = row + test_random(&seed) % 64;
                utf8_append(&expected, character);
                append_encoded(&file, character, width, big_endian);
            }
            bytes_append_byte(&expected, '\n');
            for (const char *at = endings[round / 6 % 3]; *at; at++)
                append_encoded(&file, (uint32_t)*at, width, big_endian);
        }
        JbBuffer text;
        assert_true(jb_decode_text(&(JbFile){"text", file.data, file.size}, &text, NULL));
        assert_string_equal(text.data, expected.data);
        jb_buffer_free(&text);
        bytes_free(&expected);
        bytes_free(&file);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_in_any_usual_form_decodes_alike),
        cmocka_unit_test(a_stray_byte_leaves_the_rest_of_a_file_as_utf_8),
        cmocka_unit_test(any_text_comes_back_from_any_unicode_form_and_line_ending),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
