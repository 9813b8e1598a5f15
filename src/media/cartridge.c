#include "media/cartridge.h"

#include <stdlib.h>
#include <string.h>

enum { IS_HEADER = 0x01, FEWEST_SECTORS = 4, MOST_RECORDS = 256 };

uint8_t cartridge_checksum(const uint8_t *bytes, int count)
{
    int sum = 0;
    for (int i = 0; i < count; i++)
        sum += bytes[i];
    return low_byte(sum % 255);
}

CartridgeName cartridge_name(const uint8_t *text, size_t length)
{
    CartridgeName name;
    memset(name.text, ' ', sizeof name.text);
    memcpy(name.text, text, min_size(length, sizeof name.text));
    return name;
}

/* ---- Sectors ---- */

bool cartridge_header_is_good(const uint8_t *sector)
{
    return sector[SECTOR_FLAG] & IS_HEADER && cartridge_checksum(sector, SECTOR_CHECKSUM) == sector[SECTOR_CHECKSUM];
}

static bool descriptor_is_good(const uint8_t *sector)
{
    return cartridge_header_is_good(sector) && !(sector[RECORD_FLAGS] & IS_HEADER) &&
           cartridge_checksum(sector + RECORD_START, RECORD_CHECKSUM - RECORD_START) == sector[RECORD_CHECKSUM];
}

/* Only a file's last record is not full. */
static bool is_marked_used(const uint8_t *sector)
{
    return sector[RECORD_FLAGS] & RECORD_IS_LAST || load_le16(sector + RECORD_LENGTH) & RECORD_CAPACITY;
}

bool cartridge_record_is_used(const uint8_t *sector)
{
    return is_marked_used(sector) && descriptor_is_good(sector);
}

bool cartridge_sector_is_free(const uint8_t *sector)
{
    return !is_marked_used(sector) && descriptor_is_good(sector);
}

bool cartridge_data_is_good(const uint8_t *sector)
{
    return cartridge_checksum(sector + RECORD_DATA, RECORD_CAPACITY) == sector[RECORD_DATA_CHECKSUM];
}

void cartridge_seal_record(uint8_t *sector)
{
    sector[RECORD_CHECKSUM] = cartridge_checksum(sector + RECORD_START, RECORD_CHECKSUM - RECORD_START);
    sector[RECORD_DATA_CHECKSUM] = cartridge_checksum(sector + RECORD_DATA, RECORD_CAPACITY);
}

/* ---- Files ---- */

static bool belongs_to(const uint8_t *sector, const CartridgeName *name)
{
    return !memcmp(sector + RECORD_NAME, name->text, CARTRIDGE_NAME_SIZE) && cartridge_record_is_used(sector);
}

int cartridge_find_record(const Cartridge *cartridge, const CartridgeName *name, int number)
{
    for (int place = cartridge->head; place < cartridge->head + cartridge->sector_count; place++) {
        const uint8_t *sector = cartridge_sector(cartridge, place);
        if (belongs_to(sector, name) &&
            (number < 0 || (sector[RECORD_NUMBER] == number && cartridge_data_is_good(sector))))
            return place % cartridge->sector_count;
    }
    return -1;
}

int cartridge_count_free(const Cartridge *cartridge)
{
    int count = 0;
    for (int place = 0; place < cartridge->sector_count; place++)
        count += cartridge_sector_is_free(cartridge_sector(cartridge, place));
    return count;
}

static int compare_names(const void *left, const void *right)
{
    return memcmp(left, right, CARTRIDGE_NAME_SIZE);
}

int cartridge_list(const Cartridge *cartridge, CartridgeName names[CARTRIDGE_MOST_SECTORS])
{
    int count = 0, distinct = 0;
    for (int place = 0; place < cartridge->sector_count; place++)
        if (cartridge_record_is_used(cartridge_sector(cartridge, place)))
            names[count++] = cartridge_name(cartridge_sector(cartridge, place) + RECORD_NAME, CARTRIDGE_NAME_SIZE);
    qsort(names, (size_t)count, sizeof *names, compare_names);
    for (int i = 0; i < count; i++)
        if (distinct == 0 || compare_names(&names[distinct - 1], &names[i]))
            names[distinct++] = names[i];
    return distinct;
}

bool cartridge_read_file(const Cartridge *cartridge, const CartridgeName *name, Bytes *content, bool *saved)
{
    for (int number = 0; number < MOST_RECORDS; number++) {
        const int place = cartridge_find_record(cartridge, name, number);
        if (place < 0)
            break;
        const uint8_t *sector = cartridge_sector(cartridge, place);
        bytes_append(content, sector + RECORD_DATA, min_size(load_le16(sector + RECORD_LENGTH), RECORD_CAPACITY));
        *saved = sector[RECORD_FLAGS] & RECORD_IS_SAVED;
        if (sector[RECORD_FLAGS] & RECORD_IS_LAST)
            return !content->failed;
    }
    return false;
}

int cartridge_next_free(const Cartridge *cartridge)
{
    for (int place = cartridge->head; place < cartridge->head + cartridge->sector_count; place++)
        if (cartridge_sector_is_free(cartridge_sector(cartridge, place)))
            return place % cartridge->sector_count;
    return -1;
}

/* A real drive needs the time of one sector to get the next record ready, so every other one is passed over. */
static uint8_t *take_free_sector(Cartridge *cartridge)
{
    const int place = cartridge_next_free(cartridge);
    cartridge->head = (place + 2) % cartridge->sector_count;
    return cartridge_sector(cartridge, place);
}

