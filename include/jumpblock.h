/* Jumpblock: the Amstrad CPC, ZX Spectrum and Amstrad PCW with their operating systems rewritten in C.
 *
 * The library does no I/O and has no global state. Machines are independent; use each from one thread at a time.
 * The same calls in the same order give the same results on every host.
 *
 * Conventions: text is UTF-8. A struct of options is valid when zeroed. A function that takes a JbError returns false
 * or NULL on failure and leaves the machine as it was; the JbError may be NULL. Input is copied unless stated.
 * Later releases add fields and enumerators only at the end, so initialise structs by name.
 *
 * The least that runs a file is jb_create, jb_start, jb_run and jb_destroy. All from "System calls" on is for tools. */
#ifndef JUMPBLOCK_H
#define JUMPBLOCK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

#define JB_VERSION "0.1.0"

/* ---- Data ---- */

/* Why something failed: one line that names the file, if there is one, and the cause. */
typedef struct JbError {
    char message[512];
} JbError;

/* A file's content, lent for the length of a call. The name is for messages and its extension; it is never opened. */
typedef struct JbFile {
    const char *name;
    const uint8_t *data;
    size_t size;
} JbFile;

/* Bytes that the library hands over. Text is followed by a NUL that `size` does not count. */
typedef struct JbBuffer {
    uint8_t *data;
    size_t size;
} JbBuffer;

/* Frees a buffer and empties it. */
void jb_buffer_free(JbBuffer *buffer);

/* Converts a text file in any usual encoding and line ending to UTF-8 with LF. */
bool jb_decode_text(const JbFile *file, JbBuffer *text, JbError *error);

/* ---- Machines ---- */

/* The computers that can be emulated. */
typedef enum JbModel {
    JB_MODEL_ANY, /* no preference; jb_create makes a CPC 6128 */
    JB_CPC464,
    JB_CPC664,
    JB_CPC6128,
    JB_ZX48,
    JB_ZX128,
    JB_PCW8256,
    JB_PCW8512,
    JB_MODEL_COUNT
} JbModel;

/* "cpc6128" and the like; NULL for JB_MODEL_ANY. */
const char *jb_model_name(JbModel model);
/* The reverse, in any letter case; JB_MODEL_ANY for an unknown name. */
JbModel jb_model_by_name(const char *name);

/* What a machine tells its host, from inside jb_run. Any may be NULL. Of the library, they may call only jb_stop and
 * functions that take a const machine. */
typedef struct JbHooks {
    void *user;
    /* The program's own screen text, with no control code but '\n'. */
    void (*text)(void *user, const char *text);
    /* All screen output of a PCW, as ANSI terminal text. Lines simply flow, but while a program moves the cursor about
     * a copy of the screen comes instead, between calls with just JB_WHOLE_SCREEN_BEGINS and JB_WHOLE_SCREEN_ENDS. */
    void (*terminal)(void *user, const char *text, bool at_prompt);
    /* A byte sent to the printer. A Spectrum has printers only if this is given; the ZX Printer's dots come as text. */
    void (*printer)(void *user, uint8_t byte);
    /* A write to a port chosen with jb_watch_port. */
    void (*port)(void *user, uint16_t port, uint8_t value);
    /* The system waits for a key and has none. Returns a Unicode character, JB_INPUT_NONE or JB_INPUT_END. It may block
     * only if `waiting`; otherwise the program is merely polling. `at_prompt` tells the system's prompt from a program.
     */
    int32_t (*input)(void *user, bool waiting, bool at_prompt);
    /* A remark for the user, such as which file on a disc was started and why. */
    void (*note)(void *user, const char *message);
    /* The other end of an Interface 1's RS232 line. It is ready to receive if `serial_out` is given. `serial_in`
     * returns the next byte, or JB_INPUT_NONE; it is asked only while a program listens, and may block. */
    void (*serial_out)(void *user, uint8_t byte);
    int32_t (*serial_in)(void *user);
} JbHooks;

enum { JB_INPUT_NONE = -1, JB_INPUT_END = -2 };

