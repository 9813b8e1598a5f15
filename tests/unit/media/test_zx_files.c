/* Spectrum snapshots and cartridges, each way through libspectrum.
 * Links: spectrum */
#include "media/cartridge.h"
#include "media/zx_snapshot.h"
#include "support/testing.h"

#include <libspectrum.h>
#include <stdlib.h>

static const libspectrum_id_t peer_formats[] = {[ZX_SNAPSHOT_SNA] = LIBSPECTRUM_ID_SNAPSHOT_SNA,
                                                [ZX_SNAPSHOT_Z80] = LIBSPECTRUM_ID_SNAPSHOT_Z80,
                                                [ZX_SNAPSHOT_SZX] = LIBSPECTRUM_ID_SNAPSHOT_SZX};

static ZxSnapshot made, read_back;

/* With runs, lone and paired EDs, and one bank that does not pack. */
static void make(bool is_128k, uint8_t paging)
{
    uint32_t seed = 1;
    made = (ZxSnapshot){.is_128k = is_128k, .frame_time = 40000, .ula_output = 5, .paging = is_128k ? paging : 0};
    made.registers = (JbRegisters){0x0102, 0x0304, 0x0506, 0x0708, 0x090A, 0x0B0C, 0x9000, 0x8123, 0x1112,
                                   0x1314, 0x1516, 0x1718, 0x3F,   0x95,   2,      true,   true};
    for (int bank = 0; bank < ZX_BANKS; bank++) {
        for (int at = 1; at < ZX_BANK_SIZE && (is_128k || bank == 0 || bank == 2 || bank == 5); at++) {
            const uint32_t random = test_random(&seed);
            made.ram[bank][at] = bank == 0 || random % 16 == 0 ? (uint8_t)(random >> 8)
                                 : random % 16 == 1            ? 0xED
                                                               : made.ram[bank][at - 1];
        }
    }
    store_le16(made.ram[2] + 0x0FFE, made.registers.pc); /* where an SNA puts it */
    made.ay[8] = is_128k ? 0x0F : 0;
}

/* Runs of any length, of any byte but often of the one that marks a run. */
static void make_at_random(uint32_t *seed)
{
    const bool is_128k = test_random(seed) % 2;
    made = (ZxSnapshot){.is_128k = is_128k,
                        .frame_time = test_random(seed) % 69888,
                        .ula_output = 5,
                        .paging = is_128k ? test_random(seed) % 64 : 0};
    JbRegisters *r = &made.registers;
    uint16_t *const pairs[] = {&r->af, &r->bc,     &r->de,     &r->hl,     &r->ix,    &r->iy,
                               &r->pc, &r->af_alt, &r->bc_alt, &r->de_alt, &r->hl_alt};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        *pairs[i] = (uint16_t)test_random(seed);
    r->sp = 0x9000;
    r->r = (uint8_t)test_random(seed);
    r->im = (uint8_t)(test_random(seed) % 3);
    r->iff1 = r->iff2 = test_random(seed) % 2;
    for (int bank = 0; bank < ZX_BANKS; bank++) {
        const uint32_t longest = 1U << test_random(seed) % 11;
        for (size_t at = 0, run; at < ZX_BANK_SIZE && (is_128k || bank == 0 || bank == 2 || bank == 5); at += run) {
            run = min_size(1 + test_random(seed) % longest, ZX_BANK_SIZE - at);
            memset(made.ram[bank] + at, test_random(seed) % 3 ? (uint8_t)test_random(seed) : 0xED, run);
        }
    }
    store_le16(made.ram[2] + 0x0FFE, r->pc);
}

static Bytes save(ZxSnapshotFormat format)
{
    Bytes file = {0};
    assert_true(zx_snapshot_save(&made, format, &file, NULL));
    return file;
}

static void assert_reads_back(const JbFile *file, ZxSnapshotFormat format)
{
    bool is_128k;
    JbError error;
    assert_int_equal(zx_snapshot_recognise(file, &is_128k), format);
    assert_int_equal(is_128k, made.is_128k);
    memset(&read_back, 0, sizeof read_back);
    if (!zx_snapshot_load(&read_back, format, file, &error))
        fail_msg("%s", error.message);
    assert_memory_equal(&read_back.registers, &made.registers, offsetof(JbRegisters, iff2) + 1);
    assert_memory_equal(read_back.ram, made.ram, sizeof made.ram);
    assert_int_equal(read_back.paging, made.paging);
    assert_int_equal(read_back.ula_output & 7, 5);
    const bool is_first_z80 = format == ZX_SNAPSHOT_Z80 && load_le16(file->data + 6);
    if (format != ZX_SNAPSHOT_SNA && !is_first_z80) {
        assert_int_equal(read_back.frame_time, made.frame_time);
        assert_int_equal(read_back.ay[8], made.ay[8]);
    }
}

