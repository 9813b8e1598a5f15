/* Prints the primes below 200 on a CPC. For SDCC 4.2 or later, which passes a first byte in A and a first word in HL.
 */
#include "calls.h"

#include <stdbool.h>
#include <stdint.h>

#define txt_output ((void (*)(char))TXT_OUTPUT) /* NOLINT(performance-no-int-to-ptr) */

bool is_prime(uint16_t number)
{
    for (uint16_t divisor = 2; divisor < 256 && divisor * divisor <= number; divisor++)
        if (number % divisor == 0)
            return false;
    return number > 1;
}

static void print_number(uint16_t number)
{
    for (uint16_t weight = 1000; weight > 0; weight /= 10)
        txt_output((char)(number >= weight ? '0' + number / weight % 10 : ' '));
}

/* The firmware's interrupt does not mind what a program does with IX and IY. */
void main(void)
{
    for (uint16_t number = 1; number < 200; number++)
        if (is_prime(number))
            print_number(number);
}