/* These also switch a terminal's wrapping off and on. */
#define JB_WHOLE_SCREEN_BEGINS "\033[?7l"
#define JB_WHOLE_SCREEN_ENDS "\033[?7h"

/* A flat host folder, as the first drive. Names have no path separator; those that the guest makes up are 8.3. */
typedef struct JbFolder {
    void *user;
    /* Calls `found` for each regular file, in byte order of the names. `modified` is in seconds since 1970. */
    bool (*list)(void *user, void (*found)(void *context, const char *name, size_t size, int64_t modified),
                 void *context);
    /* Reads up to `size` bytes at `offset`. Returns how many, or -1 on failure. */
    long (*read)(void *user, const char *name, size_t offset, uint8_t *data, size_t size);
    /* Creates or replaces a whole file. */
    bool (*write)(void *user, const char *name, const uint8_t *data, size_t size);
    bool (*remove)(void *user, const char *name);
    bool (*rename)(void *user, const char *from, const char *to);
} JbFolder;

/* The user's own ROM image. `slot` is "lower" or "0" to "31" on a CPC, "main" or "if1" on a Spectrum. */
typedef struct JbRom {
    const char *slot;
    JbFile file;
} JbRom;

/* What is fixed for a machine's life. */
typedef struct JbConfig {
    JbModel model;
    JbHooks hooks;
    const JbFolder *folder; /* copied; NULL for none */
    const JbRom *roms;
    size_t rom_count;
    int sample_rate;     /* of jb_sound, 8000 to 192000; 0 for no sound */
    bool crtc_type_0;    /* CPC: the video controller is of type 0, not 1 */
    bool ram_expansion;  /* CPC: 512K more */
    bool disc_interface; /* CPC 464: AMSDOS and its drives. A folder, or starting a disc, implies it */
    bool interface1;     /* Spectrum: Interface 1. Starting a cartridge implies it */
} JbConfig;

/* A computer, with its media and tools. */
typedef struct JbMachine JbMachine;

/* A machine just switched on. */
JbMachine *jb_create(const JbConfig *config, JbError *error);
/* Frees a machine, or nothing if NULL. Changed media are lost: see jb_media_save. */
void jb_destroy(JbMachine *machine);
/* Never JB_MODEL_ANY. */
JbModel jb_model(const JbMachine *machine);
/* Switches off and on again. Media stay in; keys and commands not yet typed are dropped. */
void jb_reset(JbMachine *machine);

/* Moves a Spectrum with an Interface 1 to the network that `other` is on, until it is destroyed. The machines of a
 * network are no longer independent: run them from one thread, in turns of about a frame. */
bool jb_connect(JbMachine *machine, JbMachine *other, JbError *error);

/* What may change at any time. */
typedef enum JbSetting {
    JB_TURBO,        /* system calls and BASIC take next to no emulated time; off at first */
    JB_VIDEO,        /* the picture is drawn; on at first */
    JB_GREEN_SCREEN, /* a CPC has the green monitor; off at first */
    JB_FAST_TAPE,    /* the system's own tape routines load at once; on at first */
    JB_FROZEN,       /* the processor stands still while time passes, so that the picture catches up; off at first */
    JB_NO_SCROLL_PROMPT, /* a Spectrum does not ask "scroll?" unless keys are queued; off at first */
    JB_MUTE,             /* no sound is made, and what follows joins on to what came before; off at first */
    JB_SETTING_COUNT
} JbSetting;

/* Takes effect at once. Settings outlast a reset, and are no part of a state. */
void jb_set(JbMachine *machine, JbSetting setting, bool on);

/* ---- Files ---- */

/* What jb_start can start. Archives are for the host to open. */
typedef enum JbFileKind {
    JB_FILE_UNKNOWN,
    JB_FILE_LISTING,   /* BASIC as text */
    JB_FILE_PROGRAM,   /* with an AMSDOS header, or a CP/M .COM */
    JB_FILE_SCREEN,    /* a Spectrum's SCR */
    JB_FILE_DISC,      /* DSK or extended DSK */
    JB_FILE_TAPE,      /* CDT, TZX, TAP, CSW or WAV */
    JB_FILE_CARTRIDGE, /* a Microdrive's MDR */
    JB_FILE_SNAPSHOT,  /* either kind of SNA, Z80 or SZX */
    JB_FILE_STATE      /* from jb_state_save */
} JbFileKind;

