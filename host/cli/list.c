/* jumpblock list: a tokenised BASIC program as text. */
#include "cli/commands.h"
#include "common/input_file.h"
#include "common/output_file.h"

int command_list(const Options *options)
{
    JbError error;
    JbModel model;
    InputFile input = {0};
    JbBuffer text = {0};
    const bool done =
        (options->operands.count || fail(&error, "list needs a FILE")) && options_model(options, &model, &error) &&
        input_open(options->operands.items[0], options->member, &input, &error) &&
        jb_list_program(&input.file, model, &text, &error) && output_write("-", text.data, text.size, &error);
    input_free(&input);
    jb_buffer_free(&text);
    return done ? STATUS_OK : tell_error(&error);
}
