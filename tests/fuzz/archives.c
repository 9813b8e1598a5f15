/* The program's opening of .zip and .gz files. With OPTION_OTHER_WAY a member is named. */
#include "fuzz/rig.h"

#include "common/unpack.h"

#include <stdlib.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_WINDOW = 16 + MAX_WBITS, ZIP_VERSION = 10 };

static void take_name(void *context, const char *name)
{
    (void)context;
    REQUIRE(*name);
}

static void run_archive(const Input *input)
{
    InputFile file = {0};
    JbError error = {0};
    input_replace(&file, format_text("%s", input->file.name),
                  memcpy(allocate(input->file.size + 1), input->file.data, input->file.size), input->file.size);
    if (unpack(&file, input->options & OPTION_OTHER_WAY ? "B.BAS" : NULL, &error)) {
        REQUIRE(file.file.data[file.file.size] == 0);
    } else {
        REQUIRE(error.message[0]);
        unpack_rivals(&input->file, take_name, NULL);
    }
    input_free(&file);
}

static Bytes gzipped(const JbFile *file)
{
    Bytes packed = {0};
    z_stream stream = {.next_in = file->data, .avail_in = (uInt)file->size};
    REQUIRE(deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW, 1, Z_DEFAULT_STRATEGY) == Z_OK);
    stream.avail_out = (uInt)deflateBound(&stream, file->size);
    stream.next_out = bytes_extend(&packed, stream.avail_out);
    REQUIRE(deflate(&stream, Z_FINISH) == Z_STREAM_END);
    bytes_truncate(&packed, stream.total_out);
    deflateEnd(&stream);
    return packed;
}

/* What a stored member's own header and its directory entry have in common. */
static void describe_member(Bytes *zip, const JbFile *member)
{
    bytes_append_le16(zip, ZIP_VERSION);
    bytes_extend(zip, 8);
    bytes_append_le32(zip, (uint32_t)crc32(0, member->data, (uInt)member->size));
    bytes_append_le32(zip, (uint32_t)member->size);
    bytes_append_le32(zip, (uint32_t)member->size);
    bytes_append_le32(zip, (uint32_t)strlen(member->name));
}

static Bytes zipped(const JbFile *members, int count)
{
    Bytes zip = {0}, directory = {0};
    for (const JbFile *member = members; member < members + count; member++) {
        bytes_append(&directory, "PK\1\2\0", 6);
        describe_member(&directory, member);
        bytes_extend(&directory, 10);
        bytes_append_le32(&directory, (uint32_t)zip.size);
        bytes_append_text(&directory, member->name);
        bytes_append_text(&zip, "PK\3\4");
        describe_member(&zip, member);
        bytes_append_text(&zip, member->name);
        bytes_append(&zip, member->data, member->size);
    }
    const uint32_t start = (uint32_t)zip.size;
    bytes_append(&zip, directory.data, directory.size);
    bytes_append(&zip, "PK\5\6\0\0\0", 8);
    bytes_append_le16(&zip, count);
    bytes_append_le16(&zip, count);
    bytes_append_le32(&zip, (uint32_t)directory.size);
    bytes_append_le32(&zip, start);
    bytes_append_le16(&zip, 0);
    bytes_free(&directory);
    return zip;
}

static void sow_archive(Seeds *seeds, const Variant *variant)
{
    static const uint8_t listing[] = "10 END\n";
    const JbFile plain = {"a.bas", listing, sizeof listing - 1};
    Bytes inner = gzipped(&plain);
    const JbFile members[] = {{"a.bas.gz", inner.data, inner.size},
                              {"__MACOSX/a", listing, 1},
                              plain,
                              {"more/b.bas", plain.data, plain.size}};
    for (int count = 1; count <= (int)COUNT_OF(members); count++) {
        Bytes zip = zipped(members, count), outer = gzipped(&(JbFile){"", zip.data, zip.size});
        seeds_add(seeds, variant, 0, zip.data, zip.size);
        seeds_add(seeds, variant, OPTION_OTHER_WAY, outer.data, outer.size);
        bytes_free(&zip);
        bytes_free(&outer);
    }
    bytes_free(&inner);
}

static const Variant archives[] = {{JB_MODEL_ANY, "a.zip.gz", NULL}};

const Target fuzz_archive = {"archive", VARIANTS(archives), sow_archive, run_archive};
