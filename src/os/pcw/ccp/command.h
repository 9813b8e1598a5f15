/* One command, as it is carried out. It goes in steps, each of which may print a little; a step that has to wait
 * for the BIOS or the user is taken again from its start. */
#ifndef OS_PCW_CCP_COMMAND_H
#define OS_PCW_CCP_COMMAND_H

#include "os/pcw/ccp/ccp.h"
#include "os/pcw/files/files.h"

enum { COMMAND_SIZE = 256, STEP_TEXT_SIZE = 256 };

/* A file named in a command. */
typedef struct Operand {
    uint8_t user;
    uint8_t fcb[FCB_SIZE];
    uint8_t password[PASSWORD_SIZE];
} Operand;

/* What a command keeps between its steps, all zero at first. */
typedef struct Job {
    uint8_t built_in;  /* its row in the table, counted from 1; 0 until that is known */
    uint8_t arguments; /* where they start in the command */
    uint8_t phase;
    uint8_t answer;
    uint8_t count, found, hidden, paged, to_device, to_printer;
    uint8_t record[4], offset;
    Operand source, destination;
    Operand reading, writing; /* the file that is being copied, and its copy */
} Job;

typedef enum Progress {
    STEP_MORE,
    STEP_ASK, /* more, once a key has been read to Job.answer */
    STEP_DONE,
    STEP_FAILED,
    STEP_RUN, /* a program has been loaded */
} Progress;

typedef struct Command {
    Guest *guest;
    Job job;
    const char *line;
    bool typed; /* on the keyboard: someone is watching the screen */
    char text[STEP_TEXT_SIZE];
    int text_length;
    int program_size; /* for STEP_RUN */
    int cost;
} Command;

static inline const char *ccp_arguments(const Command *command)
{
    return command->line + command->job.arguments;
}

void ccp_print(Command *command, const char *format, ...) PRINTF_LIKE(2);
/* Prints a line that begins "ERROR: ". */
Progress ccp_fail(Command *command, const char *format, ...) PRINTF_LIKE(2);
/* The same for what the file system has answered. */
Progress ccp_fail_on_file(Command *command, const Operand *operand, int result);

/* Reads a name, with a drive and a user in front if it has them: "B3:NAME.TYP;PASSWORD". The operand always names its
 * drive. Returns what follows, or NULL if it is no name. */
const char *ccp_parse_operand(const Command *command, const char *text, Operand *operand);
bool ccp_has_name(const Operand *operand);
/* Gives a blank name this one, such as all question marks. */
void ccp_default_name(Operand *operand, const uint8_t name[CPM_NAME_SIZE]);

/* A file operation on one record, which is at CCP_DMA. */
int ccp_file_call(Command *command, FileOperation operation, Operand *operand);
int ccp_open(Command *command, Operand *operand);
/* Finds the first file that matches, or the next. `match` gets its name, with its attributes. */
int ccp_search(Command *command, const Operand *pattern, bool first, Operand *match);
/* Appends a whole file. */
int ccp_read_file(Command *command, const Operand *operand, Bytes *content);

/* The next step of whatever the line asks for. */
Progress ccp_step(Command *command);

/* ---- The commands ---- */

Progress ccp_load_program(Command *command, Operand *program, const char *tail);
/* Sets up page zero for a program that is in memory. */
void ccp_pass_tail(Command *command, int drive, const char *tail);

Progress ccp_dir(Command *command);
Progress ccp_dirsys(Command *command);
Progress ccp_erase(Command *command);
Progress ccp_rename(Command *command);
Progress ccp_type(Command *command);
Progress ccp_user(Command *command);
Progress ccp_show(Command *command);
Progress ccp_copy(Command *command);
Progress ccp_pip(Command *command);
Progress ccp_submit(Command *command);
/* Queues a submit file's lines. */
Progress ccp_submit_file(Command *command, const Operand *file, const char *arguments);
/* Shows or prints Job.source, which is open, as text. */
Progress ccp_type_more(Command *command);
/* The name that a pattern gives a file: its question marks keep the file's letters. */
Operand ccp_fill_pattern(const Operand *pattern, const Operand *file);

#endif
