/* The file system's operations on an FCB. Each does a whole BDOS function at once, for the BDOS, the loader and the
 * command processor alike, and gives what the BDOS returns in HL. */
#ifndef OS_PCW_FILES_FILES_H
#define OS_PCW_FILES_FILES_H

#include "os/pcw/files/volume.h"

/* An FCB begins like a directory entry. */
enum {
    FCB_DRIVE = 0, /* 0 for the current one, 1 for A: */
    FCB_DISC_SWAPS = CPM_ENTRY_LAST_BYTES,
    FCB_SECOND_NAME = 17,
    FCB_PASSWORD = 16, /* as BDOS 152 leaves it */
    FCB_STAMPS = 24,
    FCB_RECORD = 32,
    FCB_RANDOM_RECORD = 33,
    FCB_SIZE = 36,
};

/* The bytes whose bit 7 is an attribute. F5 to F8 only pass between a program and the BDOS. */
enum {
    FCB_F5 = 5,
    FCB_F6 = 6,
    FCB_WRITE_FORBIDDEN = 7,
    FCB_BORROWED_FROM_USER_0 = 8,
    FCB_READ_ONLY = CPM_ENTRY_NAME + CPM_READ_ONLY_BYTE,
    FCB_SYSTEM = CPM_ENTRY_NAME + CPM_SYSTEM_BYTE,
    FCB_ARCHIVED = CPM_ENTRY_NAME + CPM_ARCHIVED_BYTE,
    FCB_UNCHANGED = CPM_ENTRY_MODULE,
};

typedef enum FileResult {
    FILE_DONE = 0,
    FILE_END = 1, /* for a write, the directory is full */
    FILE_DISC_FULL = 2,
    FILE_CANNOT_CLOSE = 3,
    FILE_NO_EXTENT = 4,
    FILE_DIRECTORY_FULL = 5,
    FILE_OUT_OF_RANGE = 6,
    FILE_MEDIA_CHANGED = 10,
    FILE_NOT_FOUND = 0x00FF,
    /* The errors that the BDOS may report itself. */
    FILE_DISC_FAULT = 0x01FF,
    FILE_READ_ONLY_DISC = 0x02FF,
    FILE_READ_ONLY = 0x03FF,
    FILE_INVALID_DRIVE = 0x04FF,
    FILE_WRONG_PASSWORD = 0x07FF,
    FILE_EXISTS = 0x08FF,
    FILE_WILDCARD = 0x09FF,
} FileResult;

static inline bool is_file_error(int result)
{
    return low_byte(result) == FILE_NOT_FOUND && high_byte(result) != 0;
}

/* What an operation is asked. */
typedef struct FileRequest {
    uint8_t fcb[FCB_SIZE];
    int user;
    int dma;     /* the address of the records, or of a password */
    int records; /* for reads and writes */
    int drive;   /* set by pcw_file_call, as is: */
    int cost;
} FileRequest;

typedef struct FileCall {
    Guest *guest;
    FileRequest *request;
    uint8_t *fcb;
    Volume volume;
} FileCall;

typedef int (*FileOperation)(FileCall *call);

/* Selects the FCB's drive and does an operation. The caller then asks pcw_files_must_wait. */
int pcw_file_call(Guest *guest, FileOperation operation, FileRequest *request);
/* The words for an error. */
const char *pcw_file_error_text(int result);

int pcw_file_open(FileCall *call);
int pcw_file_close(FileCall *call);
int pcw_file_make(FileCall *call);
int pcw_file_read(FileCall *call);
int pcw_file_write(FileCall *call);
int pcw_file_read_random(FileCall *call);
int pcw_file_write_random(FileCall *call);

int pcw_file_search_first(FileCall *call);
/* The FCB must name the drive of pcw_file_search_drive. */
int pcw_file_search_next(FileCall *call);
int pcw_file_search_drive(const Guest *guest);
int pcw_file_delete(FileCall *call);
int pcw_file_rename(FileCall *call);
int pcw_file_set_attributes(FileCall *call);
int pcw_file_size(FileCall *call);
int pcw_file_truncate(FileCall *call);

int pcw_file_set_label(FileCall *call);
int pcw_file_label_flags(FileCall *call);
int pcw_file_read_stamps(FileCall *call);
int pcw_file_set_password(FileCall *call);

static inline bool fcb_flag(const uint8_t *fcb, int byte)
{
    return fcb[byte] & CPM_ATTRIBUTE;
}

static inline void fcb_set_flag(uint8_t *fcb, int byte, bool on)
{
    fcb[byte] = low_byte(on ? fcb[byte] | CPM_ATTRIBUTE : fcb[byte] & ~CPM_ATTRIBUTE);
}

static inline int fcb_random_record(const uint8_t *fcb)
{
    return (int)load_le24(fcb + FCB_RANDOM_RECORD);
}

static inline void fcb_set_random_record(uint8_t *fcb, int record)
{
    store_le16(fcb + FCB_RANDOM_RECORD, record);
    fcb[FCB_RANDOM_RECORD + 2] = low_byte(record >> 16);
}

#endif
