#include "common/links.h"

#include <string.h>

/* Microseconds. */
enum { TURN = 20000, LAST_MOMENT = 10000000 };

static void tell_station_text(void *user, const char *text)
{
    (void)user;
    fputs(text, stderr);
}

static bool open_station(Links *links, const Options *options, JbMachine *machine, JbError *error)
{
    const Options own = {.machine = jb_model_name(jb_model(machine)),
                         .roms = options->roms,
                         .interface1 = true,
                         .turbo = options->turbo};
    const JbConfig config = {.hooks.text = options->quiet ? NULL : tell_station_text};
    if (!launch_open(&links->station, &own, options->station, config, error))
        return false;
    jb_set(links->station.machine, JB_VIDEO, false);
    return jb_connect(links->station.machine, machine, error) || fail(error, "--station: %s", error->message);
}

bool links_open(Links *links, const Options *options, JbMachine *machine, JbError *error)
{
    if ((options->serial_in || options->serial_out) && !jb_media_status(machine, JB_MICRODRIVE_1).fitted)
        return fail(error, "the serial line is an Interface 1's, which a %s lacks", jb_model_name(jb_model(machine)));
    if (options->serial_in) {
        links->serial_in = strcmp(options->serial_in, "-") == 0 ? stdin : fopen(options->serial_in, "rb");
        if (!links->serial_in)
            return fail_on_file(error, options->serial_in, "read");
    }
    return (!options->serial_out || output_open(&links->serial_out, options->serial_out, error)) &&
           (!options->station || open_station(links, options, machine, error));
}

void links_send(Links *links, uint8_t byte)
{
    output_put_guest_byte(&links->serial_out, byte);
}

/* The other end of a pair of pipes may be waiting for what was sent. */
int32_t links_receive(Links *links)
{
    if (links->serial_out.stream)
        fflush(links->serial_out.stream);
    const int byte = links->serial_in ? getc(links->serial_in) : EOF;
    return byte == EOF ? JB_INPUT_NONE : byte;
}

static void run_station(Links *links, uint64_t microseconds)
{
    const JbStop stop = jb_run(links->station.machine, microseconds);
    if (stop == JB_STOP_FAULT || stop == JB_STOP_BAD_INPUT)
        tell("--station: %s", jb_stop_message(links->station.machine));
    links->station_done = stop != JB_STOP_TIME;
}

JbStop links_run(Links *links, JbMachine *machine, uint64_t microseconds)
{
    if (!links->station.machine || links->station_done)
        return jb_run(machine, microseconds);
    const uint64_t turn = microseconds < TURN ? microseconds : TURN;
    run_station(links, turn);
    return jb_run(machine, turn);
}

bool links_finish(Links *links, JbError *error)
{
    if (links->station.machine && !links->station_done)
        run_station(links, LAST_MOMENT);
    return output_commit(&links->serial_out, error);
}

void links_close(Links *links)
{
    if (links->serial_in && links->serial_in != stdin)
        fclose(links->serial_in);
    output_abandon(&links->serial_out);
    if (links->station.machine)
        launch_close(&links->station);
}
