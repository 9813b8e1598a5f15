/* A desk with no window, working in a scratch folder that also holds its XDG folders. */
#ifndef UNIT_DESKTOP_DESK_FIXTURE_H
#define UNIT_DESKTOP_DESK_FIXTURE_H

#include "common/input_file.h"
#include "sdl/menu/desk.h"
#include "support/testing.h"

#include <ftw.h>
#include <stdlib.h>
#include <unistd.h>

static Desk desk;
static Options options;
static char scratch[64];

#define DESK_TEST(name) cmocka_unit_test_setup_teardown(name, enter_scratch, leave_scratch)
#define OPEN(...) open_desk((char *[]){__VA_ARGS__, NULL})

static inline JbMachine *machine(void)
{
    return player_machine(&desk.player);
}

static inline void close_desk(void)
{
    desk_close(&desk);
    options_free(&options);
    memset(&desk, 0, sizeof desk);
}

static inline int enter_scratch(void **state)
{
    (void)state;
    snprintf(scratch, sizeof scratch, "/tmp/jumpblock-test-XXXXXX");
    return !mkdtemp(scratch) || chdir(scratch) || setenv("XDG_CONFIG_HOME", scratch, 1) ||
           setenv("XDG_DATA_HOME", scratch, 1);
}

static inline int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

static inline int leave_scratch(void **state)
{
    (void)state;
    close_desk();
    return chdir("/") || nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static inline void write_file(const char *path, const void *data, size_t size)
{
    JbError error;
    assert_true(output_write(path, data, size, &error));
}

static inline void write_text(const char *path, const char *text)
{
    write_file(path, text, strlen(text));
}

static inline void open_desk(char **words)
{
    JbError error;
    int count = 0;
    while (words[count])
        count++;
    close_desk();
    if (!options_parse(&options, FOR_PLAY, count, words, &error) || !desk_open(&desk, &options, &error))
        fail_msg("%s", error.message);
}

static inline void run_frames(int count)
{
    for (int i = 0; i < count; i++)
        player_run_frame(&desk.player);
}

/* With its rows joined. It lasts until the next call. */
static inline const char *screen(void)
{
    static char joined[8192];
    JbBuffer text;
    size_t length = 0;
    assert_true(jb_screen_text(machine(), &text, NULL));
    for (size_t i = 0; i < text.size && length + 1 < sizeof joined; i++)
        if (text.data[i] != '\n')
            joined[length++] = (char)text.data[i];
    joined[length] = 0;
    jb_buffer_free(&text);
    return joined;
}

static inline void run_until(const char *text)
{
    for (int i = 0; i < 100 && !strstr(screen(), text); i++)
        run_frames(20);
    assert_contains(screen(), text);
}

#endif
