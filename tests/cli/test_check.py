"""--check: each check catches a faulty program and passes its correct twin."""

from harness import CliTest

CPC = ("cpc6128", 0x4000)
ZX = ("zx48", 0x8000)
PCW = ("pcw8256", 0x100)


class CheckTest(CliTest):
    def check(self, target, body, *options, status):
        """Instructions are separated by ' / '. Returns stderr."""
        machine, origin = target
        source = f" org {origin}\nstart:\n " + body.replace(" / ", "\n ") + "\n"
        program = [self.assemble(source, "code.com")] if target == PCW else [self.assemble(source), "--org", origin]
        return self.jumpblock("run", *program, "--machine", machine, "--symbols", "code.sym", "--check", "--quiet",
                              "--seconds", 5, *options, status=status).stderr

    def twins(self, target, kind, template, faulty, correct, *options):
        """The template's {} is filled in both ways. The finding must be at the label `guilty`."""
        report = self.check(target, template.format(faulty), *options, status=1)
        self.assertRegex(report, rf"(?m)^check: 0x[0-9A-F]{{4}} guilty: .*\[{kind}\]\n  mend: \S")
        self.assertEqual(self.check(target, template.format(correct), *options, status=0), "")
        return report


class UndefinedRegisters(CheckTest):
    def test_a_loop_counter_lost_in_a_call(self):
        report = self.twins(CPC, "undefined-register", "ld b,3 / again: ld a,65 / here: call {} / guilty: djnz again "
                            "/ ret",
                            "0xBB5D", "0xBB5A")
        self.assertIn("B is used here, but TXT WR CHAR left it undefined when called at 0x4004 here", report)

    def test_the_value_is_followed_through_moves_the_stack_and_memory(self):
        report = self.twins(CPC, "undefined-register",
                            "ld hl,0x5000 / call {} / push hl / pop de / ld (0x5002),de / ld bc,(0x5002) / ld h,b / "
                            "ld l,c / guilty: ld a,(hl) / ret", "0xBB6C", "0xBB5A")
        self.assertIn("TXT CLEAR WINDOW", report)

    def test_a_flag(self):
        report = self.twins(CPC, "undefined-register", "call {} / guilty: ret c / ret", "0xBB6C", "0xBB09")
        self.assertIn("the carry flag", report)

    def test_a_result_that_is_given_only_on_success(self):
        self.twins(CPC, "undefined-register", "call 0xBB09 / {} / guilty: cp 65 / ret", "nop", "ret nc")

    def test_an_argument_of_the_next_call(self):
        report = self.twins(CPC, "undefined-register", "ld a,65 / call {} / guilty: call 0xBB5A / ret", "0xBB5D",
                            "0xBB5A")
        self.assertIn("A is passed to TXT OUTPUT", report)

    def test_a_result_computed_from_it_and_stored(self):
        self.twins(CPC, "undefined-register", "call 0xBB6C / {} / guilty: ld (0x5000),hl / ret", "inc hl", "nop")

    def test_idioms_that_ignore_the_old_value_are_silent(self):
        for idiom in ["push af / push bc / pop bc / pop af / xor a", "or a / ld hl,2 / ld de,1 / sbc hl,de / ld a,l",
                      "scf / sbc a,a", "and 0", "sub a", "ld b,8 / more: scf / rl c / djnz more / ld a,c",
                      "ld b,0x7F / xor a / out (c),a"]:
            with self.subTest(idiom):
                self.assertEqual(self.check(CPC, f"call 0xBB6C / {idiom} / cp 1 / ret z / ret", status=0), "")

    def test_it_is_remembered_across_an_interrupt(self):
        self.twins(CPC, "undefined-register", "ld b,1 / call {} / halt / halt / guilty: djnz $+2 / ret", "0xBB6C",
                   "0xBB5A")

    def test_on_cp_m(self):
        self.twins(PCW, "undefined-register", "ld e,65 / ld c,2 / push de / call 5 / pop {} / ld c,2 / guilty: call 5 "
                   "/ rst 0",
                   "hl", "de")

    def test_a_counter_or_pointer_lost_in_a_bdos_call_that_has_no_answer(self):
        for use in ["djnz $+2", "ld a,(hl)"]:
            with self.subTest(use):
                self.twins(PCW, "undefined-register", f"ld e,65 / ld c,{{}} / call 5 / guilty: {use} / rst 0", "2",
                           "25")

    def test_on_the_spectrum(self):
        self.twins(ZX, "undefined-register", "call 0x0D6B / {} / guilty: ld a,(hl) / ret", "nop", "ld hl,0")

    def test_every_way_of_reading_memory_finds_it(self):
        for read in ["ld a,(0x5000)", "ld hl,0x5000 / ld a,(hl)", "ld bc,0x5000 / ld a,(bc)",
                     "ld de,0x5000 / ld a,(de)",
                     "ld hl,(0x4FFF) / ld a,h", "ld bc,(0x5000) / ld a,c", "ld iy,0x5004 / ld a,(iy-4)",
                     "ld ix,(0x5000) / ld a,ixl", "ld hl,0x5000 / ld bc,1 / ld de,0x6000 / ldir / ld a,(0x6000)",
                     "ld (0x6000),sp / ld sp,0x5000 / pop bc / ld sp,(0x6000) / ld a,c"]:
            with self.subTest(read):
                self.twins(CPC, "undefined-register", "xor a / call {} / ld (0x5000),a / ld bc,0 / ld de,0 / ld hl,0 / "
                           f"xor a / {read} / guilty: cp 1 / ret", "0xBB6C", "0xBB5A")

    def test_a_near_event_needs_no_rom_number(self):
        self.twins(CPC, "undefined-register", "call 0xBB6C / ld hl,0x5000 / ld b,{} / ld de,done / guilty: call "
                   "0xBCEF / done: ret",
                   "0x80", "0x81")

    def test_pushing_a_digit_leaves_iy_usable(self):
        self.twins(ZX, "undefined-register", "ld a,'7' / call 0x2D22 / guilty: ld a,({}) / call 0x2DD5 / ret", "hl",
                   "iy+0")

    def test_repeats_are_folded(self):
        report = self.check(CPC, "ld ix,0 / again: call 0xBB09 / cp 1 / inc ixl / ld a,ixl / cp 5 / jr nz,again / ret",
                            status=1)
        self.assertEqual(report.count("[undefined-register]"), 1)
        self.assertIn("1 finding, with 4 repeats folded", report)

    def test_a_finding_can_be_suppressed(self):
        body = "call 0xBB6C / guilty: nop / ret c / ret"
        for rule in ["undefined-register", "undefined-register@guilty", "@0x4004"]:
            self.assertEqual(self.check(CPC, body, "--suppress", rule, status=0), "")
        for rule in ["central-ram", "undefined-register@0x4003"]:
            self.check(CPC, body, "--suppress", rule, status=1)
        self.assertIn("the kinds are", self.check(CPC, body, "--suppress", "nonsense", status=2))


