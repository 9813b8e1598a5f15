"""What users stored with any release still opens. A sample is never changed; a new format version adds one."""

from harness import ROOT, CliTest


class States(CliTest):
    def test_each_sample_carries_on_from_the_middle_of_its_printing_and_types_its_keys(self):
        samples = sorted((ROOT / "tests" / "samples").glob("*.state.gz"))
        self.assertGreaterEqual(len(samples), 7)
        endings = {"cp": r" 60 (.|\n)*A +\.BIN(.|\n)*\? 21\n 42 \n$", "zx": r"3\.4641016\n(21\n)?42\n$",
                   "pc": r"^\.{178}42$"}
        for sample in samples:
            with self.subTest(sample.name):
                self.assertRegex(self.jumpblock("run", sample).stdout, endings[sample.name[:2]])