/* Tells a file's kind by its content, then by its name. `model`, if not NULL, gets the model that it needs, or
 * JB_MODEL_ANY. A damaged file still has its kind, so that loading it gives the cause. */
JbFileKind jb_identify(const JbFile *file, JbModel *model);

/* What to start, and how. */
typedef struct JbStart {
    const JbFile *file;    /* NULL to give only a command */
    const char *command;   /* lines for the prompt; with a disc, tape or cartridge they replace the usual start */
    const char *arguments; /* the command tail of a CP/M program */
    bool raw;              /* the file is bare machine code: */
    uint16_t origin;       /* where it loads */
    uint16_t entry;        /* and where it is called */
} JbStart;

/* Arranges for a file to start as a person would start it, once the machine is at its prompt; a snapshot or state
 * takes effect at once. */
bool jb_start(JbMachine *machine, const JbStart *start, JbError *error);

/* Where media go. Microdrive N is JB_MICRODRIVE_1 + N - 1. */
typedef enum JbSlot { JB_DRIVE_A, JB_DRIVE_B, JB_TAPE, JB_MICRODRIVE_1, JB_SLOT_COUNT = JB_MICRODRIVE_1 + 8 } JbSlot;

typedef struct JbMediaStatus {
    bool fitted;     /* the machine has this slot */
    bool loaded;     /* something is in it */
    bool changed;    /* written to since it was inserted or marked saved */
    bool active;     /* its motor runs */
    double progress; /* a tape's position, from 0 to 1 */
} JbMediaStatus;

/* Puts an image in a slot, in place of what was there. An empty file is a blank tape. */
bool jb_media_insert(JbMachine *machine, JbSlot slot, const JbFile *file, JbError *error);
/* Empties a slot. Changes that were not saved are lost. */
void jb_media_eject(JbMachine *machine, JbSlot slot);
/* What a front end shows of a slot; all false for one that the machine lacks. */
JbMediaStatus jb_media_status(const JbMachine *machine, JbSlot slot);
/* The image as it is now, in the format that it came in. */
bool jb_media_save(const JbMachine *machine, JbSlot slot, JbBuffer *image, JbError *error);
/* Clears `changed`, once the image is safely stored. */
void jb_media_mark_saved(JbMachine *machine, JbSlot slot);

/* The whole machine with its media and ROM images, to resume exactly, in any later release and on any host. */
bool jb_state_save(JbMachine *machine, JbBuffer *state, JbError *error);
/* Resumes a state of the same model. */
bool jb_state_load(JbMachine *machine, const JbFile *state, JbError *error);
/* A snapshot for other emulators. `format` is "sna" or "sna1" to "sna3" on a CPC; "sna", "z80" or "szx" on a
 * Spectrum. */
bool jb_snapshot_save(JbMachine *machine, const char *format, JbBuffer *snapshot, JbError *error);

/* A tokenised BASIC program as text. `model` names the dialect; JB_MODEL_ANY leaves that to the file. */
bool jb_list_program(const JbFile *file, JbModel model, JbBuffer *text, JbError *error);

/* ---- The files on a disc, tape or cartridge, without a machine ---- */

/* What a file in an image holds. */
typedef enum JbItemType {
    JB_ITEM_ANY,   /* for jb_image_put: as the file's header, its name or `load` suggests */
    JB_ITEM_PLAIN, /* bytes with no header */
    JB_ITEM_TEXT,  /* for jb_image_put: host text, to be stored plain with the machine's line ends */
    JB_ITEM_BASIC, /* tokenised; jb_image_put takes a listing too */
    JB_ITEM_PROTECTED_BASIC,
    JB_ITEM_CODE,
    JB_ITEM_ARRAY
} JbItemType;

