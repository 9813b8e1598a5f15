#include "cli/debug/line_editor.h"

#include "cli/debug/monitor.h"
#include "common/library.h"
#include "common/signals.h"

#include <editline/readline.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* The last two are variables. */
#define EDIT_SYMBOLS(X) X(readline) X(add_history) X(rl_completion_entry_function) X(rl_line_buffer)

/* libedit's callbacks have no argument for a context. */
static struct {
    EDIT_SYMBOLS(LIBRARY_POINTER)
} libedit;
static const JbMachine *completed_machine;

/* Commands for the first word; after it, symbols and then system calls. NULL past the last. The caller frees it. */
static char *candidate(bool first_word, int *symbols, int *others)
{
    JbCallInfo call;
    if (first_word)
        return monitor_commands[*others].name ? format_text("%s", monitor_commands[(*others)++].name) : NULL;
    const char *symbol = jb_symbol_name(completed_machine, *symbols);
    if (symbol) {
        ++*symbols;
        return format_text("%s", symbol);
    }
    if (!jb_call_info(jb_model(completed_machine), (*others)++, &call))
        return NULL;
    char *name = format_text("%s", call.name);
    for (char *space; (space = strchr(name, ' '));)
        *space = '_';
    return name;
}

static char *next_completion(const char *text, int found_before)
{
    static int symbols, others;
    if (!found_before)
        symbols = others = 0;
    const char *line = *libedit.rl_line_buffer;
    const bool first_word = !strchr(line + strspn(line, " "), ' ');
    for (char *word; (word = candidate(first_word, &symbols, &others)); free(word))
        if (strncasecmp(word, text, strlen(text)) == 0)
            return word;
    return NULL;
}

void line_editor_open(const JbMachine *machine)
{
    static const char *const files[] = {"libedit.so.2", "libedit.so.0", "libedit.3.dylib", NULL};
    JbError error;
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return;
    if (!library_load(files, "history and completion", EDIT_SYMBOLS(LIBRARY_NAME), &libedit, &error)) {
        tell("%s", error.message);
        return;
    }
    setlocale(LC_CTYPE, "");
    completed_machine = machine;
    *libedit.rl_completion_entry_function = next_completion;
}

/* A script's commands are echoed, so that its output reads as a dialogue. */
static char *read_plainly(const char *prompt)
{
    char *line = NULL;
    size_t capacity = 0;
    const bool terminal = isatty(STDIN_FILENO);
    if (terminal)
        fputs(prompt, stdout);
    fflush(stdout);
    if (getline(&line, &capacity, stdin) < 0) {
        free(line);
        return NULL;
    }
    const size_t mark = strncmp(line, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    line[strcspn(line, "\r\n")] = 0;
    memmove(line, line + mark, strlen(line + mark) + 1);
    if (!terminal && *line)
        printf("%s%s\n", prompt, line);
    return line;
}

char *line_editor_read(const char *prompt)
{
    for (;;) {
        char *line = completed_machine ? libedit.readline(prompt) : read_plainly(prompt);
        if (line && *line && completed_machine)
            libedit.add_history(line);
        /* At a terminal, Ctrl-C only drops the line. */
        if (!isatty(STDIN_FILENO) || !signals_forget_interrupt() || line)
            return line;
        clearerr(stdin);
        putchar('\n');
    }
}