TEST(every_format_goes_through_libspectrum_into_every_other)
{
    libspectrum_init();
    for (unsigned round = 0; round < 27; round++) {
        const ZxSnapshotFormat ours = ZX_SNAPSHOT_SNA + round % 3, theirs = ZX_SNAPSHOT_SNA + round / 3 % 3;
        make(round >= 9, round >= 18 ? 0x15 : 0x1B);
        Bytes file = save(ours);
        libspectrum_snap *peer = libspectrum_snap_alloc();
        assert_int_equal(libspectrum_snap_read(peer, file.data, file.size, peer_formats[ours], NULL), 0);
        assert_true(libspectrum_snap_pc(peer) == 0x8123 && libspectrum_snap_de_(peer) == 0x1516 &&
                    libspectrum_snap_a(peer) == 1);
        if (ours == ZX_SNAPSHOT_SNA) {
            libspectrum_snap_set_machine(peer, made.is_128k ? LIBSPECTRUM_MACHINE_128 : LIBSPECTRUM_MACHINE_48);
            libspectrum_snap_set_tstates(peer, made.frame_time);
            libspectrum_snap_set_ay_registers(peer, 8, made.ay[8]);
        }
        libspectrum_byte *written = NULL;
        size_t size = 0;
        int losses;
        assert_int_equal(libspectrum_snap_write(&written, &size, &losses, peer, peer_formats[theirs], NULL, 0), 0);
        assert_reads_back(&(JbFile){"peer", written, size}, theirs);
        libspectrum_free(written);
        libspectrum_snap_free(peer);
        bytes_free(&file);
    }
}

TEST(the_first_version_of_z80_is_read_packed_or_not)
{
    for (int packed = 0; packed < 2; packed++) {
        make(false, 0);
        Bytes file = save(ZX_SNAPSHOT_Z80);
        bytes_truncate(&file, 30);
        store_le16(file.data + 6, made.registers.pc);
        file.data[12] |= packed ? 0x20 : 0;
        for (int address = 0x4000; address < 0x10000; address++) {
            if (packed)
                bytes_append(&file, "\xED\xED\x01", 3);
            bytes_append_byte(&file, made.ram[zx_snapshot_bank(&made, address)][address % ZX_BANK_SIZE]);
        }
        bytes_append(&file, "\0\xED\xED", packed ? 4 : 0);
        assert_reads_back(&(JbFile){"old", file.data, file.size}, ZX_SNAPSHOT_Z80);
        bytes_free(&file);
    }
}

TEST(the_second_version_of_z80_has_a_shorter_header_and_other_machine_numbers)
{
    enum { HEADER_2 = 55, HEADER_3 = 86 };
    for (int is_128k = 0; is_128k < 2; is_128k++) {
        make(is_128k, 0x13);
        Bytes third = save(ZX_SNAPSHOT_Z80), second = {0};
        bytes_append(&second, third.data, HEADER_2);
        bytes_append(&second, third.data + HEADER_3, third.size - HEADER_3);
        second.data[30] = HEADER_2 - 32;
        second.data[34] = is_128k ? 3 : 0;
        made.frame_time = 100;
        assert_reads_back(&(JbFile){"second", second.data, second.size}, ZX_SNAPSHOT_Z80);
        bytes_free(&third);
        bytes_free(&second);
    }
}

TEST(any_snapshot_reads_back_in_every_format)
{
    uint32_t seed = 11;
    for (unsigned round = 0; round < 150; round++) {
        make_at_random(&seed);
        Bytes file = save(ZX_SNAPSHOT_SNA + round % 3);
        assert_reads_back(&(JbFile){"any", file.data, file.size}, ZX_SNAPSHOT_SNA + round % 3);
        bytes_free(&file);
    }
}

TEST(an_szx_may_have_unknown_chunks_and_stray_bytes_but_not_lack_a_bank)
{
    enum { HEADER = 8, RAM_CHUNK = 8 + 3 + ZX_BANK_SIZE };
    make(false, 0);
    Bytes plain = save(ZX_SNAPSHOT_SZX), odd = {0};
    bytes_append(&odd, plain.data, HEADER);
    bytes_append(&odd, "NEW1\3\0\0\0abc", 11);
    bytes_append(&odd, plain.data + HEADER, plain.size - HEADER);
    bytes_append_text(&odd, "\x1A\x1A\x1A\x1A\x1A\x1A\x1A\x1A\x1A\x1A");
    assert_reads_back(&(JbFile){"odd", odd.data, odd.size}, ZX_SNAPSHOT_SZX);
    JbError error;
    plain.data[plain.size - 2 * (size_t)RAM_CHUNK] = 'X';
    assert_false(zx_snapshot_load(&read_back, ZX_SNAPSHOT_SZX, &(JbFile){"less", plain.data, plain.size}, &error));
    assert_contains(error.message, "RAM bank 2 is missing");
    bytes_free(&plain);
    bytes_free(&odd);
}

