/* Putting disc images into a drive, and taking them out. */
#include "machines/disc_bay.h"

static bool insert(void *device, const JbFile *file, JbError *error)
{
    Disc disc;
    if (!disc_load(&disc, file, error))
        return false;
    drive_insert(device, &disc);
    return true;
}

static void eject(void *device)
{
    drive_insert(device, NULL);
}

static JbMediaStatus status(const void *device)
{
    const Drive *drive = device;
    return (JbMediaStatus){
        .fitted = true, .loaded = disc_present(&drive->disc), .changed = drive->disc.changed, .active = drive->motor};
}

static bool save(const void *device, Bytes *image, JbError *error)
{
    const Disc *disc = &((const Drive *)device)->disc;
    if (!disc_present(disc))
        return error_set(error, "there is no disc in the drive");
    bytes_append(image, disc->image.data, disc->image.size);
    return true;
}

static void mark_saved(void *device)
{
    ((Drive *)device)->disc.changed = false;
}

const BayKind disc_bay = {insert, eject, status, save, mark_saved};