class Cpc(CheckTest):
    def test_bc_alternate_with_interrupts_on(self):
        self.twins(CPC, "alternate-registers", "ld bc,0x1234 / {} / guilty: exx / exx / ei / ret", "nop", "di")

    def test_carry_alternate_at_a_call(self):
        self.twins(CPC, "alternate-registers", "di / {} / guilty: ex af,af' / call 0xBD0D / ret", "scf", "or a")

    def test_setting_the_mode_through_c_alternate_is_allowed(self):
        self.assertEqual(self.check(CPC, "di / exx / ld c,0x8C / out (c),c / exx / ei / halt / ret", status=0), "")

    def test_an_event_block_under_a_rom(self):
        self.twins(CPC, "central-ram", "ld hl,{} / ld bc,0x8100 / ld de,done / guilty: call 0xBCEF / done: ret",
                   "0x3000", "0x5000")

    def test_an_rsx_table_under_a_rom(self):
        self.twins(CPC, "central-ram", "ld bc,{} / ld hl,0x5000 / guilty: call 0xBCD1 / ret", "0x2000", "0x6000")

    def test_the_stack_in_the_firmware_s_ram(self):
        self.twins(CPC, "stack-in-system-ram", "ld (0x5000),sp / guilty: ld sp,{} / ld sp,(0x5000) / ret", "0xB200",
                   "0x8000")

    def test_a_stack_that_grows_into_the_firmware_s_ram(self):
        self.twins(CPC, "stack-in-system-ram", "ld (0x5000),sp / ld b,{} / guilty: push bc / djnz guilty / ld "
                   "sp,(0x5000) / ret",
                   "195", "100")

    def test_an_event_routine_may_use_the_kernel_s_stack_but_not_overflow_it(self):
        self.twins(CPC, "stack-in-system-ram", "ld hl,0x5000 / ld bc,0x8100 / ld de,event / call 0xBCE0 / halt / halt "
                   "/ "
                   "ld hl,0x5000 / jp 0xBCE6 / event: ld (0x5010),sp / ld hl,-{} / add hl,sp / guilty: ld sp,hl / "
                   "ld sp,(0x5010) / ret", "140", "60")

    def test_a_loader_may_put_its_own_code_over_the_jumpblock(self):
        loader = ("di / ld hl,0xBB00 / ld de,0xBB01 / ld bc,0xFF / ld (hl),0 / ldir / ld a,0xC9 / ld (0xBB6C),a / "
                  "ld b,1 / call 0xBB00 / call 0xBB6C / djnz $+2 / jr $")
        self.assertEqual(self.check(CPC, loader, status=0), "")

    def test_a_loader_may_lie_across_the_end_of_the_kernel(self):
        self.twins(CPC, "alternate-registers", "di / ld hl,code / ld de,0xBAFE / ld bc,{} / ldir / ld bc,0x1234 / "
                   "guilty: exx / "
                   "call 0xBAFF / jr $ / code: nop / nop / nop / exx / ret", "2", "5")

    def test_a_direct_rom_entry_by_a_restart(self):
        for entry in ["rst 0x08 / dw 0x9CE1", "rst 0x28 / dw 0x1CE1",
                      "rst 0x18 / dw far / ret / far: dw 0x1CE1 / db 0xFE"]:
            with self.subTest(entry):
                self.twins(CPC, "direct-rom-entry", "{} / guilty: " + entry, "nop", "ret")

    def test_a_patch_may_run_its_copy_of_the_vector(self):
        self.twins(CPC, "direct-rom-entry", "ld hl,0xBB1B / ld de,guilty / ld bc,3 / ldir / {} / guilty: ds 3", "nop",
                   "ld a,0xC3 / ld (0xBB1B),a / ld hl,guilty / ld (0xBB1C),hl / jp 0xBB1B")

    def test_a_program_may_run_its_copy_of_the_jumpblock(self):
        self.twins(CPC, "direct-rom-entry", "ld hl,0xBB1B / ld de,guilty / ld bc,{} / ldir / guilty: ds 9", "3", "9")

    def test_passing_on_an_indirection_is_no_direct_entry(self):
        self.twins(CPC, "direct-rom-entry", "ld hl,({}) / res 7,h / ld (guilty+1),hl / call 0xB906 / guilty: call 0 / "
                   "jp 0xB909",
                   "0xBB1C", "0xBDEC")

    def test_the_system_s_own_jumps_into_rom_are_no_direct_entries(self):
        self.assertEqual(self.check(CPC, "call 0xB906 / ld hl,0xC000 / ld bc,0xFFFF / call 0xBDE8 / jp 0xB909",
                                    status=0), "")

    def test_a_load_over_the_firmware_s_ram(self):
        self.twins(CPC, "load-over-system-ram", "ld hl,{} / ld de,0x2000 / ld a,0x16 / guilty: call 0xBCA1 / ret",
                   "0xA000", "0x6000")

    def test_a_call_that_the_464_lacks(self):
        report = self.twins(CPC, "model-specific-call", "{} / guilty: call 0xBD3D / ret", "nop", "ld c,0 / call 0xB915")
        self.assertIn("the cpc464 has no KM FLUSH", report)

    def test_a_call_that_other_models_keep_elsewhere(self):
        report = self.twins(CPC, "model-specific-call", "ld hl,0x5000 / ld de,0x5005 / guilty: call {} / ret", "0xBD61",
                            "0xBD0D")
        self.assertIn("at 0xBD3D on the cpc464", report)

    def test_a_direct_rom_entry(self):
        self.twins(CPC, "direct-rom-entry", "call 0xB906 / guilty: call {} / jp 0xB909", "0x1CE1", "0xBB1B")


