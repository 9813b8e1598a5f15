/* The cassette manager against the tape itself: its bytes, its pulses, and its faults. */
#include "firmware_bench.h"

#include "media/cpc_tape.h"
#include "media/tape.h"

enum { DATA_SIZE = 300, ZERO_AT_2000_BAUD = 583, SYNC = 0x5A };

/* The bytes at `buf` count up from 0. */
#define WRITE_RECORD                                                                                                   \
    "main: ld hl,167\n ld a,50\n call CAS_SET_SPEED\n ld hl,buf\nfill: ld (hl),l\n inc hl\n bit 1,h\n jr z,fill\n"     \
    " ld hl,buf\n ld de,300\n ld a,0x5A\n call CAS_WRITE\n SHOW \"%y\"\n"
#define READ_RECORD " ld hl,buf2\n ld de,300\n ld a,0x5A\n call CAS_READ\n SHOW \"%y %a\"\n BYTES \"last\",buf2+298,3\n"

static const char read_well[] = "1 &00\nlast: 2A 2B 00\nend\n";

static Bytes counting_record(int sync)
{
    uint8_t data[DATA_SIZE];
    Bytes record = {0};
    for (int i = 0; i < DATA_SIZE; i++)
        data[i] = low_byte(i);
    cpc_tape_encode_record(&record, sync, data, sizeof data);
    return record;
}

static void start_with_tape(Bench *bench, const char *program, const JbFile *tape, bool fast)
{
    bench_start(bench, (JbConfig){.model = JB_CPC464}, program);
    jb_set(bench->machine, JB_FAST_TAPE, fast);
    assert_true(jb_media_insert(bench->machine, JB_TAPE, tape, NULL));
}

static void add_record(Tape *tape, const Bytes *record, size_t size, int zero)
{
    const TapeData data = tape_cpc_data(record->data, size, zero);
    assert_true(tape_append_data(tape, &data));
}

/* At once and in real time. Frees the tape. */
static void expect_reading(Tape *tape, TapeFormat format, const char *program, const char *expected)
{
    Bytes image = {0};
    assert_true(tape_save(tape, format, &image, NULL));
    const JbFile file = test_file("tape", &image);
    for (int fast = 0; fast <= 1; fast++) {
        Bench bench;
        start_with_tape(&bench, program, &file, fast);
        bench_expect(&bench, expected);
    }
    bytes_free(&image);
    tape_free(tape);
}

TEST(a_record_has_its_segments_crcs_and_trailer)
{
    Bytes record = counting_record(SYNC), data = {0};
    uint16_t crc = CPC_TAPE_CRC_START;
    for (const char *digit = "123456789"; *digit; digit++)
        crc = cpc_tape_crc(crc, (uint8_t)*digit);
    assert_int_equal(crc, 0x29B1); /* the check value of CRC-16/CCITT */
    assert_int_equal(record.size, 1 + 2 * 258 + 4);
    assert_memory_equal(record.data + 255, "\xFE\xFF\xC0\x42\x00\x01", 6);
    assert_memory_equal(record.data + record.size - 4, "\xFF\xFF\xFF\xFF", 4);
    assert_true(cpc_tape_decode_record(record.data, record.size, &data));
    assert_memory_equal(data.data + DATA_SIZE - 2, "\x2A\x2B\x00", 3);
    record.data[400] ^= 1;
    assert_false(cpc_tape_decode_record(record.data, record.size, &data));
    bytes_free(&record);
    bytes_free(&data);
}

