/* The jumpblock program: picks the command, and gives help. */
#include "cli/commands.h"
#include "cli/generate.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

/* The first is the default. */
static const Command commands[] = {
    {"play", "[FILE]", "Play in a window, with sound, at true speed", FOR_PLAY, 1, command_play, NULL},
    {"run", "[FILE]", "Run with no window, as fast as the host can", FOR_RUN, 1, command_run, NULL},
    {"test", "SPEC...", "Run test files, and report in TAP", FOR_TEST, INT_MAX, command_test, NULL},
    {"debug", "[FILE]", "Step through a program in the terminal, or with GDB", FOR_DEBUG, 1, command_debug, NULL},
    {"ref", "[NAME or ADDRESS]", "Show the contract of a system call, or search for one", FOR_REF, INT_MAX, command_ref,
     NULL},
    {"media", "ACTION IMAGE...", "Make, list, change or convert a disc, tape or cartridge", FOR_MEDIA, 0, NULL,
     command_media},
    {"list", "FILE", "Show a tokenised BASIC program as text", FOR_LIST, 1, command_list, NULL},
    {"web", "[FILE] -o PAGE.html", "Write one self-contained web page that plays FILE", FOR_WEB, 1, command_web, NULL},
};

static int print_overview(void)
{
    puts("Jumpblock runs Amstrad CPC, ZX Spectrum and Amstrad PCW software with no original ROM.\n\nUsage:");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        printf("  jumpblock %-5s %-19s %s\n", commands[i].name, commands[i].operands, commands[i].summary);
    printf("\nFILE is a disc, tape, cartridge, snapshot, saved state, BASIC listing or program, and may be\n"
           "in a .zip or .gz. With no command, it is %s. `jumpblock COMMAND --help` lists the options.\n",
           commands[0].name);
    return STATUS_OK;
}

static int print_help(const Command *command)
{
    printf("Usage: jumpblock %s %s [OPTION...]\n%s.\n", command->name, command->operands, command->summary);
    options_print_help(stdout, command->options);
    return STATUS_OK;
}

static int run_command(const Command *command, int count, char **words)
{
    if (command->run_on_words)
        return command->run_on_words(count, words);
    Options options;
    JbError error;
    bool valid = options_parse(&options, command->options, count, words, &error);
    if (valid && options.operands.count > command->most_operands)
        valid = fail(&error, "%s takes one file, but was given \"%s\" and \"%s\"", command->name,
                     options.operands.items[0], options.operands.items[1]);
    const int status = !valid ? tell_error(&error) : options.help ? print_help(command) : command->run(&options);
    options_free(&options);
    return status;
}

static const Command *find_command(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(name, commands[i].name) == 0)
            return &commands[i];
    return NULL;
}

int main(int argc, char **argv)
{
    const char *first = argc > 1 ? argv[1] : "";
    if (strcmp(first, "--version") == 0)
        return puts("jumpblock " JB_VERSION) < 0;
    if (strcmp(first, "--generate") == 0)
        return generate(argc > 2 ? argv[2] : "", commands, COUNT_OF(commands));
    if (strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0 || strcmp(first, "help") == 0) {
        const Command *topic = argc > 2 ? find_command(argv[2]) : NULL;
        return topic ? run_command(topic, 1, (char *[]){"--help"}) : print_overview();
    }
    const Command *command = find_command(first);
    if (!command && *first && *first != '-' && !strpbrk(first, "./") && access(first, F_OK) != 0) {
        tell("%s is neither a command nor a file; `jumpblock --help` lists the commands", first);
        return STATUS_BAD_INPUT;
    }
    return command ? run_command(command, argc - 2, argv + 2) : run_command(&commands[0], argc - 1, argv + 1);
}
