#include "fuzz/rig.h"

#include <string.h>

enum { SAMPLE_RATE = 8000, SOUND_PAIRS = 256, LONGEST_SCRIBBLE = 4, AREAS = 4 };

static const char folder_text[] = "10 PRINT 1\r\n";

static JbMachine *current;
static int current_options;
static const char *keys_left;

static void take_text(void *user, const char *text)
{
    (void)user;
    REQUIRE(is_harmless(text));
}

/* A terminal may be told to move, style and clear, but nothing that it would answer or keep. */
static void take_terminal_text(void *user, const char *text, bool at_prompt)
{
    (void)user, (void)at_prompt;
    while (strncmp(text, "\033[", 2) == 0) {
        text += 2 + strspn(text + 2, "0123456789;?");
        REQUIRE(*text && strchr("HJmhl", *text));
        text++;
    }
    REQUIRE(is_harmless(text + strspn(text, "\a\b\r")));
}

static void take_byte(void *user, uint8_t byte)
{
    (void)user, (void)byte;
}

static void stop_at_port(void *user, uint16_t port, uint8_t value)
{
    (void)user, (void)port, (void)value;
    jb_stop(current);
}

static int32_t give_key(void *user, bool waiting, bool at_prompt)
{
    (void)user;
    if (!waiting || at_prompt)
        return JB_INPUT_NONE;
    return *keys_left ? *keys_left++ : JB_INPUT_END;
}

static void take_call(void *user, const JbCall *call)
{
    (void)user;
    REQUIRE(call->input_count <= JB_MOST_VALUES && call->output_count <= JB_MOST_VALUES);
    for (int i = 0; i < call->input_count; i++)
        REQUIRE(is_harmless(call->inputs[i].text));
    for (int i = 0; i < call->output_count; i++)
        REQUIRE(is_harmless(call->outputs[i].text));
}

static void take_finding(void *user, const JbFinding *finding)
{
    (void)user;
    REQUIRE(finding->message[0] && is_harmless(finding->message));
}

static bool stays_in_folder(const char *name)
{
    return !strchr(name, '/') && !strchr(name, '\\') && strcmp(name, "..") != 0;
}

static bool folder_list(void *user, void (*found)(void *, const char *, size_t, int64_t), void *context)
{
    (void)user;
    found(context, "A long name.text", sizeof folder_text, 0);
    found(context, "notes.txt", sizeof folder_text, INT32_MAX);
    return true;
}

static long folder_read(void *user, const char *name, size_t offset, uint8_t *data, size_t size)
{
    (void)user;
    REQUIRE(stays_in_folder(name));
    const size_t start = min_size(offset, sizeof folder_text), count = min_size(size, sizeof folder_text - start);
    if (count)
        memcpy(data, folder_text + start, count);
    return (long)count;
}

static bool folder_remove(void *user, const char *name)
{
    (void)user;
    REQUIRE(stays_in_folder(name));
    return true;
}

static bool folder_write(void *user, const char *name, const uint8_t *data, size_t size)
{
    (void)data, (void)size;
    return folder_remove(user, name);
}

static bool folder_rename(void *user, const char *from, const char *to)
{
    return folder_remove(user, from) && folder_remove(user, to);
}

JbMachine *rig_create(JbModel model, int options)
{
    static const JbFolder folder = {NULL, folder_list, folder_read, folder_write, folder_remove, folder_rename};
    const bool expanded = options & OPTION_EXPANDED, spectrum = !is_cpc(model) && !is_pcw(model);
    const JbConfig config = {.model = model,
                             .hooks = {.text = take_text,
                                       .terminal = take_terminal_text,
                                       .printer = take_byte,
                                       .port = stop_at_port,
                                       .input = give_key,
                                       .note = take_text,
                                       .serial_out = take_byte},
                             .folder = options & OPTION_FOLDER && !spectrum ? &folder : NULL,
                             .sample_rate = options & OPTION_PICTURE_AND_SOUND ? SAMPLE_RATE : 0,
                             .crtc_type_0 = expanded && is_cpc(model),
                             .ram_expansion = expanded && is_cpc(model),
                             .disc_interface = expanded && is_cpc(model),
                             .interface1 = expanded && spectrum};
    current = jb_create(&config, NULL);
    REQUIRE(current);
    current_options = options;
    keys_left = "1\nr\ni\nc\ny\n\n";
    jb_set(current, JB_TURBO, !(options & OPTION_REAL_TIME));
    jb_set(current, JB_FAST_TAPE, !(options & OPTION_REAL_TIME));
    jb_set(current, JB_VIDEO, options & OPTION_PICTURE_AND_SOUND);
    jb_watch_port(current, STOP_PORT);
    if (options & OPTION_TOOLS)
        jb_inspect(current, &(JbTools){.call = take_call, .finding = take_finding, .profile = true}, NULL);
    return current;
}

static void save_changed_media(const JbMachine *machine)
{
    for (JbSlot slot = 0; slot < JB_SLOT_COUNT; slot++) {
        JbBuffer image = {0};
        if (jb_media_status(machine, slot).changed)
            jb_media_save(machine, slot, &image, NULL);
        jb_buffer_free(&image);
    }
}

/* Whatever a program does to a machine, its state must load again. */
static void resume(JbMachine *machine)
{
    JbBuffer state;
    REQUIRE(jb_state_save(machine, &state, NULL));
    REQUIRE(jb_state_load(machine, &(JbFile){"state", state.data, state.size}, NULL));
    jb_buffer_free(&state);
}