TEST(both_ways_of_writing_put_the_same_bytes_on_tape_after_a_silence)
{
    Bytes record = counting_record(SYNC);
    for (int fast = 0; fast <= 1; fast++) {
        Bench bench;
        JbBuffer image;
        Tape tape;
        TapeData data;
        start_with_tape(&bench, WRITE_RECORD " ret", &(JbFile){"blank.cdt", NULL, 0}, fast);
        bench_run(&bench, 20 * SECOND);
        assert_in_range(jb_time(bench.machine) / 100000, fast ? 0 : 55, fast ? 5 : 65);
        assert_true(jb_media_save(bench.machine, JB_TAPE, &image, NULL));
        assert_true(tape_load(&tape, &(JbFile){"written.cdt", image.data, image.size}, NULL));
        assert_int_equal(tape.block_count, 2);
        assert_false(tape_block_data(&tape, 0, &data));
        assert_true(tape_block_data(&tape, 1, &data));
        assert_in_range(data.zero, ZERO_AT_2000_BAUD - 15, ZERO_AT_2000_BAUD + 15);
        assert_in_range(data.leader_count, 2 * CPC_TAPE_LEADER_BITS - 2, 2 * CPC_TAPE_LEADER_BITS);
        assert_int_equal(data.size, record.size);
        assert_memory_equal(data.bytes, record.data, record.size - 1);
        tape_free(&tape);
        jb_buffer_free(&image);
        bench_expect(&bench, "1\nend\n");
    }
    bytes_free(&record);
}

TEST(a_record_written_to_a_recording_reads_back)
{
    Bench bench;
    start_with_tape(&bench, WRITE_RECORD READ_RECORD " ret", &(JbFile){"blank.wav", NULL, 0}, false);
    bench_expect(&bench, "1\n1 &00\nlast: 2A 2B 00\nend\n");
}

TEST(any_speed_is_read_from_blocks_and_from_sound_and_other_records_are_passed_over)
{
    static const int zeros[] = {400, ZERO_AT_2000_BAUD, 1166, 1700};
    Bytes record = counting_record(SYNC), other = counting_record(CPC_TAPE_DATA_SYNC);
    for (size_t i = 0; i < COUNT_OF(zeros); i++) {
        Tape tape = {0};
        add_record(&tape, &other, other.size, 1166);
        add_record(&tape, &record, record.size, zeros[i]);
        expect_reading(&tape, i % 2 ? TAPE_WAV : TAPE_TZX, "main:" READ_RECORD " ret", read_well);
    }
    bytes_free(&record);
    bytes_free(&other);
}

TEST(a_missing_trailer_is_no_error_but_damage_is)
{
    Bytes record = counting_record(SYNC);
    Tape tape = {0};
    add_record(&tape, &record, record.size - CPC_TAPE_TRAILER_SIZE, ZERO_AT_2000_BAUD);
    expect_reading(&tape, TAPE_TZX, "main:" READ_RECORD " ret", read_well);
    add_record(&tape, &record, 100, ZERO_AT_2000_BAUD);
    expect_reading(&tape, TAPE_TZX, "main:" READ_RECORD " ret", "0 &01\nlast: 00 00 00\nend\n");
    record.data[100] ^= 0x10;
    add_record(&tape, &record, record.size, ZERO_AT_2000_BAUD);
    expect_reading(&tape, TAPE_TZX, "main:" READ_RECORD " ret", "0 &02\nlast: 00 00 00\nend\n");
    bytes_free(&record);
}

/* The program times a pulse of the second record's leader, in units of 40 microseconds. */
TEST(a_custom_loader_finds_the_tape_just_after_the_record_before)
{
    Bytes record = counting_record(SYNC);
    Tape tape = {0};
    add_record(&tape, &record, record.size, 500);
    add_record(&tape, &record, record.size, 1750);
    expect_reading(&tape, TAPE_TZX,
                   "main:" READ_RECORD " call CAS_START_MOTOR\n di\n ld b,0xF5\n ld e,40\n"
                   "pulse: ld hl,0\n in d,(c)\nsame: inc hl\n in a,(c)\n xor d\n jp p,same\n dec e\n jr nz,pulse\n"
                   " ei\n inc l\n inc l\n srl l\n srl l\n SHOW \"%.H\"\n ret",
                   "1 &00\nlast: 2A 2B 00\n25\nend\n");
    bytes_free(&record);
}

