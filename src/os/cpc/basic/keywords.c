#include "os/cpc/basic/keywords.h"

#define KEYWORD_ROW(number, name, spelling, action, arguments, cost, flags)                                            \
    [name] = {spelling, action, arguments, cost, flags},
const Keyword basic_keywords[KEYWORD_COUNT] = {BASIC_KEYWORDS(KEYWORD_ROW)};
