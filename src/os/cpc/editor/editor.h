/* The line editor, with its copy cursor. */
#ifndef OS_CPC_EDITOR_EDITOR_H
#define OS_CPC_EDITOR_EDITOR_H

#include "guest/calls.h"

extern const Manager cpc_editor_manager;

#endif
