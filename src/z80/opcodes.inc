/* The 256 unprefixed opcodes. Whoever includes this defines OPCODE(hex digits, what follows the opcode fetch). */
/* clang-format off */

/* Eight opcodes that do one thing with B, C, D, E, H, L, (HL) and A. */
#define OPERANDS(high, n0, n1, n2, n3, n4, n5, n6, n7, use, with_memory) \
    OPCODE(high##n0, use(c, get_b(c))) \
    OPCODE(high##n1, use(c, get_c(c))) \
    OPCODE(high##n2, use(c, get_d(c))) \
    OPCODE(high##n3, use(c, get_e(c))) \
    OPCODE(high##n4, use(c, get_h(c))) \
    OPCODE(high##n5, use(c, get_l(c))) \
    OPCODE(high##n6, with_memory) \
    OPCODE(high##n7, use(c, c->a))
#define FROM_0(high, use) OPERANDS(high, 0, 1, 2, 3, 4, 5, 6, 7, use, use(c, read_byte(c, c->hl)))
#define FROM_8(high, use) OPERANDS(high, 8, 9, A, B, C, D, E, F, use, use(c, read_byte(c, c->hl)))

OPCODE(00, (void)c)                                             /* NOP */
OPCODE(01, c->bc = next_word(c))                                /* LD BC,nn */
OPCODE(02, store_a(c, c->bc))                                   /* LD (BC),A */
OPCODE(03, c->bc = step_pair(c, c->bc, 1))                      /* INC BC */
OPCODE(04, set_b(c, increment(c, get_b(c))))                    /* INC B */
OPCODE(05, set_b(c, decrement(c, get_b(c))))                    /* DEC B */
OPCODE(06, set_b(c, next_byte(c)))                              /* LD B,n */
OPCODE(07, rotate_a(c, RLC))                                    /* RLCA */
OPCODE(08, exchange_af(c))                                      /* EX AF,AF' */
OPCODE(09, c->hl = add_words(c, c->hl, c->bc))                  /* ADD HL,BC */
OPCODE(0A, load_a(c, c->bc))                                    /* LD A,(BC) */
OPCODE(0B, c->bc = step_pair(c, c->bc, -1))                     /* DEC BC */
OPCODE(0C, set_c(c, increment(c, get_c(c))))                    /* INC C */
OPCODE(0D, set_c(c, decrement(c, get_c(c))))                    /* DEC C */
OPCODE(0E, set_c(c, next_byte(c)))                              /* LD C,n */
OPCODE(0F, rotate_a(c, RRC))                                    /* RRCA */
OPCODE(10, decrement_and_jump(c))                               /* DJNZ e */
OPCODE(11, c->de = next_word(c))                                /* LD DE,nn */
OPCODE(12, store_a(c, c->de))                                   /* LD (DE),A */
OPCODE(13, c->de = step_pair(c, c->de, 1))                      /* INC DE */
OPCODE(14, set_d(c, increment(c, get_d(c))))                    /* INC D */
OPCODE(15, set_d(c, decrement(c, get_d(c))))                    /* DEC D */
OPCODE(16, set_d(c, next_byte(c)))                              /* LD D,n */
OPCODE(17, rotate_a(c, RL))                                     /* RLA */
OPCODE(18, jump_relative_if(c, true))                           /* JR e */
OPCODE(19, c->hl = add_words(c, c->hl, c->de))                  /* ADD HL,DE */
OPCODE(1A, load_a(c, c->de))                                    /* LD A,(DE) */
OPCODE(1B, c->de = step_pair(c, c->de, -1))                     /* DEC DE */
OPCODE(1C, set_e(c, increment(c, get_e(c))))                    /* INC E */
OPCODE(1D, set_e(c, decrement(c, get_e(c))))                    /* DEC E */
OPCODE(1E, set_e(c, next_byte(c)))                              /* LD E,n */
OPCODE(1F, rotate_a(c, RR))                                     /* RRA */
OPCODE(20, jump_relative_if(c, !(c->f & FLAG_Z)))               /* JR NZ,e */
OPCODE(21, c->hl = next_word(c))                                /* LD HL,nn */
OPCODE(22, store_pair(c, c->hl))                                /* LD (nn),HL */
OPCODE(23, c->hl = step_pair(c, c->hl, 1))                      /* INC HL */
OPCODE(24, set_h(c, increment(c, get_h(c))))                    /* INC H */
OPCODE(25, set_h(c, decrement(c, get_h(c))))                    /* DEC H */
OPCODE(26, set_h(c, next_byte(c)))                              /* LD H,n */
OPCODE(27, decimal_adjust(c))                                   /* DAA */
OPCODE(28, jump_relative_if(c, c->f & FLAG_Z))                  /* JR Z,e */
OPCODE(29, c->hl = add_words(c, c->hl, c->hl))                  /* ADD HL,HL */
OPCODE(2A, c->hl = load_pair(c))                                /* LD HL,(nn) */
OPCODE(2B, c->hl = step_pair(c, c->hl, -1))                     /* DEC HL */
OPCODE(2C, set_l(c, increment(c, get_l(c))))                    /* INC L */
OPCODE(2D, set_l(c, decrement(c, get_l(c))))                    /* DEC L */
OPCODE(2E, set_l(c, next_byte(c)))                              /* LD L,n */
OPCODE(2F, complement(c))                                       /* CPL */
OPCODE(30, jump_relative_if(c, !(c->f & FLAG_C)))               /* JR NC,e */
OPCODE(31, c->sp = next_word(c))                                /* LD SP,nn */
OPCODE(32, store_a(c, next_word(c)))                            /* LD (nn),A */
OPCODE(33, c->sp = step_pair(c, c->sp, 1))                      /* INC SP */
OPCODE(34, set_memory(c, increment(c, read_to_modify(c, c->hl))))/* INC (HL) */
OPCODE(35, set_memory(c, decrement(c, read_to_modify(c, c->hl))))/* DEC (HL) */
OPCODE(36, set_memory(c, next_byte(c)))                         /* LD (HL),n */
OPCODE(37, set_carry_flags(c, FLAG_C))                          /* SCF */
OPCODE(38, jump_relative_if(c, c->f & FLAG_C))                  /* JR C,e */
OPCODE(39, c->hl = add_words(c, c->hl, c->sp))                  /* ADD HL,SP */
OPCODE(3A, load_a(c, next_word(c)))                             /* LD A,(nn) */
OPCODE(3B, c->sp = step_pair(c, c->sp, -1))                     /* DEC SP */
OPCODE(3C, set_a(c, increment(c, c->a)))                        /* INC A */
OPCODE(3D, set_a(c, decrement(c, c->a)))                        /* DEC A */
OPCODE(3E, set_a(c, next_byte(c)))                              /* LD A,n */
OPCODE(3F, set_carry_flags(c, carry(c) ? FLAG_H : FLAG_C))      /* CCF */

FROM_0(4, set_b)                                                /* LD B,r */
FROM_8(4, set_c)                                                /* LD C,r */
FROM_0(5, set_d)                                                /* LD D,r */
FROM_8(5, set_e)                                                /* LD E,r */
FROM_0(6, set_h)                                                /* LD H,r */
FROM_8(6, set_l)                                                /* LD L,r */
OPERANDS(7, 0, 1, 2, 3, 4, 5, 6, 7, set_memory, halt(c))        /* LD (HL),r, HALT */
FROM_8(7, set_a)                                                /* LD A,r */
FROM_0(8, add_a)                                                /* ADD r */
FROM_8(8, adc_a)                                                /* ADC r */
FROM_0(9, sub_a)                                                /* SUB r */
FROM_8(9, sbc_a)                                                /* SBC r */
FROM_0(A, and_a)                                                /* AND r */
FROM_8(A, xor_a)                                                /* XOR r */
FROM_0(B, or_a)                                                 /* OR r */
FROM_8(B, cp_a)                                                 /* CP r */

OPCODE(C0, return_if(c, !(c->f & FLAG_Z)))                      /* RET NZ */
OPCODE(C1, c->bc = pop(c))                                      /* POP BC */
OPCODE(C2, jump_if(c, !(c->f & FLAG_Z)))                        /* JP NZ,nn */
OPCODE(C3, jump_if(c, true))                                    /* JP nn */
OPCODE(C4, call_if(c, !(c->f & FLAG_Z)))                        /* CALL NZ,nn */
OPCODE(C5, push_pair(c, c->bc))                                 /* PUSH BC */
OPCODE(C6, add_a(c, next_byte(c)))                              /* ADD n */
OPCODE(C7, restart(c, 0x00))                                    /* RST 00 */
OPCODE(C8, return_if(c, c->f & FLAG_Z))                         /* RET Z */
OPCODE(C9, jump_to(c, pop(c)))                                  /* RET */
OPCODE(CA, jump_if(c, c->f & FLAG_Z))                           /* JP Z,nn */
OPCODE(CB, execute_bits(c))                                     /* prefix */
OPCODE(CC, call_if(c, c->f & FLAG_Z))                           /* CALL Z,nn */
OPCODE(CD, call_if(c, true))                                    /* CALL nn */
OPCODE(CE, adc_a(c, next_byte(c)))                              /* ADC n */
OPCODE(CF, restart(c, 0x08))                                    /* RST 08 */
OPCODE(D0, return_if(c, !(c->f & FLAG_C)))                      /* RET NC */
OPCODE(D1, c->de = pop(c))                                      /* POP DE */
OPCODE(D2, jump_if(c, !(c->f & FLAG_C)))                        /* JP NC,nn */
OPCODE(D3, output_a(c))                                         /* OUT (n),A */
OPCODE(D4, call_if(c, !(c->f & FLAG_C)))                        /* CALL NC,nn */
OPCODE(D5, push_pair(c, c->de))                                 /* PUSH DE */
OPCODE(D6, sub_a(c, next_byte(c)))                              /* SUB n */
OPCODE(D7, restart(c, 0x10))                                    /* RST 10 */
OPCODE(D8, return_if(c, c->f & FLAG_C))                         /* RET C */
OPCODE(D9, exchange_pairs(c))                                   /* EXX */
OPCODE(DA, jump_if(c, c->f & FLAG_C))                           /* JP C,nn */
OPCODE(DB, input_a(c))                                          /* IN A,(n) */
OPCODE(DC, call_if(c, c->f & FLAG_C))                           /* CALL C,nn */
OPCODE(DD, execute_indexed(c, &c->cpu->ix))                     /* prefix */
OPCODE(DE, sbc_a(c, next_byte(c)))                              /* SBC n */
OPCODE(DF, restart(c, 0x18))                                    /* RST 18 */
OPCODE(E0, return_if(c, !(c->f & FLAG_PV)))                     /* RET PO */
OPCODE(E1, c->hl = pop(c))                                      /* POP HL */
OPCODE(E2, jump_if(c, !(c->f & FLAG_PV)))                       /* JP PO,nn */
OPCODE(E3, c->hl = exchange_with_stack(c, c->hl))               /* EX (SP),HL */
OPCODE(E4, call_if(c, !(c->f & FLAG_PV)))                       /* CALL PO,nn */
OPCODE(E5, push_pair(c, c->hl))                                 /* PUSH HL */
OPCODE(E6, and_a(c, next_byte(c)))                              /* AND n */
OPCODE(E7, restart(c, 0x20))                                    /* RST 20 */
OPCODE(E8, return_if(c, c->f & FLAG_PV))                        /* RET PE */
OPCODE(E9, c->pc = c->hl)                                       /* JP (HL) */
OPCODE(EA, jump_if(c, c->f & FLAG_PV))                          /* JP PE,nn */
OPCODE(EB, exchange_de_hl(c))                                   /* EX DE,HL */
OPCODE(EC, call_if(c, c->f & FLAG_PV))                          /* CALL PE,nn */
OPCODE(ED, execute_extended(c))                                 /* prefix */
OPCODE(EE, xor_a(c, next_byte(c)))                              /* XOR n */
OPCODE(EF, restart(c, 0x28))                                    /* RST 28 */
OPCODE(F0, return_if(c, !(c->f & FLAG_S)))                      /* RET P */
OPCODE(F1, pop_af(c))                                           /* POP AF */
OPCODE(F2, jump_if(c, !(c->f & FLAG_S)))                        /* JP P,nn */
OPCODE(F3, disable_interrupts(c))                               /* DI */
OPCODE(F4, call_if(c, !(c->f & FLAG_S)))                        /* CALL P,nn */
OPCODE(F5, push_pair(c, c->a << 8 | c->f))                      /* PUSH AF */
OPCODE(F6, or_a(c, next_byte(c)))                               /* OR n */
OPCODE(F7, restart(c, 0x30))                                    /* RST 30 */
OPCODE(F8, return_if(c, c->f & FLAG_S))                         /* RET M */
OPCODE(F9, c->sp = step_pair(c, c->hl, 0))                      /* LD SP,HL */
OPCODE(FA, jump_if(c, c->f & FLAG_S))                           /* JP M,nn */
OPCODE(FB, enable_interrupts(c))                                /* EI */
OPCODE(FC, call_if(c, c->f & FLAG_S))                           /* CALL M,nn */
OPCODE(FD, execute_indexed(c, &c->cpu->iy))                     /* prefix */
OPCODE(FE, cp_a(c, next_byte(c)))                               /* CP n */
OPCODE(FF, restart(c, 0x38))                                    /* RST 38 */

#undef OPERANDS
#undef FROM_0
#undef FROM_8
