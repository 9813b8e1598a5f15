/* jumpblock media: files on disc, tape and cartridge images. An image is changed under a lock and replaced whole, once
 * every step has succeeded. From the first write on, Ctrl-C waits for the end, so that no part of a file is left. */
#include "cli/commands.h"
#include "common/foreign_disc.h"
#include "common/output_file.h"
#include "common/signals.h"

#include <ctype.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct Job {
    const Options *options;
    const char *path;   /* of the image */
    const char **words; /* the operands after it */
    int count;
    JbImage *image;
} Job;

/* ---- Choosing files ---- */

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static bool matches(const char *pattern, const char *name)
{
    const char *after_star = NULL, *retry = NULL;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = name;
        } else if (*pattern == '?' || same_letter(*pattern, *name)) {
            pattern++;
            name++;
        } else if (after_star) {
            pattern = after_star;
            name = ++retry;
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0' || strcmp(pattern, ".*") == 0;
}

static bool is_named(const char *word, const JbItem *item, size_t index)
{
    char place[32];
    snprintf(place, sizeof place, "#%zu", index + 1);
    return strcmp(word, place) == 0 || matches(word, item->name);
}

/* Marks the files that a word names. A plain name must name only one, in its own letter case if need be. */
static bool choose_by_word(const Job *job, const char *word, bool *chosen, JbError *error)
{
    const JbCatalogue catalogue = jb_image_catalogue(job->image);
    const bool wild = strpbrk(word, "*?") != NULL;
    size_t exact = 0, found = 0;
    for (size_t i = 0; i < catalogue.count; i++)
        exact += !wild && strcmp(word, catalogue.items[i].name) == 0;
    for (size_t i = 0; i < catalogue.count; i++) {
        if (exact ? strcmp(word, catalogue.items[i].name) == 0 : is_named(word, &catalogue.items[i], i)) {
            chosen[i] = true;
            found++;
        }
    }
    if (found == 0)
        return fail(error, "%s: it has no file \"%s\"; `jumpblock media ls` shows what it has", job->path, word);
    return wild || found == 1 ||
           fail(error, "%s: %zu files are called \"%s\"; name one by its number in `jumpblock media ls`, such as '#2'",
                job->path, found, word);
}

/* A flag for each file, to be freed; NULL on failure. No words choose them all. */
static bool *choose(const Job *job, JbError *error)
{
    const size_t count = jb_image_catalogue(job->image).count;
    bool *chosen = memset(allocate(count + 1), job->count == 0, count);
    for (int i = 0; i < job->count; i++) {
        if (!choose_by_word(job, job->words[i], chosen, error)) {
            free(chosen);
            return NULL;
        }
    }
    return chosen;
}

/* ---- ls ---- */

static const char *const type_names[] = {
    [JB_ITEM_PLAIN] = "plain",           [JB_ITEM_TEXT] = "text", [JB_ITEM_BASIC] = "basic",
    [JB_ITEM_PROTECTED_BASIC] = "basic", [JB_ITEM_CODE] = "code", [JB_ITEM_ARRAY] = "array",
};

static void print_item(const JbItem *item, size_t index)
{
    int width = 0;
    for (const char *at = item->name; *at; at++)
        width += (*at & 0xC0) != 0x80;
    printf("%3zu  %s%*s  %-5s %7zu", index + 1, item->name, width < 16 ? 16 - width : 0, "", type_names[item->type],
           item->size);
    if (item->has_load)
        printf("  load 0x%04X", item->load);
    if (item->has_entry)
        printf(item->type == JB_ITEM_BASIC ? "  line %d" : "  entry 0x%04X", item->entry);
    printf("%s%s%s%s\n", item->type == JB_ITEM_PROTECTED_BASIC ? "  protected" : "",
           item->read_only ? "  read-only" : "", item->hidden ? "  hidden" : "", item->damaged ? "  damaged" : "");
}

