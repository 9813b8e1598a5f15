/* The system variables, by the names that the manual gives them, and the bits of the flag bytes. */
#ifndef OS_ZX_VARIABLES_H
#define OS_ZX_VARIABLES_H

enum {
    ZX_DISPLAY = 0x4000,
    ZX_ATTRIBUTES = 0x5800,
    ZX_PRINTER_BUFFER = 0x5B00,
    ZX_BANKM = 0x5B5C, /* the 128K's copy of its paging port */

    ZX_KSTATE = 0x5C00, /* two sets of four bytes: key, frames until free, frames until repeat, code */
    ZX_LAST_K = 0x5C08,
    ZX_REPDEL = 0x5C09,
    ZX_REPPER = 0x5C0A,
    ZX_DEFADD = 0x5C0B, /* the parameters of the function being evaluated, or 0 */
    ZX_K_DATA = 0x5C0D,
    ZX_TVDATA = 0x5C0E, /* a control code and its first operand */
    ZX_STRMS = 0x5C10,  /* streams -3 to 15: 1 + the channel's offset from CHANS, or 0 */
    ZX_CHARS = 0x5C36,
    ZX_RASP = 0x5C38,
    ZX_PIP = 0x5C39,
    ZX_ERR_NR = 0x5C3A, /* the report's code less one; IY points here */
    ZX_FLAGS = 0x5C3B,
    ZX_TV_FLAG = 0x5C3C,
    ZX_ERR_SP = 0x5C3D,
    ZX_LIST_SP = 0x5C3F,
    ZX_MODE = 0x5C41,
    ZX_NEWPPC = 0x5C42,
    ZX_NSPPC = 0x5C44, /* the statement to jump to; bit 7 for no jump */
    ZX_PPC = 0x5C45,
    ZX_SUBPPC = 0x5C47,
    ZX_BORDCR = 0x5C48,
    ZX_E_PPC = 0x5C49,
    ZX_VARS = 0x5C4B, /* the first of fourteen pointers that move with the memory above them */
    ZX_DEST = 0x5C4D,
    ZX_CHANS = 0x5C4F,
    ZX_CURCHL = 0x5C51,
    ZX_PROG = 0x5C53,
    ZX_NXTLIN = 0x5C55,
    ZX_DATADD = 0x5C57,
    ZX_E_LINE = 0x5C59,
    ZX_K_CUR = 0x5C5B,
    ZX_CH_ADD = 0x5C5D,
    ZX_X_PTR = 0x5C5F,
    ZX_WORKSP = 0x5C61,
    ZX_STKBOT = 0x5C63,
    ZX_STKEND = 0x5C65, /* the last of them */
    ZX_BREG = 0x5C67,
    ZX_MEM = 0x5C68,
    ZX_FLAGS2 = 0x5C6A,
    ZX_DF_SZ = 0x5C6B,
    ZX_S_TOP = 0x5C6C,
    ZX_OLDPPC = 0x5C6E,
    ZX_OSPPC = 0x5C70,
    ZX_FLAGX = 0x5C71,
    ZX_STRLEN = 0x5C72,
    ZX_T_ADDR = 0x5C74,
    ZX_SEED = 0x5C76,
    ZX_FRAMES = 0x5C78,
    ZX_UDG = 0x5C7B,
    ZX_COORDS = 0x5C7D,
    ZX_P_POSN = 0x5C7F,
    ZX_PR_CC = 0x5C80,
    ZX_ECHO_E = 0x5C82,
    ZX_DF_CC = 0x5C84,
    ZX_DF_CCL = 0x5C86,
    ZX_S_POSN = 0x5C88, /* 33 - column, then 24 - row */
    ZX_S_POSNL = 0x5C8A,
    ZX_SCR_CT = 0x5C8C,
    ZX_ATTR_P = 0x5C8D,
    ZX_MASK_P = 0x5C8E,
    ZX_ATTR_T = 0x5C8F,
    ZX_MASK_T = 0x5C90,
    ZX_P_FLAG = 0x5C91,
    ZX_MEMBOT = 0x5C92,
    ZX_NMIADD = 0x5CB0,
    ZX_RAMTOP = 0x5CB2,
    ZX_P_RAMT = 0x5CB4,
    ZX_VARIABLES_END = 0x5CB6
};

enum { ZX_SCREEN_SIZE = ZX_PRINTER_BUFFER - ZX_DISPLAY };

/* What the colours and DF_SZ are at power on. */
enum { ZX_WHITE = 7, ZX_BLACK_ON_WHITE = 0x38, ZX_LOWER_ROWS = 2 };

enum {
    ZX_FLAGS_NO_SPACE = 0x01, /* before the next keyword */
    ZX_FLAGS_PRINTER = 0x02,
    ZX_FLAGS_LISTING_IN_L = 0x04, /* the mode that a cursor printed here would have: L, not K */
    ZX_FLAGS_L_MODE = 0x08,
    ZX_FLAGS_NEW_KEY = 0x20,
    ZX_FLAGS_NUMERIC = 0x40, /* the last result was a number */
    ZX_FLAGS_RUNNING = 0x80, /* not checking syntax */

    ZX_TV_LOWER_SCREEN = 0x01,
    ZX_TV_ECHO = 0x08, /* the line being edited must be shown again */
    ZX_TV_AUTO_LIST = 0x10,
    ZX_TV_CLEAR_LOWER = 0x20, /* at the next key */

    ZX_NSPPC_NO_JUMP = 0x80,

    ZX_FLAGS2_SCREEN_USED = 0x01,
    ZX_FLAGS2_PRINTER_USED = 0x02,
    ZX_FLAGS2_IN_QUOTES = 0x04,
    ZX_FLAGS2_CAPS_LOCK = 0x08,
    ZX_FLAGS2_CHANNEL_K = 0x10,

    ZX_FLAGX_WHOLE_STRING = 0x01, /* the variable being assigned is a simple string, to be replaced */
    ZX_FLAGX_NEW_VARIABLE = 0x02,
    ZX_FLAGX_INPUT = 0x20,
    ZX_FLAGX_INPUT_NUMERIC = 0x40,
    ZX_FLAGX_INPUT_LINE = 0x80
};

#endif
