/* Whole files on a disc image, reached without a machine: for the tools, and for choosing what to start. */
#ifndef MEDIA_CPM_VOLUME_H
#define MEDIA_CPM_VOLUME_H

#include "media/cpm_directory.h"

typedef struct CpmFile {
    int user;
    uint8_t name[CPM_NAME_SIZE]; /* without attributes */
    bool read_only, system;
    int records;
    int blocks;
    int last_bytes; /* see CPM_ENTRY_LAST_BYTES */
} CpmFile;

typedef struct CpmVolume {
    Disc *disc; /* only cpm_volume_write and cpm_volume_remove change it */
    DiscFormat format;
    CpmParameters parameters;
    Bytes directory;
    CpmFile *files; /* by user, then by name; they move when the volume changes */
    int file_count;
    int free_blocks;
} CpmVolume;

/* Reads the directory. `format` is NULL to detect it. Errors here give the cause alone, without the image's name. On
 * failure there is nothing to close. */
bool cpm_volume_open(CpmVolume *volume, Disc *disc, const DiscFormat *format, JbError *error);
void cpm_volume_close(CpmVolume *volume);

/* The first file that matches, or NULL. */
const CpmFile *cpm_volume_find(const CpmVolume *volume, int user, const uint8_t pattern[CPM_NAME_SIZE]);
/* Appends up to `limit` of a file's records. */
bool cpm_volume_read(const CpmVolume *volume, const CpmFile *file, int limit, Bytes *content, JbError *error);
/* Whether some of what that gives is from a sector that a drive would fail to read. */
bool cpm_volume_has_faulty_sector(const CpmVolume *volume, const CpmFile *file);
/* Creates or replaces a file, with the attributes in its name; its last record is filled up with CPM_END_OF_TEXT. If
 * there is no room, nothing changes. */
bool cpm_volume_write(CpmVolume *volume, int user, const uint8_t name[CPM_NAME_SIZE], const uint8_t *data, size_t size,
                      JbError *error);
bool cpm_volume_remove(CpmVolume *volume, const CpmFile *file, JbError *error);

#endif