class Spectrum(CheckTest):
    def test_iy_with_the_rom_s_interrupt_on(self):
        self.twins(ZX, "iy-changed", "{} / guilty: ld iy,0x9000 / ld iy,0x5C3A / ei / ret", "nop", "di")

    def test_every_way_of_changing_iy(self):
        for change in ["pop iy", "inc iy", "add iy,sp", "ld iyh,0", "ld iyl,c", "dec iyh", "ld iy,(0)", "ex (sp),iy"]:
            with self.subTest(change):
                self.twins(ZX, "iy-changed",
                           f"ld (0x9000),sp / push hl / {{}} / guilty: {change} / nop / ld iy,0x5C3A / "
                           "ld sp,(0x9000) / ei / ret", "nop", "di")

    def test_hl_alternate_lost(self):
        self.twins(ZX, "hl-alternate-lost", "exx / ld hl,{} / exx / guilty: ret / stop: db 0x38 / rst 8 / db 255",
                   "stop",
                   "0x2758")

    def test_an_unbalanced_calculator_stack(self):
        self.twins(ZX, "calculator-stack", "ld a,7 / call 0x2D28 / {} / ld bc,0 / guilty: ret", "nop", "call 0x2DD5")

    def test_a_short_im_2_table(self):
        self.twins(ZX, "im2-table", "di / ld hl,0xFE00 / ld de,0xFE01 / ld bc,{} / ld (hl),0xFD / ldir / ld a,0xFE / "
                   "ld i,a / "
                   "im 2 / guilty: ei / di / im 1 / ei / ret", "255", "256")

    def test_an_im_2_table_in_contended_memory(self):
        self.twins(ZX, "im2-table", "di / ld a,{} / ld i,a / im 2 / guilty: ei / di / im 1 / ei / ret", "0x70", "0x39")


