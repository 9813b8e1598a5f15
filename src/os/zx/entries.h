/* The addresses at which the parts of the system, and Interface 1, enter each other. */
#ifndef OS_ZX_ENTRIES_H
#define OS_ZX_ENTRIES_H

enum {
    /* These are the original's. */
    ZX_RESET = 0x0000,
    ZX_ERROR = 0x0008,
    ZX_PRINT_A = 0x0010,
    ZX_INTERRUPT = 0x0038,
    ZX_ENABLE_AND_RETURN = 0x0051,
    ZX_RETURN = 0x0052,
    ZX_ERROR_IN_L = 0x0055,
    ZX_KEYWORD_TABLE = 0x0095,
    ZX_KEY_TABLE = 0x0205,
    ZX_KEY_SCAN = 0x028E,
    ZX_KEYBOARD = 0x02BF,
    ZX_BEEPER = 0x03B5,
    ZX_SAVE_BYTES = 0x04C2,
    ZX_SAVE_BLOCK = 0x04C6,
    ZX_LOAD_BYTES = 0x0556,
    ZX_FIND_LEADER = 0x056C,
    ZX_TAPE_MESSAGE_TABLE = 0x09A1,
    ZX_PRINT_OUT = 0x09F4,
    ZX_FETCH_POSITION = 0x0B03,
    ZX_PRINT_MESSAGE = 0x0C0A,
    ZX_CLS = 0x0D6B,
    ZX_CLEAR_LOWER_SCREEN = 0x0D6E,
    ZX_COPY = 0x0EAC,
    ZX_PRINT_BUFFER = 0x0ECD,
    ZX_EDITOR = 0x0F2C,
    ZX_EDITOR_KEY_TAKEN = 0x0F3B,
    ZX_ADD_CHARACTER = 0x0F81,
    ZX_EDITOR_ERROR = 0x107F,
    ZX_KEY_INPUT = 0x10A8,
    ZX_ECHO_LINE = 0x111D,
    ZX_ECHO_ERROR = 0x1167,
    ZX_NEW = 0x11B7,
    ZX_MAIN_LIST = 0x12A2,
    ZX_MAIN_NEW_LINE = 0x12A9,
    ZX_MAIN_EDIT = 0x12AC,
    ZX_MAIN_REPORT = 0x1303,
    ZX_END_OF_REPORT = 0x1349, /* where Interface 1 comes after printing a message of its own */
    ZX_REPORT_TABLE = 0x1391,
    ZX_NO_INPUT = 0x15C4,
    ZX_WAIT_KEY = 0x15D4,
    ZX_WAIT_FOR_INPUT = 0x15DE,
    ZX_INPUT_TRIED = 0x15E1,
    ZX_INPUT_ONCE = 0x15E6,
    ZX_CHANNEL_RETURN = 0x15FE, /* where a channel's routine returns; it gets DE just inside its word of the record */
    ZX_SELECT_STREAM = 0x1601,
    ZX_EMPTY_EDIT_LINE = 0x16B0,
    ZX_CLOSE_CHANNEL = 0x1708, /* A and the top of the stack give the place in STRMS, and BC what it holds */
    ZX_AUTO_LIST = 0x1795,
    ZX_PRINT_TEXT = 0x187D,
    ZX_CHECK_LINE = 0x1B17,
    ZX_ADVANCE_TO_STATEMENT = 0x1B28,
    ZX_STATEMENT = 0x1B29,
    ZX_NEXT_OPERAND = 0x1B52,
    ZX_STATEMENT_DONE = 0x1B76,
    ZX_JUMP_OR_GO_ON = 0x1B7D, /* with SP at ERR_SP */
    ZX_RUN_EDIT_LINE = 0x1B8A,
    ZX_NEXT_LINE = 0x1BB3,
    ZX_NEXT_STATEMENT = 0x1BF4, /* with SP at ERR_SP */
    ZX_EXPECT_TARGET = 0x1C1F,
    ZX_ASSIGN_VALUE = 0x1C56,
    ZX_ASSIGN_VALUE_OF_TYPE = 0x1C59,
    ZX_EXPECT_TWO_NUMBERS = 0x1C7A,
    ZX_EXPECT_NUMBER = 0x1C82,
    ZX_EXPECT_STRING = 0x1C8C,
    ZX_OPTIONAL_NUMBER = 0x1CDE,
    ZX_POP_WORD = 0x1E99,
    ZX_PAUSE = 0x1F3D,
    ZX_PRINT_STRING = 0x203C,
    ZX_EVALUATE = 0x24FB,
    ZX_EVALUATOR_LITERALS = 0x2758, /* HL' while BASIC has called machine code */
    ZX_POP_REGISTERS = 0x2BF1,
    ZX_STACK_BC = 0x2D2B,
    ZX_PRINT_NUMBER = 0x2DE3,
    ZX_NEXT_LITERAL = 0x3365,
    ZX_COPY_AND_RETURN = 0x33C3, /* LDIR and RET, for loaders that copy over themselves */
    ZX_SPARE_AREA = 0x386E,
    ZX_FONT = 0x3D00,

    /* An RST 8 and a code for each report, where the original has only data. */
    ZX_RAISERS = 0x1A48,

    /* Resume points of our own lie under the font, where no snapshot from an original can point. Each file numbers
     * its own: 3D00 screen output, 3D10 printer, 3D20 beeper, 3D30 key input, 3D40 channels, 3D50 messages,
     * 3D60 calculator, 3D80 evaluator, 3D90 subscripts, 3DA0 user functions, 3DB0 assignment, 3DC0 statements,
     * 3DD0 flow, 3DE0 data, 3E00 PRINT, 3E20 INPUT, 3E40 editor, 3E60 lister, 3E80 prompt, 3E90 start, 3EA0 tape files,
     * 3EB0 tape commands, 3EC0 curves, 3ED0 commands, 3EE0 copies of the loader, 3F00 the table of literals. */
    ZX_PAYMENT_POINT = 0x3FFF
};

#endif
