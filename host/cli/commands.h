/* The program's commands. Each returns the exit status. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "common/options.h"

typedef struct Command {
    const char *name;
    const char *operands;
    const char *summary;
    int options; /* its FOR_ bit */
    int most_operands;
    int (*run)(const Options *options);
    int (*run_on_words)(int count, char **words); /* instead of `run`, for a command that parses its own options */
} Command;

int command_play(const Options *options);
int command_run(const Options *options);
int command_test(const Options *options);
int command_debug(const Options *options);
int command_ref(const Options *options);
int command_media(int count, char **words);
int command_list(const Options *options);
int command_web(const Options *options);

typedef struct MediaAction {
    const char *name, *operands, *summary;
} MediaAction;

/* The actions of `media`, from index 0 until it returns false. */
bool media_action(size_t index, MediaAction *action);

#endif