class Pcw(CheckTest):
    def test_paging_out_the_running_code(self):
        self.twins(PCW, "paged-out", "di / ld a,0x8A / guilty: out ({}),a / ld a,0x85 / out (0xF1),a / ei / rst 0",
                   "0xF0", "0xF1")

    def test_paging_out_the_stack(self):
        self.twins(PCW, "paged-out", "ld sp,{} / ld a,0x8A / guilty: out (0xF1),a / ld a,0x85 / out (0xF1),a / jp 0",
                   "0x5000", "0xE000")

    def test_returning_to_the_program_s_own_bank(self):
        self.twins(PCW, "paged-out", "di / ld sp,0xE000 / ld hl,code / ld de,0xC000 / ld bc,16 / ldir / ld a,{} / "
                   "or a / push af / call nz,0xC000 / pop af / guilty: call z,0xFC51 / jp 0 / "
                   "code: xor a / call 0xFC51 / ld a,1 / jp 0xFC51",
                   "0", "1")

    def test_an_xbios_argument_outside_common_memory(self):
        self.twins(PCW, "common-memory", "ld b,0x80 / ld c,1 / ld hl,{} / guilty: call 0xFC5A / dw 0xD4 / rst 0",
                   "0x200", "0xC000")

    def test_a_file_never_closed(self):
        report = self.twins(PCW, "unclosed-file", "ld de,fcb / ld c,22 / call 5 / ld de,fcb / ld c,21 / guilty: call "
                            "5 / "
                            "ld de,fcb / ld c,{} / call 5 / rst 0 / fcb: db 0,'OUT     DAT' / ds 24", "25", "16")
        self.assertIn("OUT.DAT", report)