static void add_block(Tape *tape, const char *name, int number, bool last, int damage)
{
    uint8_t header[CPC_TAPE_HEADER_SIZE] = {[CPC_TAPE_TYPE] = 2, [CPC_TAPE_BLOCK_LENGTH] = 2};
    memcpy(header, name, strlen(name) + 1);
    header[CPC_TAPE_BLOCK_NUMBER] = low_byte(number);
    header[CPC_TAPE_FIRST_BLOCK] = number == 1;
    header[CPC_TAPE_LAST_BLOCK] = last;
    Bytes record = {0};
    cpc_tape_encode_record(&record, CPC_TAPE_HEADER_SYNC, header, sizeof header);
    add_record(tape, &record, record.size, ZERO_AT_2000_BAUD);
    bytes_truncate(&record, 0);
    cpc_tape_encode_record(&record, CPC_TAPE_DATA_SYNC, (uint8_t[]){low_byte(number), 0xEE}, 2);
    record.data[2] ^= low_byte(damage);
    add_record(tape, &record, record.size, ZERO_AT_2000_BAUD);
    bytes_free(&record);
}

static const char load_file[] =
    "main: ld a,1\n call SCR_SET_MODE\n ld b,4\n ld hl,name\n ld de,buf\n call CAS_IN_OPEN\n"
    " ld hl,buf2\n call CAS_IN_DIRECT\n BYTES \"file\",buf2,6\n ret\nname: db \"game\"";

static Bytes troubled_tape(void)
{
    Tape tape = {0};
    Bytes image = {0};
    add_block(&tape, "OTHER", 1, true, 0);
    add_block(&tape, "GAME", 1, false, 0);
    add_block(&tape, "GAME", 2, false, 1);
    add_block(&tape, "GAME", 3, true, 0);
    add_block(&tape, "GAME", 2, false, 0);
    add_block(&tape, "GAME", 3, true, 0);
    assert_true(tape_save(&tape, TAPE_TZX, &image, NULL));
    tape_free(&tape);
    return image;
}

TEST(a_load_reports_what_goes_by_and_recovers_from_a_bad_block)
{
    Bench bench;
    JbBuffer screen;
    Bytes image = troubled_tape();
    const JbFile file = test_file("tape", &image);
    start_with_tape(&bench, load_file, &file, true);
    assert_true(jb_type(bench.machine, "{WAIT 1}x", NULL));
    bench_run(&bench, 10 * SECOND);
    assert_true(jb_screen_text(bench.machine, &screen, NULL));
    assert_contains((const char *)screen.data,
                    "Press PLAY then any key:\nFound   OTHER block 1\nLoading GAME block 2\n"
                    "Read error b\nFound   GAME block 3\nRewind tape\nLoading GAME block 3\n\n");
    bench_expect(&bench, "file: 01 EE 02 EE 03 EE\nend\n");
    jb_buffer_free(&screen);
    bytes_free(&image);
}

TEST(a_load_in_real_time_survives_a_saved_state_at_any_moment)
{
    Bench bench;
    uint32_t seed = 7;
    Bytes image = troubled_tape();
    const JbFile file = test_file("tape", &image);
    start_with_tape(&bench, load_file, &file, false);
    assert_true(jb_type(bench.machine, "{WAIT 1}x", NULL));
    for (int i = 0; i < 150 && !bench.done; i++) {
        JbBuffer saved;
        bench_run(&bench, test_random(&seed) % SECOND);
        assert_true(jb_state_save(bench.machine, &saved, NULL));
        jb_reset(bench.machine);
        assert_true(jb_state_load(bench.machine, &(JbFile){"saved", saved.data, saved.size}, NULL));
        jb_buffer_free(&saved);
    }
    bench_expect(&bench, "file: 01 EE 02 EE 03 EE\nend\n");
    bytes_free(&image);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_record_has_its_segments_crcs_and_trailer),
        cmocka_unit_test(both_ways_of_writing_put_the_same_bytes_on_tape_after_a_silence),
        cmocka_unit_test(a_record_written_to_a_recording_reads_back),
        cmocka_unit_test(any_speed_is_read_from_blocks_and_from_sound_and_other_records_are_passed_over),
        cmocka_unit_test(a_missing_trailer_is_no_error_but_damage_is),
        cmocka_unit_test(a_custom_loader_finds_the_tape_just_after_the_record_before),
        cmocka_unit_test(a_load_reports_what_goes_by_and_recovers_from_a_bad_block),
        cmocka_unit_test(a_load_in_real_time_survives_a_saved_state_at_any_moment),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