/* A file in an image. */
typedef struct JbItem {
    char name[80]; /* on a disc, "3:NAME.TYP" for a user other than 0 */
    JbItemType type;
    size_t size; /* without header or padding */
    bool has_load, has_entry;
    uint16_t load, entry; /* a Spectrum program's entry is its first line */
    bool read_only, hidden;
    bool damaged; /* part of it is missing or fails its checksum */
} JbItem;

/* An image's files. Their places in `items` are the indexes that jb_image_get and jb_image_remove take. */
typedef struct JbCatalogue {
    const char *format; /* "CPC data disc" and the like */
    const JbItem *items;
    size_t count;
    long free_bytes; /* -1 on a tape */
} JbCatalogue;

/* A disc, tape or cartridge, opened to work on its files. */
typedef struct JbImage JbImage;

/* An empty image, of the kind that the name's extension says: dsk, cdt, tap, tzx or mdr. `format` is a disc's: "data"
 * (also for NULL), "system", "ibm", "pcw180" or "pcw720". */
JbImage *jb_image_create(const char *name, const char *format, JbError *error);
/* Opens a copy of an image. `format` is a disc's, or NULL to detect it. */
JbImage *jb_image_open(const JbFile *file, const char *format, JbError *error);
/* Frees an image, or nothing if NULL. */
void jb_image_close(JbImage *image);
/* The catalogue is valid until the image changes. */
JbCatalogue jb_image_catalogue(const JbImage *image);
/* An item's content. `whole` keeps what describes it: an AMSDOS header in front, or a Spectrum's as a TAP file. */
bool jb_image_get(const JbImage *image, size_t index, bool whole, JbBuffer *content, JbError *error);
/* Adds a file, which may be whole in that sense; on a disc or cartridge it replaces one of the same name. The name,
 * type and addresses of `item`, where given, override the file's own. */
bool jb_image_put(JbImage *image, const JbFile *file, const JbItem *item, JbError *error);
/* Removes an item; those after it move up. */
bool jb_image_remove(JbImage *image, size_t index, JbError *error);
/* The image as it is now, in the format that it came in. */
bool jb_image_save(const JbImage *image, JbBuffer *file, JbError *error);
/* Makes an image of the kind that `name` suggests: those above, wav, csw, or img for a raw dump. Between discs, tapes
 * and cartridges it copies the files. From DSK to DSK, `format` may be "standard" or "extended". */
bool jb_image_convert(const JbFile *file, const char *name, const char *format, JbBuffer *converted, JbError *error);
/* Makes a DSK of a raw dump of a disc's sectors, or leaves `disc` empty if the file is none. `format` may be NULL if
 * the directory tells it. */
bool jb_disc_from_raw(const JbFile *file, const char *format, JbBuffer *disc, JbError *error);

/* ---- Running ---- */

/* Why a run came back. It can always be continued, but after a fault the processor stands still until it is reset,
 * given a new PC, or loaded with a state. */
typedef enum JbStop {
    JB_STOP_TIME,       /* the time asked for has passed */
    JB_STOP_PROMPT,     /* the system has come to its prompt and nothing is left to type; reported once each time */
    JB_STOP_NO_INPUT,   /* a program waits for a key after the input hook gave JB_INPUT_END; reported once */
    JB_STOP_REQUESTED,  /* by jb_stop */
    JB_STOP_BREAKPOINT, /* see jb_break */
    JB_STOP_BAD_INPUT,  /* what jb_start was given turned out to be unusable: see jb_stop_message */
    JB_STOP_FAULT       /* the guest entered ROM where nothing is implemented: see jb_stop_message */
} JbStop;