void rig_finish(JbMachine *machine)
{
    int16_t samples[2 * SOUND_PAIRS];
    jb_sound(machine, samples, SOUND_PAIRS);
    REQUIRE(is_harmless(jb_disassemble(machine, jb_registers(machine).pc).text));
    REQUIRE(is_harmless(jb_stop_message(machine)));
    save_changed_media(machine);
    if (current_options & OPTION_RESUME)
        resume(machine);
    jb_destroy(machine);
    current = NULL;
}

void rig_run(JbMachine *machine, int milliseconds)
{
    jb_run(machine, (uint64_t)milliseconds * 1000);
}

void rig_command(JbMachine *machine, const char *command, int milliseconds)
{
    if (jb_start(machine, &(JbStart){.command = command}, NULL))
        rig_run(machine, milliseconds);
}

void rig_insert_sample(JbMachine *machine)
{
    static const Variant media[] = {
        {JB_CPC6128, "a.dsk", "data"}, {JB_PCW8256, "a.dsk", "pcw180"}, {JB_ZX48, "a.mdr", NULL}};
    static JbBuffer images[COUNT_OF(media)];
    const int kind = is_cpc(jb_model(machine)) ? 0 : is_pcw(jb_model(machine)) ? 1 : 2;
    if (!images[kind].data)
        images[kind] = sample_image(&media[kind]);
    const JbFile file = {media[kind].name, images[kind].data, images[kind].size};
    jb_media_insert(machine, media[kind].format ? JB_DRIVE_A : JB_MICRODRIVE_1, &file, NULL);
}

typedef struct Area {
    int start, length;
} Area;

void rig_scribble(JbMachine *machine, Reader *reader)
{
    /* AMSDOS, BASIC and the firmware; the firmware alone; the disc BIOS; a BASIC program. */
    static const Area cpc[AREAS] = {{0xA600, 0x1300}, {0xB100, 0x800}, {0xBE00, 0x80}, {0x0170, 0x200}};
    /* The system variables, twice as often; then channels, program and variables; the stack. */
    static const Area zx[AREAS] = {{0x5C00, 0xB6}, {0x5C00, 0x100}, {0x5CB6, 0x400}, {0xFF20, 0x40}};
    /* Common memory; the SCB; page zero; whichever block is paged in at 0x4000. */
    static const Area pcw[AREAS] = {{0xF600, 0xA00}, {0xFB9C, 0x64}, {0x0000, 0x100}, {0x4000, 0x4000}};
    const JbModel model = jb_model(machine);
    const int choice = reader_byte(reader);
    const Area area = (is_cpc(model) ? cpc : is_pcw(model) ? pcw : zx)[choice % AREAS];
    const int address = area.start + reader_word(reader) % area.length;
    for (int i = 0; i <= choice / AREAS % LONGEST_SCRIBBLE; i++)
        jb_poke(machine, to_word(address + i), reader_byte(reader));
}

const char *sample_listing(JbModel model)
{
    if (is_cpc(model))
        return "10 DIM a(3),b$(2):DEF FNf(x)=x*1.5+&FF:a$=\"x\"+STR$(70000):EVERY 2 GOSUB 50\n"
               "20 FOR i%=1 TO 3:READ a(i%):WHILE j<i%:j=j+1:GOSUB 50:WEND:NEXT\n"
               "30 IF a(1)>&X1 THEN PRINT USING \"#.#\";FNf(2) ELSE |DISC 'no\n"
               "40 SOUND 1,99,9:DRAW 99,99:STOP:DATA 1,2,3\n50 b$(1)=a$+\"y\":RETURN\n";
    return "10 DIM a(3): DIM b$(2,4): DEF FN f(x)=x*1.5+BIN 11: LET a$=\"x\"+STR$ 70000\n"
           "20 FOR i=1 TO 3: READ a(i): GO SUB 50: NEXT i\n30 IF a(1)>0 THEN PRINT AT 1,1; INK 2;FN f(2)\n"
           "40 DRAW 9,9: STOP: DATA 1,2,3\n50 LET b$(1)=a$(2 TO )+\"y\": LET long=1: RETURN\n";
}

static void put_text(JbImage *image, const char *text, const JbItem *item)
{
    REQUIRE(jb_image_put(image, &(JbFile){item->name, (const uint8_t *)text, strlen(text)}, item, NULL));
}

JbBuffer sample_image(const Variant *variant)
{
    static const char return_at_once[] = "\xC9";
    JbImage *image = jb_image_create(variant->name, variant->format, NULL);
    REQUIRE(image);
    if (is_pcw(variant->model)) {
        put_text(image, return_at_once, &(JbItem){.name = "RUN.COM", .type = JB_ITEM_PLAIN});
    } else {
        put_text(image, sample_listing(variant->model), &(JbItem){.name = "run", .type = JB_ITEM_BASIC});
        put_text(image, return_at_once,
                 &(JbItem){.name = "code", .type = JB_ITEM_CODE, .has_load = true, .load = 0x9000});
    }
    if (variant->format)
        put_text(image, "one\ntwo\n", &(JbItem){.name = "NOTES.TXT", .type = JB_ITEM_TEXT});
    JbBuffer file;
    REQUIRE(jb_image_save(image, &file, NULL));
    jb_image_close(image);
    return file;
}
