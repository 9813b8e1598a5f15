/* Arguments and results, decoded for people. */
#ifndef INSPECT_VALUES_H
#define INSPECT_VALUES_H

#include "inspect/contract.h"
#include "inspect/symbols.h"

JbValue value_decode(const Guest *guest, const Symbols *symbols, const Parameter *parameter);

enum { FCB_NAME_SIZE = 16 };

/* The file that a CP/M file control block names, as "B:NAME.EXT". */
void value_fcb_name(const Guest *guest, int address, char name[FCB_NAME_SIZE]);

#endif