TEST(a_truncated_snapshot_is_refused_and_a_scrambled_one_does_no_harm)
{
    uint32_t seed = 3;
    for (unsigned round = 0; round < 120; round++) {
        const ZxSnapshotFormat format = ZX_SNAPSHOT_SNA + round % 3;
        make(round % 2, 0x10);
        Bytes file = save(format);
        JbError error;
        const size_t size = round < 60 ? (size_t)round * 2 : test_random(&seed) % (file.size - ZX_BANK_SIZE);
        assert_false(zx_snapshot_load(&read_back, format, &(JbFile){"cut", file.data, size}, &error));
        assert_contains(error.message, "truncated");
        for (int i = 0; i < 4; i++)
            file.data[test_random(&seed) % 100] = (uint8_t)test_random(&seed);
        zx_snapshot_load(&read_back, format, &(JbFile){"odd", file.data, file.size}, NULL);
        bytes_free(&file);
    }
}

TEST(files_on_a_cartridge_have_the_checksums_that_libspectrum_expects)
{
    static const uint8_t content[1300] = {1, 2, [1299] = 3};
    const CartridgeName name = cartridge_name((const uint8_t *)"file", 4);
    Cartridge cartridge;
    assert_true(cartridge_load(&cartridge, &(JbFile){"new.mdr", NULL, 0}, NULL));
    assert_true(cartridge_write_file(&cartridge, &name, content, sizeof content, true));
    assert_int_equal(cartridge_count_free(&cartridge), 251);
    libspectrum_microdrive *peer = libspectrum_microdrive_alloc();
    assert_int_equal(libspectrum_microdrive_mdr_read(peer, cartridge.image.data, cartridge.image.size), 0);
    for (int sector = 0; sector < CARTRIDGE_MOST_SECTORS; sector++)
        assert_int_equal(libspectrum_microdrive_checksum(peer, low_byte(sector)), 0);
    libspectrum_microdrive_free(peer);

    Bytes again = {0};
    bool saved = false;
    assert_true(cartridge_read_file(&cartridge, &name, &again, &saved) && saved && again.size == sizeof content);
    assert_memory_equal(again.data, content, sizeof content);
    cartridge_erase_file(&cartridge, &name);
    assert_int_equal(cartridge_count_free(&cartridge), CARTRIDGE_MOST_SECTORS);
    bytes_free(&again);
    cartridge_free(&cartridge);
}

static void assert_holds(const Cartridge *cartridge, const CartridgeName *name, const Bytes *expected)
{
    Bytes found = {0};
    bool saved;
    assert_int_equal(cartridge_read_file(cartridge, name, &found, &saved), expected->size > 0);
    assert_int_equal(found.size, expected->size);
    if (found.size)
        assert_memory_equal(found.data, expected->data, found.size);
    bytes_free(&found);
}

TEST(files_written_and_erased_at_random_read_back_from_a_padded_image)
{
    uint32_t seed = 13;
    Bytes files[8] = {0};
    Cartridge cartridge, again;
    assert_true(cartridge_load(&cartridge, &(JbFile){"new.mdr", NULL, 0}, NULL));
    for (int round = 0; round < 100; round++) {
        const uint8_t number = (uint8_t)(test_random(&seed) % COUNT_OF(files));
        const CartridgeName name = cartridge_name(&number, 1);
        Bytes *file = &files[number];
        cartridge_erase_file(&cartridge, &name);
        bytes_free(file);
        for (uint32_t left = round % 4 ? 1 + test_random(&seed) % 40000 : RECORD_CAPACITY; left > 0; left--)
            bytes_append_byte(file, (uint8_t)test_random(&seed));
        if (!cartridge_write_file(&cartridge, &name, file->data, file->size, true))
            bytes_free(file);
        assert_holds(&cartridge, &name, file);
    }
    bytes_append_text(&cartridge.image, "\x1A\x1A\x1A");
    assert_true(cartridge_load(&again, &(JbFile){"a.mdr", cartridge.image.data, cartridge.image.size}, NULL));
    assert_false(again.write_protected);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const CartridgeName name = cartridge_name(&(uint8_t){(uint8_t)i}, 1);
        assert_holds(&again, &name, &files[i]);
        bytes_free(&files[i]);
    }
    cartridge_free(&cartridge);
    cartridge_free(&again);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_goes_through_libspectrum_into_every_other),
        cmocka_unit_test(the_first_version_of_z80_is_read_packed_or_not),
        cmocka_unit_test(a_truncated_snapshot_is_refused_and_a_scrambled_one_does_no_harm),
        cmocka_unit_test(files_on_a_cartridge_have_the_checksums_that_libspectrum_expects),
        cmocka_unit_test(the_second_version_of_z80_has_a_shorter_header_and_other_machine_numbers),
        cmocka_unit_test(any_snapshot_reads_back_in_every_format),
        cmocka_unit_test(an_szx_may_have_unknown_chunks_and_stray_bytes_but_not_lack_a_bank),
        cmocka_unit_test(files_written_and_erased_at_random_read_back_from_a_padded_image),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
