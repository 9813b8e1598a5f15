/* Finding variables, and the parts of them that subscripts and slices name. */
#ifndef OS_ZX_BASIC_NAMES_H
#define OS_ZX_BASIC_NAMES_H

#include "os/zx/basic/program.h"
#include "os/zx/basic/scanner.h"

enum { ZX_SLICE = 0x3D90, ZX_NOT_FOUND = -1 };

typedef struct ZxName {
    int text; /* where it is written */
    int key;  /* the first byte of such a variable, without bit 7 */
    /* Of the variable's last letter, or ZX_NOT_FOUND, as it always is while syntax is checked. For a parameter of the
     * function being evaluated, of the byte before its value. */
    int address;
    bool is_parameter;
} ZxName;

static inline bool zx_names_string(ZxName name)
{
    return (name.key & VARIABLE_KIND) == VARIABLE_STRING;
}

static inline bool zx_names_simple_number(ZxName name)
{
    return (name.key & 0x20) != 0;
}

/* ---- assignment.c ---- */

/* Reads the name at CH_ADD, sets the result's type, and looks the variable up. No name raises report C. */
ZxName zx_scan_name(Guest *guest);

/* Gives the value on the calculator stack to the target in DEST, STRLEN and FLAGX. Returns the address of a number. */
int zx_assign(Guest *guest);

/* Makes a simple number, or any variable that does not exist yet, the target. */
void zx_aim_at(Guest *guest, ZxName name);

/* ---- subscripts.c ---- */

/* Reads any subscripts after the name of a string or an array, and returns to the address on the stack: with a string
 * on the calculator stack, or with HL at the byte before a number. Slices may still follow; ZX_SLICE, called with
 * CH_ADD at the bracket, cuts the string on the calculator stack. */
Step zx_read_subscripts(Guest *guest, ZxName name);

Step zx_dim_statement(Guest *guest);

#endif
