/* The program's commands. Each returns the exit status. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "common/options.h"

int command_play(const Options *options);
int command_run(const Options *options);
int command_test(const Options *options);
int command_debug(const Options *options);
int command_ref(const Options *options);
int command_media(int count, char **words);
int command_list(const Options *options);
int command_web(const Options *options);

#endif
