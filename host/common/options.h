/* The command line's options, as the user wrote them. One table in options.c gives their parsing and their help. */
#ifndef COMMON_OPTIONS_H
#define COMMON_OPTIONS_H

#include "common/report.h"

#include <stdio.h>

/* The commands that an option applies to. */
enum {
    FOR_RUN = 1 << 0,
    FOR_PLAY = 1 << 1,
    FOR_DEBUG = 1 << 2,
    FOR_WEB = 1 << 3,
    FOR_TEST = 1 << 4,
    FOR_REF = 1 << 5,
    FOR_LIST = 1 << 6,
    FOR_MEDIA = 1 << 7,
};

typedef struct Words {
    const char **items;
    int count;
} Words;

/* A string is NULL if its option was not given. */
typedef struct Options {
    int command_kind; /* its FOR_ bit */
    Words operands;
    bool help;

    /* The machine. */
    const char *machine, *crtc;
    Words roms;
    bool ram_expansion, interface1, green, turbo, slow_tape;

    /* Media. */
    const char *disc, *disc_b, *tape, *folder, *member;
    Words microdrives;
    bool write;

    /* An Interface 1's cables. */
    const char *serial_in, *serial_out, *station;

    /* Starting. */
    const char *command, *arguments, *origin, *entry, *type;

    /* The window. */
    bool watch, full_screen;

    /* Working on images. */
    const char *image_format, *item_name, *item_type, *item_output;
    bool whole, force;

    /* The web. */
    const char *page, *module_folder;

    /* Ending. */
    const char *seconds, *until, *until_pc, *exit_port;

    /* Output. */
    bool quiet;
    const char *printer, *printer_picture, *debug_port, *screen_text, *screenshot, *wav, *save_state;
    Words dumps;

    /* Tools. */
    Words symbols, suppressions;
    bool trace, trace_summary, check;
    const char *trace_json, *trace_only, *profile, *coverage, *format;

    /* test and debug. */
    const char *junit, *jobs, *shard, *filter, *gdb;
    bool update;
} Options;

typedef enum OptionKind { OPTION_SWITCH, OPTION_TEXT, OPTION_LIST, OPTION_HEADING } OptionKind;

typedef struct Option {
    const char *name;  /* with its dashes */
    const char *value; /* as shown in the help; NULL for a switch */
    OptionKind kind;
    size_t field; /* in Options */
    int commands;
    const char *help;
} Option;

/* Ends with a NULL `help`. */
extern const Option option_table[];

/* `words` are those after the command's name; they must outlive the options. */
bool options_parse(Options *options, int command, int count, char **words, JbError *error);
/* `value` is NULL for a switch. */
void options_store(Options *options, const Option *option, const char *value);
void options_free(Options *options);
void options_print_help(FILE *stream, int command);

void words_add(Words *words, const char *word);

/* The model that --machine names, or JB_MODEL_ANY without it. */
bool options_model(const Options *options, JbModel *model, JbError *error);

/* The time that --seconds gives. Without it, `microseconds` is left as it is. */
bool options_seconds(const Options *options, uint64_t *microseconds, JbError *error);

/* A whole number written as 0x4000, &4000, #4000, $4000, 4000h or 16384. */
bool parse_number(const char *text, long *value);

#endif