/* Runs for a length of emulated time. */
JbStop jb_run(JbMachine *machine, uint64_t microseconds);
/* Runs until the next picture is complete. */
JbStop jb_run_frame(JbMachine *machine);
/* From a hook: ends the run after the present instruction. */
void jb_stop(JbMachine *machine);
/* One line on the last JB_STOP_BAD_INPUT or JB_STOP_FAULT, valid until the machine next runs. */
const char *jb_stop_message(const JbMachine *machine);
/* Emulated microseconds since the machine was created. */
uint64_t jb_time(const JbMachine *machine);
/* Pictures per emulated second. */
double jb_frame_rate(const JbMachine *machine);
/* Whether the last command ended in an untrapped BASIC error or a CP/M failure code. */
bool jb_program_failed(const JbMachine *machine);
/* Sends writes to every port whose low byte is `port` to the port hook, and keeps them from the hardware. */
void jb_watch_port(JbMachine *machine, uint8_t port);

/* ---- Picture and sound ---- */

/* Pixels that the machine owns. */
typedef struct JbPicture {
    const uint32_t *pixels; /* 0x00RRGGBB, row after row; valid until the machine next runs */
    int width, height;      /* fixed for a model, border included */
    int line_repeat;        /* show each row this many times for pixels that are about square */
    double aspect;          /* width over height on the real monitor */
} JbPicture;

/* The last complete picture. */
JbPicture jb_picture(const JbMachine *machine);
/* A number that stays the same for as long as that picture's pixels do. */
uint32_t jb_picture_revision(const JbMachine *machine);
/* Takes up to `capacity` left-right pairs of the sound made so far, and returns how many. Half a second is kept. */
size_t jb_sound(JbMachine *machine, int16_t *samples, size_t capacity);
/* What a machine's own printer has put on paper, black on white; pages are numbered from 0. False if there is no such
 * page. The pixels are valid until the next call. The ZX Printer's roll is cut every 4096 rows. */
bool jb_printer_page(JbMachine *machine, int page, JbPicture *picture);
/* The screen as text: a line for each row, trailing blanks trimmed. */
bool jb_screen_text(JbMachine *machine, JbBuffer *text, JbError *error);

/* ---- Keyboard and joysticks ---- */

/* Keys are numbered from 0 to JB_KEY_COUNT - 1 by their place in the model's matrix. */
enum { JB_KEY_COUNT = 128, JB_CHORD_KEYS = 3 };

/* Keys held together, modifiers first. */
typedef struct JbChord {
    int count;
    uint8_t keys[JB_CHORD_KEYS];
} JbChord;

/* The name on a key, such as "A", "SHIFT" or "F7"; NULL where the model has none. */
const char *jb_key_name(const JbMachine *machine, int key);
/* The keys for a name, in any letter case. Every model knows ENTER, SPACE, ESC, DEL, CLR, SHIFT, CTRL, LEFT, RIGHT, UP
 * and DOWN. The count is 0 for an unknown name. */
JbChord jb_chord_by_name(const JbMachine *machine, const char *name);
/* The keys that give a Unicode character; the count is 0 if no one chord does. */
JbChord jb_chord_by_character(const JbMachine *machine, uint32_t character);
/* Presses or releases a key. */
void jb_key(JbMachine *machine, int key, bool down);
/* Queues text to go through the keyboard matrix: characters, "\n" or a line feed, {KEY NAME}, {SHIFT+KEY},
 * {WAIT seconds}, {HOLD KEY seconds}, and "{{" for a brace. Typing begins half a second after the program starts. */
bool jb_type(JbMachine *machine, const char *text, JbError *error);
/* Queues plain text to be typed quickly. Characters that the machine lacks are left out. */
void jb_paste(JbMachine *machine, const char *text);
/* Whether any queued text is left. */
bool jb_typing(const JbMachine *machine);
/* Drops it, and releases its keys. */
void jb_cancel_typing(JbMachine *machine);
/* False while the system would miss these keys, because it is still busy with earlier ones. A program that reads the
 * keyboard for itself may leave it so, so wait only a while. */
bool jb_key_welcome(const JbMachine *machine, JbChord chord);

enum { JB_UP = 1, JB_DOWN = 2, JB_LEFT = 4, JB_RIGHT = 8, JB_FIRE = 16, JB_FIRE2 = 32 };