bool cartridge_write_file(Cartridge *cartridge, const CartridgeName *name, const uint8_t *content, size_t size,
                          bool saved)
{
    const size_t count = size ? (size + RECORD_CAPACITY - 1) / RECORD_CAPACITY : 1;
    if (count > (size_t)cartridge_count_free(cartridge))
        return false;
    for (size_t number = 0; number < count; number++) {
        uint8_t *sector = take_free_sector(cartridge);
        const size_t length = min_size(size - number * RECORD_CAPACITY, RECORD_CAPACITY);
        sector[RECORD_FLAGS] = (saved ? RECORD_IS_SAVED : 0) | (number + 1 == count ? RECORD_IS_LAST : 0);
        sector[RECORD_NUMBER] = (uint8_t)number;
        store_le16(sector + RECORD_LENGTH, (int)length);
        memcpy(sector + RECORD_NAME, name->text, CARTRIDGE_NAME_SIZE);
        memset(sector + RECORD_DATA, 0, RECORD_CAPACITY);
        if (length)
            memcpy(sector + RECORD_DATA, content + number * RECORD_CAPACITY, length);
        cartridge_seal_record(sector);
    }
    return cartridge->changed = true;
}

void cartridge_erase_file(Cartridge *cartridge, const CartridgeName *name)
{
    for (int place = 0; place < cartridge->sector_count; place++) {
        uint8_t *sector = cartridge_sector(cartridge, place);
        if (belongs_to(sector, name)) {
            memset(sector + RECORD_START, 0, RECORD_DATA - RECORD_START);
            cartridge->changed = true;
        }
    }
}

void cartridge_format(Cartridge *cartridge, const CartridgeName *name)
{
    for (int place = 0; place < cartridge->sector_count; place++) {
        uint8_t *sector = cartridge_sector(cartridge, place);
        memset(sector, 0, CARTRIDGE_SECTOR_SIZE);
        sector[SECTOR_FLAG] = IS_HEADER;
        sector[SECTOR_NUMBER] = low_byte(cartridge->sector_count - place);
        memcpy(sector + SECTOR_CARTRIDGE_NAME, name->text, CARTRIDGE_NAME_SIZE);
        sector[SECTOR_CHECKSUM] = cartridge_checksum(sector, SECTOR_CHECKSUM);
    }
    cartridge->changed = true;
}

/* ---- Images ---- */

/* The byte after the sectors is the write-protect tab; some tools leave it out. Only after the most sectors that there
 * can be is more than that taken for padding, and not for a sector cut short. */
static int sectors_in(size_t size)
{
    const size_t count = size / CARTRIDGE_SECTOR_SIZE;
    const bool whole = count == CARTRIDGE_MOST_SECTORS || size % CARTRIDGE_SECTOR_SIZE <= 1;
    return whole && count >= FEWEST_SECTORS && count <= CARTRIDGE_MOST_SECTORS ? (int)count : 0;
}

bool cartridge_recognise(const JbFile *file)
{
    const size_t count = min_size(file->size / CARTRIDGE_SECTOR_SIZE, CARTRIDGE_MOST_SECTORS);
    size_t good = 0;
    for (size_t place = 0; place < count; place++)
        good += cartridge_header_is_good(file->data + place * CARTRIDGE_SECTOR_SIZE);
    return good >= FEWEST_SECTORS && good > count / 2;
}

static void measure(Cartridge *cartridge)
{
    const Bytes *image = &cartridge->image;
    cartridge->sector_count = sectors_in(image->size);
    const size_t tab = (size_t)cartridge->sector_count * CARTRIDGE_SECTOR_SIZE;
    cartridge->write_protected = tab < image->size && image->data[tab];
}

bool cartridge_load(Cartridge *cartridge, const JbFile *file, JbError *error)
{
    *cartridge = (Cartridge){0};
    if (file->size && !sectors_in(file->size))
        return error_in_file(
            error, file,
            "truncated, or not a cartridge: an MDR file is up to %d sectors of %d bytes, and this has %zu bytes",
            CARTRIDGE_MOST_SECTORS, CARTRIDGE_SECTOR_SIZE, file->size);
    if (file->size)
        bytes_append(&cartridge->image, file->data, file->size);
    else
        bytes_extend(&cartridge->image, CARTRIDGE_MOST_SECTORS * CARTRIDGE_SECTOR_SIZE + 1);
    if (cartridge->image.failed)
        return error_set(error, "out of memory");
    measure(cartridge);
    if (file->size == 0) {
        const CartridgeName name = cartridge_name((const uint8_t *)"BLANK", strlen("BLANK"));
        cartridge_format(cartridge, &name);
        cartridge->changed = false;
    }
    return true;
}

void cartridge_free(Cartridge *cartridge)
{
    bytes_free(&cartridge->image);
    *cartridge = (Cartridge){0};
}

void cartridge_archive(Cartridge *cartridge, Archive *archive)
{
    archive_begin(archive, "CART");
    archive_bytes(archive, &cartridge->image);
    archive_bool(archive, &cartridge->changed);
    archive_range(archive, &cartridge->head, 0, CARTRIDGE_MOST_SECTORS - 1);
    archive_end(archive);
    measure(cartridge);
    archive_require(archive, cartridge->sector_count || cartridge->image.size == 0);
}