static bool list_files(Job *job, JbError *error)
{
    const JbCatalogue catalogue = jb_image_catalogue(job->image);
    bool *chosen = choose(job, error);
    if (!chosen)
        return false;
    printf("%s, %zu file%s", catalogue.format, catalogue.count, catalogue.count == 1 ? "" : "s");
    if (catalogue.free_bytes >= 0)
        printf(", %ldK free", catalogue.free_bytes / 1024);
    putchar('\n');
    for (size_t i = 0; i < catalogue.count; i++)
        if (chosen[i])
            print_item(&catalogue.items[i], i);
    free(chosen);
    return fflush(stdout) == 0 || fail_on_file(error, "standard output", "write it");
}

/* ---- get ---- */

static bool check_absent(const Job *job, const char *path, JbError *error)
{
    return job->options->force || access(path, F_OK) != 0 || fail(error, "%s: it exists; --force replaces it", path);
}

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

/* A name from an image never leads out of the folder, nor looks like an option. */
static char *host_path(const char *folder, const JbItem *item, bool tape)
{
    char *path = format_text("%s/%s%s", folder, item->name[0] ? item->name : "unnamed", tape ? ".tap" : "");
    char *name = path + strlen(folder) + 1;
    for (char *at = name; *at; at++)
        if (strchr("/\\:", *at) || (at == name && strchr(".-", *at)))
            *at = '_';
    return path;
}

/* What fails its checksum can still be had, by asking. */
static bool fetch_content(const Job *job, size_t index, JbBuffer *content, JbError *error)
{
    const JbItem *item = &jb_image_catalogue(job->image).items[index];
    if (!jb_image_get(job->image, index, job->options->whole, content, error))
        return false;
    if (!item->damaged || job->options->force)
        return true;
    jb_buffer_free(content);
    return fail(error, "%s: %s: part of it fails its checksum; --force copies it as it is", job->path, item->name);
}

static bool get_file(const Job *job, size_t index, JbError *error)
{
    const char *output = job->options->item_output;
    JbBuffer content;
    if (!fetch_content(job, index, &content, error))
        return false;
    const bool named = output && !is_folder(output);
    const bool tape =
        job->options->whole && jb_identify(&(JbFile){"", content.data, content.size}, NULL) == JB_FILE_TAPE;
    char *path = named ? format_text("%s", output)
                       : host_path(output ? output : ".", &jb_image_catalogue(job->image).items[index], tape);
    const bool done = (!is_same_file(path, job->path) || fail(error, "%s: that is the image itself", path)) &&
                      (named || check_absent(job, path, error)) &&
                      output_write(path, content.data, content.size, error);
    free(path);
    jb_buffer_free(&content);
    return done;
}

/* One damaged file does not cost the others. */
static bool get_chosen(const Job *job, const bool *chosen, size_t wanted, JbError *error)
{
    const JbCatalogue catalogue = jb_image_catalogue(job->image);
    size_t damaged = 0;
    signals_catch();
    for (size_t i = 0; i < catalogue.count && !signals_caught(); i++) {
        if (!chosen[i] || get_file(job, i, error))
            continue;
        if (wanted == 1 || !catalogue.items[i].damaged)
            return false;
        tell_error(error);
        damaged++;
    }
    return damaged == 0 || fail(error, "%s: %zu of %zu files were left out as damaged", job->path, damaged, wanted);
}

static bool get_files(Job *job, JbError *error)
{
    const char *output = job->options->item_output;
    bool *chosen = choose(job, error);
    size_t wanted = 0;
    for (size_t i = 0; chosen && i < jb_image_catalogue(job->image).count; i++)
        wanted += chosen[i];
    const bool done = chosen &&
                      (wanted < 2 || !output || is_folder(output) || strcmp(output, "-") == 0 ||
                       fail(error, "-o %s: for %zu files it must be a folder", output, wanted)) &&
                      get_chosen(job, chosen, wanted, error);
    free(chosen);
    return done;
}

