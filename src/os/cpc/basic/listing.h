/* BASIC programs as host text. `model` is the column of the call table, since 1.0 knows fewer keywords. */
#ifndef OS_CPC_BASIC_LISTING_H
#define OS_CPC_BASIC_LISTING_H

#include "base/bytes.h"

/* Whether a file is text whose first line starts with a line number. */
bool cpc_basic_looks_like_listing(const JbFile *file);

/* Appends the program that typing a listing would give, as it lies in memory, with the two zeros that end it. Lines may
 * come in any order, and replace or delete earlier ones. One that cannot be entered is named by file and line. */
bool cpc_basic_read_listing(const JbFile *file, int model, Bytes *program, JbError *error);

/* Appends a tokenised program's listing as UTF-8. The file may have an AMSDOS header, and then be protected. */
bool cpc_basic_list_file(const JbFile *file, Bytes *text, JbError *error);

/* Whether a file with no header is a whole tokenised program. */
bool cpc_basic_looks_like_program(const JbFile *file);

#endif
