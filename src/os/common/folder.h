/* A host folder seen as a CP/M drive: which 8.3 name stands for which host file.
 *
 * A host name that is a good 8.3 name in some letter case is that name. Any other is cut down, with '-' for each
 * character that is not allowed: "My long story.text" is MY-LONG-.TEX. Where that is taken, the stem ends in ~1, ~2
 * and so on, in byte order of the host names. Names that begin with a dot are left out. */
#ifndef OS_COMMON_FOLDER_H
#define OS_COMMON_FOLDER_H

#include "media/cpm_directory.h"

enum { FOLDER_NAME_SIZE = 256, FOLDER_FILE_LIMIT = 32768, FOLDER_SIZE_LIMIT = 32 << 20 };

typedef struct FolderFile {
    uint8_t name[CPM_NAME_SIZE];
    char host_name[FOLDER_NAME_SIZE];
    size_t size;
    int64_t modified;
} FolderFile;

typedef struct FolderListing {
    FolderFile *files; /* in order of their 8.3 names */
    int count;
} FolderListing;

/* Lists the first FOLDER_FILE_LIMIT files. On failure the listing is empty. */
bool folder_list(const JbFolder *folder, FolderListing *listing);
void folder_listing_free(FolderListing *listing);

/* The 8.3 name for a host name, were it alone in its folder. */
void folder_short_name(const char *host_name, uint8_t name[CPM_NAME_SIZE]);

/* Finds the first file that matches. Attributes are ignored. */
bool folder_find(const JbFolder *folder, const uint8_t pattern[CPM_NAME_SIZE], FolderFile *file);
/* The name in lower case. Fails, leaving it empty, if it is no good name. */
bool folder_spell_name(const uint8_t name[CPM_NAME_SIZE], char host_name[FOLDER_NAME_SIZE]);
/* The host name to write a file under: that of the file which has this name now, else that spelling. */
bool folder_host_name(const JbFolder *folder, const uint8_t name[CPM_NAME_SIZE], char host_name[FOLDER_NAME_SIZE]);
/* Appends a whole file. Fails above FOLDER_SIZE_LIMIT. */
bool folder_read_file(const JbFolder *folder, const FolderFile *file, Bytes *content);
bool folder_read_named(const JbFolder *folder, const char *host_name, size_t size, Bytes *content);

#endif
