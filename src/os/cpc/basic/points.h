/* The points at which the interpreter goes on, each with its action; interpreter.h says how they are used. They lie on
 * the guest's stack, and so in saved states: a number never changes and is never reused. */
#ifndef OS_CPC_BASIC_POINTS_H
#define OS_CPC_BASIC_POINTS_H

/* clang-format off */
#define BASIC_POINTS(ROW) \
    /* adoption.c */ \
    ROW(0x25F, AT_TAKEN_OVER,          basic_taken_over) \
    /* arguments.c */ \
    ROW(0x100, AT_ARGUMENT,            basic_argument) \
    ROW(0x101, AT_STREAM_CHOSEN,       basic_stream_chosen) \
    /* arrays.c */ \
    ROW(0x110, AT_SUBSCRIPT,           basic_subscript) \
    ROW(0x111, AT_DIMENSIONED,         basic_dimensioned) \
    ROW(0x112, AT_ERASED,              basic_erased) \
    /* control.c */ \
    ROW(0x120, AT_IF_CONDITION,        basic_if_condition) \
    /* data.c */ \
    ROW(0x130, AT_READ,                basic_read) \
    ROW(0x131, AT_READ_TARGET,         basic_read_target) \
    /* editing.c */ \
    ROW(0x140, AT_LIST_RANGE,          basic_list_range) \
    ROW(0x141, AT_SHOW_TEXT,           basic_show_text) \
    ROW(0x142, AT_SHOW_MORE,           basic_show_more) \
    ROW(0x143, AT_LIST_NEXT_LINE,      basic_list_next_line) \
    ROW(0x144, AT_ESCAPE_TESTED,       basic_escape_tested) \
    ROW(0x145, AT_LIST_KEY,            basic_list_key) \
    ROW(0x146, AT_LIST_PAUSED,         basic_list_paused) \
    ROW(0x147, AT_FIND_UNDEFINED,      basic_find_undefined) \
    /* errors.c */ \
    ROW(0x150, AT_EDIT_ERROR_LINE,     basic_edit_error_line) \
    ROW(0x151, AT_RAISE_ERROR,         basic_raise_error) \
    /* events.c */ \
    ROW(0x160, AT_RESET_EVENTS,        basic_reset_events) \
    ROW(0x161, AT_EVENTS_STOPPED,      basic_events_stopped) \
    ROW(0x162, AT_TIMER_STOPPED,       basic_timer_stopped) \
    ROW(0x163, AT_EVENT_TAKEN,         basic_event_taken) \
    ROW(0x164, AT_KEY_DISCARDED,       basic_key_discarded) \
    ROW(0x165, AT_PAUSE_OVER,          basic_pause_over) \
    ROW(0x166, AT_PAUSE_FOR_KEY,       basic_pause_for_key) \
    ROW(0x167, AT_PAUSE_KEY,           basic_pause_key) \
    ROW(0x168, AT_RETURN_CARRY,        basic_return_carry) \
    ROW(0x169, AT_RETURN_NO_CARRY,     basic_return_no_carry) \
    /* expression.c */ \
    ROW(0x170, AT_ELEMENT_OPERAND,     basic_element_operand) \
    ROW(0x171, AT_ADDRESS_OPERAND,     basic_address_operand) \
    ROW(0x172, AT_OPERAND,             basic_operand) \
    ROW(0x173, AT_CLOSING_BRACKET,     basic_closing_bracket) \
    ROW(0x174, AT_OPERATOR,            basic_operator) \
    ROW(0x175, AT_GIVE_A,              basic_give_a) \
    ROW(0x176, AT_GIVE_DE,             basic_give_de) \
    ROW(0x177, AT_GIVE_HL,             basic_give_hl) \
    ROW(0x178, AT_GIVE_CHARACTER,      basic_give_character) \
    /* files.c */ \
    ROW(0x180, AT_INPUT_OPENED,        basic_input_opened) \
    ROW(0x181, AT_OUTPUT_OPENED,       basic_output_opened) \
    ROW(0x182, AT_CATALOGUE,           basic_catalogue) \
    ROW(0x183, AT_CATALOGUED,          basic_catalogued) \
    ROW(0x184, AT_CLOSE_INPUT,         basic_close_input) \
    ROW(0x185, AT_CLOSE_OUTPUT,        basic_close_output) \
    ROW(0x186, AT_OUTPUT_CLOSED,       basic_output_closed) \
    ROW(0x187, AT_CLOSE_FILES,         basic_close_files) \
    ROW(0x188, AT_ABANDON_FILES,       basic_abandon_files) \
    ROW(0x189, AT_EOF_TESTED,          basic_eof_tested) \
    ROW(0x18A, AT_READ_FIELD,          basic_read_field) \
    ROW(0x18B, AT_FIELD_CHARACTER,     basic_field_character) \
    ROW(0x18C, AT_FIELD_ENDED,         basic_field_ended) \
    /* input.c */ \
    ROW(0x1A0, AT_ASK_FOR_INPUT,       basic_ask_for_input) \
    ROW(0x1A1, AT_INPUT_TYPED,         basic_input_typed) \
    ROW(0x1A2, AT_NEXT_INPUT,          basic_next_input) \
    ROW(0x1A3, AT_TYPED_TARGET,        basic_typed_target) \
    ROW(0x1A4, AT_FILE_TARGET,         basic_file_target) \
    ROW(0x1A5, AT_FIELD_READ,          basic_field_read) \
    /* interpreter.c */ \
    ROW(0x1B0, AT_STACKED_CALL,        basic_stacked_call) \
    ROW(0x1B1, AT_STATEMENT,           basic_statement) \
    ROW(0x1B2, AT_STATEMENT_END,       basic_statement_end) \
    /* keyboard.c */ \
    ROW(0x1C0, AT_KEY_TESTED,          basic_key_tested) \
    ROW(0x1C1, AT_KEY_READ,            basic_key_read) \
    ROW(0x1C2, AT_SECOND_JOYSTICK,     basic_second_joystick) \
    ROW(0x1C3, AT_EXPANSION_SET,       basic_expansion_set) \
    /* loading.c */ \
    ROW(0x1D0, AT_BINARY_READ,         basic_binary_read) \
    ROW(0x1D1, AT_LOAD_OPENED,         basic_load_opened) \
    ROW(0x1D2, AT_PROGRAM_READ,        basic_program_read) \
    ROW(0x1D3, AT_PROGRAM_LOADED,      basic_program_loaded) \
    ROW(0x1D4, AT_LOAD_TEXT_LINE,      basic_load_text_line) \
    ROW(0x1D5, AT_TEXT_LINE_READ,      basic_text_line_read) \
    ROW(0x1D6, AT_MERGE_LINE,          basic_merge_line) \
    ROW(0x1D7, AT_MERGE_BYTE,          basic_merge_byte) \
    ROW(0x1D8, AT_SAVE_OPENED,         basic_save_opened) \
    ROW(0x1D9, AT_SAVED,               basic_saved) \
    /* loops.c */ \
    ROW(0x1E0, AT_NEXT,                basic_next) \
    ROW(0x1E1, AT_WHILE_CONDITION,     basic_while_condition) \
    /* machine_code.c */ \
    ROW(0x1F0, AT_TEST_PORT,           basic_test_port) \
    ROW(0x1F1, AT_PARAMETER,           basic_parameter) \
    ROW(0x1F2, AT_RSX,                 basic_rsx) \
    ROW(0x1F3, AT_RSX_FOUND,           basic_rsx_found) \
    /* maths_functions.c */ \
    ROW(0x200, AT_RANDOM_NUMBER,       basic_random_number) \
    ROW(0x201, AT_ASK_FOR_SEED,        basic_ask_for_seed) \
    ROW(0x202, AT_SEED_TYPED,          basic_seed_typed) \
    ROW(0x203, AT_TIME_READ,           basic_time_read) \
    /* memory.c */ \
    ROW(0x210, AT_MEMORY_CHECK,        basic_memory_check) \
    ROW(0x211, AT_MATRIX_FOUND,        basic_matrix_found) \
    ROW(0x212, AT_REPLACE_SYMBOLS,     basic_replace_symbols) \
    /* output.c */ \
    ROW(0x220, AT_SELECT_STREAM,       basic_select_stream) \
    ROW(0x221, AT_TAKE_OVER_SCREEN,    basic_take_over_screen) \
    ROW(0x222, AT_NEW_LINE,            basic_new_line) \
    ROW(0x223, AT_WRITE_TEXT,          basic_write_text) \
    ROW(0x224, AT_WRITE_MORE,          basic_write_more) \
    ROW(0x225, AT_WRITE_SPACES,        basic_write_spaces) \
    ROW(0x226, AT_MORE_SPACES,         basic_more_spaces) \
    ROW(0x227, AT_SEND_CHARACTER,      basic_send_character) \
    ROW(0x228, AT_CHARACTER_SENT,      basic_character_sent) \
    ROW(0x229, AT_PRINTER_BUSY,        basic_printer_busy) \
    ROW(0x22A, AT_MEASURE,             basic_measure) \
    ROW(0x22B, AT_WINDOW_MEASURED,     basic_window_measured) \
    ROW(0x22C, AT_CURSOR_MEASURED,     basic_cursor_measured) \
    ROW(0x22D, AT_CURSOR_VALIDATED,    basic_cursor_validated) \
    ROW(0x22E, AT_MAKE_ROOM,           basic_make_room) \
    ROW(0x22F, AT_ROOM_MEASURED,       basic_room_measured) \
    /* print.c */ \
    ROW(0x240, AT_PRINT,               basic_print) \
    ROW(0x241, AT_PRINT_ITEM,          basic_print_item) \
    ROW(0x242, AT_PRINT_VALUE,         basic_print_value) \
    ROW(0x243, AT_NEXT_ZONE,           basic_next_zone) \
    ROW(0x244, AT_SPC_MEASURED,        basic_spc_measured) \
    ROW(0x245, AT_TAB_MEASURED,        basic_tab_measured) \
    ROW(0x246, AT_USING_FORMAT,        basic_using_format) \
    ROW(0x247, AT_USING_FIELD,         basic_using_field) \
    ROW(0x248, AT_USING_TAIL,          basic_using_tail) \
    ROW(0x249, AT_WRITE_VALUE,         basic_write_value) \
    ROW(0x24A, AT_POSITION_MEASURED,   basic_position_measured) \
    /* prompt.c */ \
    ROW(0x250, AT_START,               basic_start) \
    ROW(0x251, AT_ROMS_STARTED,        basic_roms_started) \
    ROW(0x252, AT_READY,               basic_ready) \
    ROW(0x253, AT_NEXT_COMMAND,        basic_next_command) \
    ROW(0x254, AT_READ_COMMAND,        basic_read_command) \
    ROW(0x255, AT_COMMAND_EDITED,      basic_command_edited) \
    ROW(0x256, AT_COMMAND_ENTERED,     basic_command_entered) \
    /* screen.c */ \
    ROW(0x260, AT_CHARACTER_COPIED,    basic_character_copied) \
    /* sound.c */ \
    ROW(0x270, AT_QUEUE_SOUND,         basic_queue_sound) \
    ROW(0x271, AT_SOUND_OFFERED,       basic_sound_offered) \
    /* string_functions.c */ \
    ROW(0x280, AT_MID_TARGET,          basic_mid_target) \
    /* user_functions.c */ \
    ROW(0x290, AT_FUNCTION_ARGUMENT,   basic_function_argument) \
    ROW(0x291, AT_FUNCTION_RESULT,     basic_function_result) \
    /* variables.c */ \
    ROW(0x2A0, AT_LET_TARGET,          basic_let_target) \
    ROW(0x2A1, AT_LET_VALUE,           basic_let_value)
/* clang-format on */

/* Below the first point are the operators that wait on the stack; far above the last are addresses. */
#define POINT_NUMBER(number, name, action) name = (number),
typedef enum Point { FIRST_POINT = 0x100, BASIC_POINTS(POINT_NUMBER) LAST_ADDRESS = 0xFFFF } Point;

typedef struct Basic Basic;
typedef Point (*Action)(Basic *basic);

#define POINT_ACTION(number, name, action) Point action(Basic *basic);
BASIC_POINTS(POINT_ACTION)

#endif
