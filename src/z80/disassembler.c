/* An opcode is three fields, xx yyy zzz. It selects a pattern, in which lower-case letters stand for operands:
 *
 *   y z  the register numbered by that field      p q  the pair in yyy, with SP or with AF
 *   h    HL, IX or IY                             c d  the condition in yyy; one of the first four
 *   a s  arithmetic; a shift                      b t  a bit's number; a restart's address
 *   n    a byte     w  a word     m  a word that addresses data     j  one that addresses code     e  a relative jump
 */
#include "z80/disassembler.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PREFIX_BITS = 0xCB, PREFIX_IX = 0xDD, PREFIX_EXTENDED = 0xED, PREFIX_IY = 0xFD };
enum { REGISTER_H = 4, REGISTER_L = 5, REGISTER_MEMORY = 6 };

typedef struct Decoder {
    Z80Instruction result;
    const uint8_t *bytes;
    uint16_t start;
    int y, z;
    const char *index; /* "IX", "IY" or NULL */
    bool index_used;
    bool has_memory_operand; /* then H and L are themselves */
} Decoder;

static const char *main_pattern(int x, int y, int z)
{
    static const char *const low[8][8] = {
        {"NOP", "EX AF,AF'", "DJNZ e", "JR e", "JR d,e", "JR d,e", "JR d,e", "JR d,e"},
        {"LD p,w", "ADD h,p"},
        {"LD (BC),A", "LD A,(BC)", "LD (DE),A", "LD A,(DE)", "LD (m),h", "LD h,(m)", "LD (m),A", "LD A,(m)"},
        {"INC p", "DEC p"},
        {"INC y", "INC y"},
        {"DEC y", "DEC y"},
        {"LD y,n", "LD y,n"},
        {"RLCA", "RRCA", "RLA", "RRA", "DAA", "CPL", "SCF", "CCF"}};
    static const char *const high[8][8] = {{"RET c", "RET c"},
                                           {"POP q", "RET", "POP q", "EXX", "POP q", "JP (h)", "POP q", "LD SP,h"},
                                           {"JP c,j", "JP c,j"},
                                           {"JP j", "", "OUT (n),A", "IN A,(n)", "EX (SP),h", "EX DE,HL", "DI", "EI"},
                                           {"CALL c,j", "CALL c,j"},
                                           {"PUSH q", "CALL j", "PUSH q", "", "PUSH q", "", "PUSH q", ""},
                                           {"an", "an"},
                                           {"RST t", "RST t"}};
    if (x == 1 || x == 2)
        return x == 2 ? "az" : y == REGISTER_MEMORY && z == REGISTER_MEMORY ? "HALT" : "LD y,z";
    const char *const *row = x == 0 ? low[z] : high[z];
    return row[y] ? row[y] : row[y % 2];
}

static const char *extended_pattern(int x, int y, int z)
{
    static const char *const rows[8][8] = {{"IN y,(C)", "IN y,(C)", [REGISTER_MEMORY] = "IN F,(C)"},
                                           {"OUT (C),y", "OUT (C),y", [REGISTER_MEMORY] = "OUT (C),0"},
                                           {"SBC HL,p", "ADC HL,p"},
                                           {"LD (m),p", "LD p,(m)"},
                                           {"NEG", "NEG"},
                                           {"RETN", "RETI", [3] = "RETN", [5] = "RETN", [7] = "RETN"},
                                           {"IM 0", "IM 0", "IM 1", "IM 2", [6] = "IM 1", "IM 2"},
                                           {"LD I,A", "LD R,A", "LD A,I", "LD A,R", "RRD", "RLD", "", ""}};
    static const char *const blocks[4][4] = {{"LDI", "CPI", "INI", "OUTI"},
                                             {"LDD", "CPD", "IND", "OUTD"},
                                             {"LDIR", "CPIR", "INIR", "OTIR"},
                                             {"LDDR", "CPDR", "INDR", "OTDR"}};
    if (x == 1)
        return rows[z][y] ? rows[z][y] : rows[z][y % 2];
    return x == 2 && y >= 4 && z < 4 ? blocks[y - 4][z] : "";
}

static int next_byte(Decoder *decoder)
{
    return decoder->bytes[decoder->result.length++];
}

static void put(Decoder *decoder, const char *text)
{
    char *end = decoder->result.text + strlen(decoder->result.text);
    (void)snprintf(end, sizeof decoder->result.text - (size_t)(end - decoder->result.text), "%s", text);
}

static void put_hex(Decoder *decoder, int value, int digits)
{
    char text[16];
    (void)snprintf(text, sizeof text, "0x%0*X", digits, (unsigned)value);
    put(decoder, text);
}

static void put_address(Decoder *decoder, int address, int digits, Z80Reference reference)
{
    Z80Instruction *result = &decoder->result;
    result->reference = reference;
    result->address = to_word(address);
    result->address_at = (int)strlen(result->text);
    result->address_length = 2 + digits;
    put_hex(decoder, result->address, digits);
}

static void put_hl(Decoder *decoder)
{
    put(decoder, decoder->index ? decoder->index : "HL");
    decoder->index_used = true;
}

static void put_register(Decoder *decoder, int number)
{
    static const char *const names[] = {"B", "C", "D", "E", "H", "L", "(HL)", "A"};
    if (decoder->index && number == REGISTER_MEMORY) {
        const int displacement = signed_byte(next_byte(decoder));
        put(decoder, "(");
        put_hl(decoder);
        put(decoder, displacement < 0 ? "-" : "+");
        put_hex(decoder, abs(displacement), 2);
        put(decoder, ")");
        return;
    }
    if (decoder->index && !decoder->has_memory_operand && (number == REGISTER_H || number == REGISTER_L))
        put_hl(decoder);
    put(decoder, names[number]);
}

