/* Stands in for the listing reader until BASIC is there. */
#include "os/cpc/basic/listing.h"

bool cpc_basic_looks_like_listing(const JbFile *file)
{
    return file->size > 0 && file->data[0] >= '0' && file->data[0] <= '9';
}

bool cpc_basic_read_listing(const JbFile *file, int model, Bytes *program, JbError *error)
{
    (void)model;
    (void)program;
    return error_in_file(error, file, "BASIC is not there yet");
}
