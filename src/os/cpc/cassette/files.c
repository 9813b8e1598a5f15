#include "os/cpc/cassette/cassette.h"

void cpc_cassette_initialise(Guest *guest)
{
    (void)guest;
}

const Manager cpc_cassette_manager = {.name = "cassette"};