static void put_pair(Decoder *decoder, const char *last)
{
    const int number = decoder->y / 2;
    if (number == 2)
        put_hl(decoder);
    else
        put(decoder, number == 0 ? "BC" : number == 1 ? "DE" : last);
}

static void put_word(Decoder *decoder, Z80Reference reference)
{
    const int low = next_byte(decoder);
    put_address(decoder, make_word(next_byte(decoder), low), 4, reference);
}

static void put_operand(Decoder *decoder, char letter)
{
    static const char *const conditions[] = {"NZ", "Z", "NC", "C", "PO", "PE", "P", "M"};
    static const char *const arithmetic[] = {"ADD A,", "ADC A,", "SUB ", "SBC A,", "AND ", "XOR ", "OR ", "CP "};
    static const char *const shifts[] = {"RLC", "RRC", "RL", "RR", "SLA", "SRA", "SLL", "SRL"};
    const int y = decoder->y;
    switch (letter) {
    case 'y': put_register(decoder, y); break;
    case 'z': put_register(decoder, decoder->z); break;
    case 'p': put_pair(decoder, "SP"); break;
    case 'q': put_pair(decoder, "AF"); break;
    case 'h': put_hl(decoder); break;
    case 'c': put(decoder, conditions[y]); break;
    case 'd': put(decoder, conditions[y % 4]); break;
    case 'a': put(decoder, arithmetic[y]); break;
    case 's': put(decoder, shifts[y]); break;
    case 'b': put(decoder, (char[]){(char)('0' + y), 0}); break;
    case 't': put_address(decoder, 8 * y, 2, Z80_REFERS_TO_CODE); break;
    case 'n': put_hex(decoder, next_byte(decoder), 2); break;
    case 'w': put_word(decoder, Z80_REFERS_MAYBE); break;
    case 'm': put_word(decoder, Z80_REFERS_TO_DATA); break;
    case 'j': put_word(decoder, Z80_REFERS_TO_CODE); break;
    case 'e': put_address(decoder, decoder->start + 2 + signed_byte(next_byte(decoder)), 4, Z80_REFERS_TO_CODE); break;
    default: put(decoder, (char[]){letter, 0}); break;
    }
}

static bool begins(const char *pattern, const char *start)
{
    return strncmp(pattern, start, strlen(start)) == 0;
}

static Z80Flow flow_of(const char *pattern)
{
    if (begins(pattern, "CALL") || begins(pattern, "RST"))
        return Z80_FLOW_CALL;
    if (begins(pattern, "RET"))
        return Z80_FLOW_RETURN;
    if (strchr(pattern, 'J'))
        return strchr(pattern, 'h') ? Z80_FLOW_INDIRECT : Z80_FLOW_JUMP;
    return (strlen(pattern) == 4 && pattern[3] == 'R') || begins(pattern, "HALT") ? Z80_FLOW_REPEAT : Z80_FLOW_ON;
}

static void expand(Decoder *decoder, const char *pattern)
{
    decoder->has_memory_operand = (strchr(pattern, 'y') && decoder->y == REGISTER_MEMORY) ||
                                  (strchr(pattern, 'z') && decoder->z == REGISTER_MEMORY);
    decoder->result.flow = flow_of(pattern);
    decoder->result.conditional = strpbrk(pattern, "cd") || begins(pattern, "DJNZ");
    for (; *pattern; pattern++)
        put_operand(decoder, *pattern);
}

static int split(Decoder *decoder, int opcode)
{
    decoder->y = opcode >> 3 & 7;
    decoder->z = opcode & 7;
    return opcode >> 6;
}

/* With an index, the displacement comes before the opcode, and the result is also copied to a register. */
static void decode_bits(Decoder *decoder)
{
    static const char *const patterns[] = {"s z", "BIT b,z", "RES b,z", "SET b,z"};
    const int x = split(decoder, decoder->index ? decoder->bytes[3] : next_byte(decoder)), copy = decoder->z;
    if (decoder->index)
        decoder->z = REGISTER_MEMORY;
    expand(decoder, patterns[x]);
    if (decoder->index && copy != REGISTER_MEMORY && x != 1) {
        put(decoder, ",");
        put_register(decoder, copy);
    }
    decoder->result.length += decoder->index != NULL;
}

static Z80Instruction as_bytes(const uint8_t *bytes, int count)
{
    Decoder decoder = {.result.length = count};
    for (int i = 0; i < count; i++) {
        put(&decoder, i ? "," : "DB ");
        put_hex(&decoder, bytes[i], 2);
    }
    return decoder.result;
}

Z80Instruction z80_disassemble(const uint8_t bytes[Z80_LONGEST_INSTRUCTION], uint16_t address)
{
    Decoder decoder = {.bytes = bytes, .start = address};
    int opcode = next_byte(&decoder);
    if (opcode == PREFIX_IX || opcode == PREFIX_IY) {
        decoder.index = opcode == PREFIX_IX ? "IX" : "IY";
        opcode = next_byte(&decoder);
    }
    if (opcode == PREFIX_BITS) {
        decode_bits(&decoder);
    } else if (opcode == PREFIX_EXTENDED && !decoder.index) {
        const int x = split(&decoder, next_byte(&decoder));
        expand(&decoder, extended_pattern(x, decoder.y, decoder.z));
    } else {
        const int x = split(&decoder, opcode);
        expand(&decoder, main_pattern(x, decoder.y, decoder.z));
    }
    if (decoder.index && !decoder.index_used)
        return as_bytes(bytes, 1);
    return decoder.result.text[0] ? decoder.result : as_bytes(bytes, 2);
}
