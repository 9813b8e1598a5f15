/* What the targets share: a machine with every hook attached, and sample files made by the library. */
#ifndef FUZZ_RIG_H
#define FUZZ_RIG_H

#include "fuzz/fuzz.h"

/* A write to this port ends a run. No model uses it. */
enum { STOP_PORT = 0x3D };

static inline bool is_cpc(JbModel model)
{
    return model <= JB_CPC6128;
}

static inline bool is_pcw(JbModel model)
{
    return model >= JB_PCW8256;
}

/* One at a time. */
JbMachine *rig_create(JbModel model, int options);
/* Takes its sound and changed media, and frees it. */
void rig_finish(JbMachine *machine);
void rig_run(JbMachine *machine, int milliseconds);
void rig_command(JbMachine *machine, const char *command, int milliseconds);
/* Puts in a disc or cartridge with the sample files, if there is a drive. */
void rig_insert_sample(JbMachine *machine);
/* Overwrites a few bytes of the system's workspace. */
void rig_scribble(JbMachine *machine, Reader *reader);

/* A short BASIC program that uses many kinds of token and variable. */
const char *sample_listing(JbModel model);
/* A disc, tape or cartridge with a program, code and text on it. */
JbBuffer sample_image(const Variant *variant);

#endif