/* Sets all the switches of a joystick. CPC: 0 and 1. Spectrum: 0 is Kempston, 1 and 2 are Sinclair's. */
void jb_joystick(JbMachine *machine, int joystick, unsigned switches);

/* ---- Processor and memory ---- */

/* The Z80's registers. `im` is the interrupt mode, 0 to 2. */
typedef struct JbRegisters {
    uint16_t af, bc, de, hl, ix, iy, sp, pc;
    uint16_t af_alt, bc_alt, de_alt, hl_alt;
    uint8_t i, r, im;
    bool iff1, iff2;
} JbRegisters;

/* The registers between two instructions. */
JbRegisters jb_registers(const JbMachine *machine);
/* A new PC also ends a HALT or a fault, and abandons a system call in progress. */
void jb_set_registers(JbMachine *machine, const JbRegisters *registers);
/* A byte of RAM as now paged, looking through a CPC's ROMs. */
uint8_t jb_peek(const JbMachine *machine, uint16_t address);
/* Writes a byte as the processor would, but in no time. */
void jb_poke(JbMachine *machine, uint16_t address, uint8_t value);

/* ---- System calls ---- */

/* How a program reaches a call. */
typedef enum JbAccess {
    JB_BY_VECTOR,      /* it calls `number`, which is an address in RAM or a restart */
    JB_BY_ROM_ADDRESS, /* it calls `number` with the call's ROM paged in */
    JB_BY_NUMBER_IN_C, /* it calls `gate` with `number` in C */
    JB_BY_INLINE_BYTE, /* it calls `gate`, and `number` is the byte that follows */
    JB_BY_INLINE_WORD  /* the same, with a word */
} JbAccess;

/* A call's contract. No string is NULL, and all last for ever. */
typedef struct JbCallInfo {
    const char *name;    /* "TXT OUTPUT" */
    const char *manager; /* "text" */
    JbAccess access;
    uint16_t number, gate;
    const char *inputs, *outputs; /* lists of "PLACE:TYPE NAME", such as "A:char character, carry:flag found" */
    const char *corrupts;         /* the places left undefined, outputs apart, such as "AF HL" */
    const char *summary;
} JbCallInfo;

/* The model's calls, from index 0 until it returns false. */
bool jb_call_info(JbModel model, int index, JbCallInfo *info);

/* ---- Symbols ---- */

/* Adds the symbols and source lines in a file from pasmo, sjasmplus, rasm, SDCC or z88dk, or the lines of a BASIC
 * listing. */
bool jb_symbols_load(JbMachine *machine, const JbFile *file, JbError *error);
/* The address of a symbol, of "FILE:LINE", or of a system call by its name. */
bool jb_symbol_address(const JbMachine *machine, const char *name, uint16_t *address);

/* The loaded symbols, from index 0 until NULL. */
const char *jb_symbol_name(const JbMachine *machine, int index);

/* What is known of an address. The strings last until symbols are next loaded. */
typedef struct JbPlace {
    const char *symbol; /* the nearest at or before it, or a system routine's name; NULL if none */
    int offset;         /* from the symbol */
    const char *file;   /* NULL if no source line is known */
    int line;
    bool system;    /* it is in the system's code, as memory is now paged */
    char text[200]; /* all of it: "0x4005 loop+2 (main.asm:12)" */
} JbPlace;

/* Describes an address by the loaded symbols and the system's own names. */
JbPlace jb_place(const JbMachine *machine, uint16_t address);

/* ---- Tracing, checking and profiling ---- */

enum { JB_MOST_VALUES = 8 };

/* An argument or a result. */
typedef struct JbValue {
    char place[8]; /* "HL" */
    char name[40]; /* "buffer" */
    int64_t number;
    char text[100]; /* decoded, in printable ASCII: 'A', "GAME.BIN", 0xC000, -3.5 */
} JbValue;

