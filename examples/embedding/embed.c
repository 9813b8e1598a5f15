/* Runs a line of BASIC on a CPC, and shows what it prints. */
#include <jumpblock.h>
#include <stdio.h>

enum { TEN_SECONDS = 10 * 1000 * 1000 };

static void show(void *stream, const char *text)
{
    fputs(text, stream);
}

int main(int argc, char **argv)
{
    const JbConfig config = {.model = JB_CPC6128, .hooks = {.user = stdout, .text = show}};
    const JbStart start = {.command = argc > 1 ? argv[1] : "PRINT 6*7"};
    JbError error;
    JbMachine *machine = jb_create(&config, &error);
    if (!machine || !jb_start(machine, &start, &error)) {
        fprintf(stderr, "%s\n", error.message);
        jb_destroy(machine);
        return 2;
    }
    const bool ended = jb_run(machine, TEN_SECONDS) == JB_STOP_PROMPT && !jb_program_failed(machine);
    const JbPicture picture = jb_picture(machine);
    printf("The picture is %d by %d pixels.\n", picture.width, picture.height);
    jb_destroy(machine);
    return ended ? 0 : 1;
}