/* ---- put and rm ---- */

static bool parse_address(const char *option, const char *text, bool *given, uint16_t *address, JbError *error)
{
    long value = 0;
    *given = text != NULL;
    if (text && (!parse_number(text, &value) || value > UINT16_MAX))
        return fail(error, "%s %s: not a number from 0 to 0xFFFF", option, text);
    *address = (uint16_t)value;
    return true;
}

static bool parse_item(const Job *job, JbItem *item, JbError *error)
{
    static const JbItemType types[] = {JB_ITEM_CODE, JB_ITEM_BASIC, JB_ITEM_TEXT, JB_ITEM_PLAIN};
    const Options *options = job->options;
    for (size_t i = 0; options->item_type && i < COUNT_OF(types); i++)
        if (strcasecmp(options->item_type, type_names[types[i]]) == 0)
            item->type = types[i];
    if (options->item_type && item->type == JB_ITEM_ANY)
        return fail(error, "--as %s: the types are code, basic, text and plain", options->item_type);
    if (options->item_name && job->count > 1)
        return fail(error, "--name goes with one file");
    snprintf(item->name, sizeof item->name, "%s", options->item_name ? options->item_name : "");
    return parse_address("--org", options->origin, &item->has_load, &item->load, error) &&
           parse_address("--entry", options->entry, &item->has_entry, &item->entry, error);
}

static bool put_files(Job *job, JbError *error)
{
    JbItem item = {0};
    bool done = parse_item(job, &item, error);
    for (int i = 0; done && i < job->count; i++) {
        InputFile input;
        done = input_read(job->words[i], &input, error) && jb_image_put(job->image, &input.file, &item, error);
        input_free(&input);
    }
    return done;
}

static bool remove_files(Job *job, JbError *error)
{
    bool *chosen = choose(job, error);
    bool done = chosen != NULL;
    for (size_t i = jb_image_catalogue(job->image).count; done && i-- > 0;) {
        const JbItem *item = &jb_image_catalogue(job->image).items[i];
        if (chosen[i] && item->read_only && !job->options->force)
            done = fail(error, "%s: %s is read-only; --force removes it", job->path, item->name);
        else if (chosen[i])
            done = jb_image_remove(job->image, i, error);
    }
    free(chosen);
    return done;
}

/* ---- new and convert ---- */

static bool create_image(Job *job, JbError *error)
{
    job->image = jb_image_create(job->path, job->options->image_format, error);
    return job->image && check_absent(job, job->path, error);
}

static bool replace_image(LockedFile *file, const uint8_t *data, size_t size, JbError *error)
{
    signals_catch();
    return locked_write(file, data, size, error);
}

static bool write_converted(const char *path, bool container, const JbBuffer *image, JbError *error)
{
    InputFile exported = {0};
    LockedFile file = {0};
    const bool done = (!container || foreign_disc_export(image, path, &exported, error)) &&
                      locked_open(&file, path, true, error) &&
                      (container ? replace_image(&file, exported.file.data, exported.file.size, error)
                                 : replace_image(&file, image->data, image->size, error));
    locked_close(&file);
    input_free(&exported);
    return done;
}

/* The format describes a raw dump that is read, else the disc that is made. */
static bool convert_image(Job *job, JbError *error)
{
    const char *path = job->words[0], *format = job->options->image_format;
    const bool container = foreign_disc_is_container(path);
    const bool of_container = format && (strcasecmp(format, "standard") == 0 || strcasecmp(format, "extended") == 0);
    if (is_same_file(path, job->path))
        return fail(error, "%s: that is the image itself", path);
    InputFile input;
    JbBuffer image = {0};
    const bool done = check_absent(job, path, error) &&
                      input_open_as(job->path, job->options->member, of_container ? NULL : format, &input, error);
    if (!done)
        return false;
    const char *wanted = container || (input.raw_dump && !of_container) ? NULL : format;
    const bool converted = jb_image_convert(&input.file, container ? ".dsk" : path, wanted, &image, error) &&
                           write_converted(path, container, &image, error);
    input_free(&input);
    jb_buffer_free(&image);
    return converted;
}

