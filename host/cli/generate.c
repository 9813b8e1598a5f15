#include "cli/generate.h"

#include <string.h>

/* The command's first option from here on; NULL after the last. */
static const Option *next_option(const Option *option, const Command *command)
{
    while (option->help && !(option->commands & command->options))
        option++;
    return option->help ? option : NULL;
}

typedef struct Commands {
    const Command *first, *end;
} Commands;

/* Prints text with a backslash before each of the `special` characters, and `quote` for each apostrophe. */
static void put_escaped(const char *text, const char *special, const char *quote)
{
    for (; *text; text++) {
        if (*text == '\'')
            fputs(quote, stdout);
        else
            printf("%s%c", strchr(special, *text) ? "\\" : "", *text);
    }
}

static void put_models(void)
{
    for (int model = JB_MODEL_ANY + 1; model < JB_MODEL_COUNT; model++)
        printf("%s%s", model > JB_MODEL_ANY + 1 ? " " : "", jb_model_name((JbModel)model));
}

static void put_actions(void)
{
    MediaAction action;
    for (size_t i = 0; media_action(i, &action); i++)
        printf("%s%s", i ? " " : "", action.name);
}

static bool takes_model(const Option *option)
{
    return option->field == offsetof(Options, machine);
}

static bool takes_path(const Option *option)
{
    return option->value && (strstr(option->value, "FILE") || strstr(option->value, "DIR") ||
                             strstr(option->value, "PATH") || strstr(option->value, "PAGE"));
}

/* ---- The man page ---- */

static void put_roff(const char *before, const char *text, const char *after)
{
    fputs(before, stdout);
    put_escaped(text, "-\\", "\\(aq");
    fputs(after, stdout);
}

static void put_man_entry(const char *group, const char *name, const char *operands, const char *summary)
{
    printf(".TP\n\\fB%s", group);
    put_roff("", name, "\\fR");
    put_roff(operands ? " \\fI" : "", operands ? operands : "", "\\fR\n");
    put_roff("\\&", summary, "\n");
}

static void put_man_options(Commands commands)
{
    for (const Option *option = option_table; option->help; option++) {
        if (option->kind == OPTION_HEADING) {
            put_roff(".SS ", option->help, "\n");
            continue;
        }
        put_man_entry("", option->name, option->value, option->help);
        const char *before = "(";
        for (const Command *command = commands.first; command < commands.end; command++) {
            if (option->commands & command->options) {
                printf("%s%s", before, command->name);
                before = ", ";
            }
        }
        puts(*before == '(' ? "" : ")");
    }
}

static void put_man(Commands commands)
{
    printf(".TH JUMPBLOCK 1 \"\" \"Jumpblock " JB_VERSION "\"\n.SH NAME\n"
           "jumpblock \\- run Amstrad CPC, ZX Spectrum and Amstrad PCW software with no original ROM\n"
           ".SH SYNOPSIS\n\\fBjumpblock\\fR [\\fICOMMAND\\fR] [\\fIFILE\\fR] [\\fIOPTION\\fR...]\n.SH DESCRIPTION\n"
           "Jumpblock emulates the three computers, with their operating systems rewritten in C.\n"
           "\\fIFILE\\fR is a disc, tape, cartridge, snapshot, saved state, BASIC listing or program, and may be in a\n"
           "\\&.zip or .gz. It is started as a person would start it, on the machine that it needs.\n"
           ".SH COMMANDS\nWith no command, it is \\fB%s\\fR.\n",
           commands.first->name);
    for (const Command *command = commands.first; command < commands.end; command++) {
        put_man_entry("", command->name, command->operands, command->summary);
        MediaAction action;
        for (size_t i = 0; command->options == FOR_MEDIA && media_action(i, &action); i++)
            put_man_entry("media ", action.name, action.operands, action.summary);
    }
    puts(".SH OPTIONS\nThe commands that take an option follow it in brackets.\n"
         "An address is written 0x4000, &4000, #4000, $4000, 4000h, 16384 or as a loaded symbol.");
    put_man_options(commands);
    puts(".SH EXIT STATUS");
    put_man_entry("", "0", NULL, "The program ended, or --seconds was reached.");
    put_man_entry("", "1", NULL, "The program, a check or a test failed.");
    put_man_entry("", "2", NULL, "Bad usage or bad input.");
    put_man_entry("", "3", NULL, "The program entered ROM where nothing is implemented.");
    put_roff(".SH EXAMPLES\n.EX\n",
             "jumpblock game.dsk\njumpblock run hello.bas --machine zx48 --screenshot hello.png\n"
             "jumpblock run game.bin --org 0x4000 --check",
             "\n.EE\n");
    puts(".SH SEE ALSO\nThe manual is installed in \\fIshare/doc/jumpblock\\fR.");
}

/* ---- Completions ---- */

