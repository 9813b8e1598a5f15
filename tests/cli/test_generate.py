"""The man page and the completions follow the program's own help."""

import re
import subprocess

from harness import CliTest


class Generated(CliTest):
    def test_each_kind_has_every_command_and_option(self):
        commands = re.findall(r"^  jumpblock (\w+)", self.jumpblock("--help").stdout, re.MULTILINE)
        helps = "".join(self.jumpblock(command, "--help").stdout for command in commands)
        options = re.findall(r"^  --([\w-]+)", helps, re.MULTILINE)
        self.assertIn("screenshot", options)
        for kind in ("man", "bash", "zsh", "fish"):
            text = self.jumpblock("--generate", kind).stdout.replace("\\-", "-")
            self.assertEqual([word for word in commands + options if word not in text], [], kind)

    def test_bash_completes_by_place(self):
        self.write("completion", self.jumpblock("--generate", "bash").stdout)
        script = '. ./completion; COMP_WORDS=(jumpblock "$@"); COMP_CWORD=$#; _jumpblock; echo "${COMPREPLY[@]}"'
        for line, expected in [("ru", "run"), ("run --until", "--until --until-pc"), ("list --until", ""),
                               ("run --machine z", "zx48 zx128"), ("media p", "put")]:
            done = subprocess.run(["bash", "-c", script, "bash", *line.split()], cwd=self.folder, capture_output=True,
                                  text=True, check=True)
            self.assertEqual(done.stdout.strip(), expected, line)

    def test_an_unknown_kind_is_refused(self):
        self.assertIn("man, bash, zsh or fish", self.jumpblock("--generate", "csh", status=2).stderr)