/* ---- Running an action ---- */

typedef struct Action {
    const char *name, *operands, *summary;
    int least, most; /* operands after the image */
    bool opens, changes;
    bool (*run)(Job *job, JbError *error);
} Action;

static const Action actions[] = {
    {"new", "IMAGE", "Make an empty .dsk, .cdt, .tap, .tzx or .mdr", 0, 0, false, true, create_image},
    {"ls", "IMAGE [NAME...]", "List its files", 0, INT_MAX, true, false, list_files},
    {"get", "IMAGE NAME...", "Copy files out, without their headers", 1, INT_MAX, true, false, get_files},
    {"put", "IMAGE FILE...", "Copy files in", 1, INT_MAX, true, true, put_files},
    {"rm", "IMAGE NAME...", "Remove files", 1, INT_MAX, true, true, remove_files},
    {"convert", "IMAGE NEW", "Make another kind of image, by NEW's extension", 1, 1, false, false, convert_image},
};

bool media_action(size_t index, MediaAction *action)
{
    if (index < COUNT_OF(actions))
        *action = (MediaAction){actions[index].name, actions[index].operands, actions[index].summary};
    return index < COUNT_OF(actions);
}

static bool open_image(Job *job, bool to_change, JbError *error)
{
    InputFile input;
    if (!input_open_as(job->path, job->options->member, job->options->image_format, &input, error))
        return false;
    if (to_change && input.converted)
        fail(error, "%s: an archive or another tool's image cannot be changed; `jumpblock media convert` it first",
             job->path);
    else
        job->image = jb_image_open(&input.file, job->options->image_format, error);
    input_free(&input);
    return job->image != NULL;
}

static bool perform(const Action *action, Job *job, JbError *error)
{
    LockedFile file = {0};
    JbBuffer image = {0};
    const bool done = (!action->changes || locked_open(&file, job->path, true, error)) &&
                      (!action->opens || open_image(job, action->changes, error)) && action->run(job, error) &&
                      (!action->changes || (jb_image_save(job->image, &image, error) &&
                                            replace_image(&file, image.data, image.size, error)));
    jb_buffer_free(&image);
    jb_image_close(job->image);
    locked_close(&file);
    return done;
}

static bool print_help(void)
{
    puts("Usage:");
    for (size_t i = 0; i < COUNT_OF(actions); i++)
        printf("  jumpblock media %-7s %-16s %s\n", actions[i].name, actions[i].operands, actions[i].summary);
    puts("\nNAME is in any letter case, may hold * and ?, or is '#2' for the second in the list.");
    options_print_help(stdout, FOR_MEDIA);
    return true;
}

static bool dispatch(const Options *options, JbError *error)
{
    const Words *operands = &options->operands;
    for (size_t i = 0; operands->count > 0 && i < COUNT_OF(actions); i++) {
        const Action *action = &actions[i];
        const int count = operands->count - 2;
        if (strcmp(operands->items[0], action->name) != 0)
            continue;
        if (count < action->least || count > action->most)
            return fail(error, "usage: jumpblock media %s %s", action->name, action->operands);
        return perform(action, &(Job){options, operands->items[1], operands->items + 2, count, NULL}, error);
    }
    return fail(error, "media needs one of new, ls, get, put, rm and convert; --help describes them");
}

int command_media(int count, char **words)
{
    Options options;
    JbError error;
    signal(SIGXFSZ, SIG_IGN);
    const bool done = options_parse(&options, FOR_MEDIA, count, words, &error) &&
                      (options.help ? print_help() : dispatch(&options, &error));
    options_free(&options);
    return signals_pass_on(done ? STATUS_OK : tell_error(&error));
}
