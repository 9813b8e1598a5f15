/* Arguments and results, decoded for people. */
#ifndef INSPECT_VALUES_H
#define INSPECT_VALUES_H

#include "inspect/inspector.h"

JbValue value_decode(const Inspector *inspector, const Parameter *parameter);

/* An argument that lies after the call, not in a register. Frees `text`. */
JbValue value_inline(const char *name, int number, Bytes *text);

/* For Conventions. */
double cpc_value_real(const Guest *guest, int address);
double zx_value_real(const Guest *guest, int address);
bool cpc_value_inline(const Guest *guest, const Entry *entry, JbValue *value);
bool zx_value_inline(const Guest *guest, const Entry *entry, JbValue *value);

enum { FCB_NAME_SIZE = 16 };

/* The file that a CP/M file control block names, as "B:NAME.EXT". */
void value_fcb_name(const Guest *guest, int address, char name[FCB_NAME_SIZE]);

#endif
