/* Recording a machine's sound as a 16-bit stereo WAV file. */
#ifndef COMMON_WAV_FILE_H
#define COMMON_WAV_FILE_H

#include "common/output_file.h"

enum { WAV_SAMPLE_RATE = 44100 };

bool wav_open(OutputFile *wav, const char *path, JbError *error);
/* Appends the sound that the machine has made since the last call. */
void wav_record(OutputFile *wav, JbMachine *machine);
/* Does nothing if the file is not open. */
bool wav_finish(OutputFile *wav, JbError *error);

#endif