/* A call that the program made. */
typedef struct JbCall {
    const JbCallInfo *info;
    uint64_t time, duration; /* in microseconds */
    uint16_t caller;
    int basic_line; /* if BASIC made the call for that line; else -1 */
    bool returned;  /* false if it was abandoned, and then it has no outputs */
    int input_count, output_count;
    JbValue inputs[JB_MOST_VALUES], outputs[JB_MOST_VALUES];
} JbCall;

/* A broken contract. */
typedef struct JbFinding {
    const char *kind;  /* one of jb_finding_kind's */
    uint16_t address;  /* of the guilty instruction */
    unsigned count;    /* times that this kind has been found at this address, from 1 */
    char message[400]; /* what happened, and the call that set it up */
    const char *mend;  /* what to do about it */
} JbFinding;

/* The kinds of finding, from index 0 until NULL. */
const char *jb_finding_kind(int index);

/* Tools slow a machine down, and do not change what it does. The hooks follow the rules of JbHooks. */
typedef struct JbTools {
    void *user;
    void (*call)(void *user, const JbCall *call);          /* after each call has returned or been abandoned */
    void (*finding)(void *user, const JbFinding *finding); /* switches checking on */
    bool profile;                                          /* gather what jb_report needs */
} JbTools;

/* Replaces the tools in use. Calls still in progress are reported to the old ones, so give zeroed tools at the end. */
bool jb_inspect(JbMachine *machine, const JbTools *tools, JbError *error);

/* A profile in callgrind's format, or coverage in lcov's. */
typedef enum JbReport { JB_CALLGRIND, JB_LCOV } JbReport;

/* The profile or the coverage so far, as text. */
bool jb_report(const JbMachine *machine, JbReport kind, JbBuffer *text, JbError *error);

/* ---- Breakpoints ---- */

/* When a breakpoint stops the run. */
typedef enum JbBreakKind {
    JB_BREAK_ADDRESS,    /* before the instruction at `value` */
    JB_BREAK_BASIC_LINE, /* as BASIC starts line `value`, or any line if that is 0 */
    JB_BREAK_CALL,       /* as the program enters the call whose jb_call_info index is `value` */
    JB_BREAK_WRITE,      /* after `length` bytes at `value` are written by an instruction, or changed by the system */
    JB_BREAK_READ,       /* after an instruction reads any of them */
    JB_BREAK_STEP,       /* when JbProgress.steps reaches `value` */
    JB_BREAK_PROGRAM     /* before any instruction that is not the system's */
} JbBreakKind;

typedef struct JbBreakpoint {
    JbBreakKind kind;
    uint64_t value; /* as `kind` says */
    int length;     /* for JB_BREAK_WRITE and JB_BREAK_READ: 1 to 65536 */
} JbBreakpoint;

/* Returns the breakpoint's number, from 1, or 0 on failure. It stops a run with JB_STOP_BREAKPOINT. */
int jb_break(JbMachine *machine, const JbBreakpoint *breakpoint, JbError *error);
/* Removes a breakpoint, if there is one of that number. */
void jb_break_remove(JbMachine *machine, int number);
/* The lowest-numbered breakpoint that caused the last JB_STOP_BREAKPOINT. */
int jb_break_hit(const JbMachine *machine);

/* How far a machine has got. All but `cycles` is kept only while a tool or a breakpoint is set. */
typedef struct JbProgress {
    uint64_t cycles;           /* T-states since the machine was created */
    uint64_t interrupt_cycles; /* those spent in interrupts that have returned */
    uint64_t steps;            /* instructions, system routines and interrupts */
    int interrupt_depth;       /* 0 outside any interrupt */
    int basic_line;            /* being run; -1 if none */
} JbProgress;

/* The counts at this moment. */
JbProgress jb_progress(const JbMachine *machine);

/* A disassembled instruction. */
typedef struct JbInstruction {
    int length;
    uint8_t bytes[4];
    bool calls;     /* CALL or RST */
    bool repeats;   /* LDIR and its kind, or HALT */
    char text[120]; /* with symbols and the names of system calls */
} JbInstruction;

/* What the processor would run at an address, ROMs included. */
JbInstruction jb_disassemble(const JbMachine *machine, uint16_t address);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
