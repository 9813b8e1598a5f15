#include "common/signals.h"

#include <signal.h>
#include <stddef.h>
#include <stdio.h>

static volatile sig_atomic_t caught;

static void note(int number)
{
    caught = number;
}

void signals_catch(void)
{
    const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        struct sigaction action = {.sa_handler = note}, before;
        sigaction(endings[i], NULL, &before);
        if (before.sa_handler != SIG_IGN)
            sigaction(endings[i], &action, NULL);
    }
    signal(SIGXFSZ, SIG_IGN);
}

int signals_caught(void)
{
    return caught;
}

bool signals_forget_interrupt(void)
{
    const bool interrupted = caught == SIGINT;
    if (interrupted)
        caught = 0;
    return interrupted;
}

int signals_pass_on(int status)
{
    const int number = caught;
    if (!number)
        return status;
    fflush(stdout);
    signal(number, SIG_DFL);
    raise(number);
    return 128 + number;
}