static void put_bash_options(const char *pattern, const Command *command)
{
    printf("    %s) options='--help", pattern);
    for (const Option *option = option_table; (option = next_option(option, command)); option++)
        printf(" %s", option->name);
    puts("' ;;");
}

static void put_bash(Commands commands)
{
    puts("_jumpblock() {\n    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} options "
         "words=\n"
         "    case ${COMP_WORDS[1]} in");
    for (const Command *command = commands.first + 1; command < commands.end; command++)
        put_bash_options(command->name, command);
    put_bash_options("*", commands.first);
    fputs("    esac\n    if [[ $word == -* ]]; then\n        words=$options\n"
          "    elif [[ $previous == --machine ]]; then\n        words='",
          stdout);
    put_models();
    fputs("'\n    elif [[ $COMP_CWORD == 2 && $previous == media ]]; then\n        words='", stdout);
    put_actions();
    fputs("'\n    elif [[ $COMP_CWORD == 1 ]]; then\n        words='help", stdout);
    for (const Command *command = commands.first; command < commands.end; command++)
        printf(" %s", command->name);
    puts("'\n    fi\n    COMPREPLY=($(compgen -W \"$words\" -- \"$word\"))\n}\ncomplete -o default -F _jumpblock "
         "jumpblock");
}

static void put_zsh_options(const char *pattern, const Command *command)
{
    printf("%s)\n    _arguments '--help[list the options]'", pattern);
    for (const Option *option = option_table; (option = next_option(option, command)); option++) {
        printf(" \\\n        '%s%s%s[", option->kind == OPTION_LIST ? "*" : "", option->name, option->value ? "=" : "");
        put_escaped(option->help, "[]:\\", "'\\''");
        fputs(!option->value        ? "]"
              : takes_path(option)  ? "]:file:_files"
              : takes_model(option) ? "]:model:("
                                    : "]:value: ",
              stdout);
        if (takes_model(option))
            put_models();
        fputs(takes_model(option) ? ")'" : "'", stdout);
    }
    if (command->options == FOR_MEDIA) {
        fputs(" \\\n        '1:action:(", stdout);
        put_actions();
        fputs(")'", stdout);
    }
    puts(" \\\n        '*:file:_files' ;;");
}

static void put_zsh(Commands commands)
{
    puts("#compdef jumpblock\nlocal name=$words[2]\nlocal -a jobs=(");
    for (const Command *command = commands.first; command < commands.end; command++) {
        printf("    '%s:", command->name);
        put_escaped(command->summary, "", "'\\''");
        puts("'");
    }
    puts(")\nif (( CURRENT == 2 )); then\n    _describe command jobs\n"
         "elif (( ${jobs[(I)${(b)name}:*]} )); then\n    shift words\n    (( CURRENT-- ))\nfi\ncase $name in");
    for (const Command *command = commands.first + 1; command < commands.end; command++)
        put_zsh_options(command->name, command);
    put_zsh_options("*", commands.first);
    puts("esac");
}

static void put_fish_option(Commands commands, const Command *command, const Option *option)
{
    const bool is_default = command == commands.first, is_long = option->name[1] == '-';
    printf("complete -c jumpblock -n '%s__fish_seen_subcommand_from", is_default ? "not " : "");
    for (const Command *other = commands.first + 1; other < commands.end; other++)
        if (is_default || other == command)
            printf(" %s", other->name);
    printf("' %s %s %s-d '", is_long ? "-l" : "-s", option->name + 1 + is_long,
           takes_path(option) ? "-r "
           : option->value    ? "-x "
                              : "");
    put_escaped(option->help, "\\", "\\'");
    if (takes_model(option)) {
        fputs("' -a '", stdout);
        put_models();
    }
    puts("'");
}

static void put_fish(Commands commands)
{
    for (const Command *command = commands.first; command < commands.end; command++) {
        printf("complete -c jumpblock -n __fish_use_subcommand -a %s -d '", command->name);
        put_escaped(command->summary, "\\", "\\'");
        puts("'");
        for (const Option *option = option_table; (option = next_option(option, command)); option++)
            put_fish_option(commands, command, option);
    }
    fputs("complete -c jumpblock -n 'string match -q media -- (commandline -opc)[-1]' -x -a '", stdout);
    put_actions();
    puts("'");
}

int generate(const char *kind, const Command *commands, size_t count)
{
    static const struct {
        const char *name;
        void (*put)(Commands commands);
    } kinds[] = {{"man", put_man}, {"bash", put_bash}, {"zsh", put_zsh}, {"fish", put_fish}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (strcmp(kind, kinds[i].name) == 0) {
            kinds[i].put((Commands){commands, commands + count});
            return fflush(stdout) == 0 ? STATUS_OK : STATUS_BAD_INPUT;
        }
    }
    tell("--generate takes man, bash, zsh or fish");
    return STATUS_BAD_INPUT;
}
