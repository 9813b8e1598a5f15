/* Saving and loading state with one function for both: each part names its fields to an Archive, in order.
 *
 * This is a stored format. Numbers are little-endian. A section is a four-letter tag, a 32-bit length and its fields.
 * A field that an older state lacks keeps the value it has, and so does a whole missing section: add fields only at the
 * end of a section, and never reorder or remove one.
 *
 * A state is untrusted input. Whatever indexes an array or bounds a loop goes through archive_range or
 * archive_require. Once loading has failed, fields are left alone. */
#ifndef BASE_ARCHIVE_H
#define BASE_ARCHIVE_H

#include "base/bytes.h"

enum { ARCHIVE_DEPTH = 8 };

typedef struct Archive {
    bool loading;
    bool failed;
    Bytes output;
    const uint8_t *input;
    size_t position;
    int depth;
    size_t marks[ARCHIVE_DEPTH]; /* of each open section: its end when loading, its start when saving */
} Archive;

Archive archive_for_saving(void);
Archive archive_for_loading(const uint8_t *data, size_t size);

/* Sections nest. A section comes after its parent's own fields, or at a fixed place among them. */
void archive_begin(Archive *archive, const char tag[4]);
void archive_end(Archive *archive);

void archive_bool(Archive *archive, bool *value);
void archive_u8(Archive *archive, uint8_t *value);
void archive_u16(Archive *archive, uint16_t *value);
void archive_u32(Archive *archive, uint32_t *value);
void archive_u64(Archive *archive, uint64_t *value);
/* An int, in 32 bits. Loading fails if it is outside `lowest` to `highest`. */
void archive_range(Archive *archive, int *value, int lowest, int highest);
/* For enums: stores `value` and returns it, or returns the loaded one, which is below `count`. */
int archive_choice(Archive *archive, int value, int count);
/* Bytes of a fixed number. */
void archive_block(Archive *archive, void *data, size_t size);
/* Bytes of any number, after their count. */
void archive_bytes(Archive *archive, Bytes *bytes);
/* Fails a load unless `condition` holds. Returns whether all is still well. */
bool archive_require(Archive *archive, bool condition);

#endif
