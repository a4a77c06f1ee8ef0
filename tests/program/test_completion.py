"""Completion in bash and zsh, and colours in vim."""
import re
import shlex
import shutil
import subprocess
import unittest

from support import BUILD, SOURCE, ProgramTest
from terminal import Terminal


class Bash(ProgramTest):
    def complete(self, line):
        words = ["zonestep", *re.findall(r"[=:]|[^ =:]+|(?<= )$", line)]
        script = (
            f". {shlex.quote(str(BUILD))}/completion/zonestep; COMP_WORDS=({shlex.join(words)});"
            f"COMP_CWORD={len(words) - 1}; _zonestep; printf '%s\\n' \"${{COMPREPLY[@]}}\""
        )
        done = subprocess.run(["bash", "-c", script], cwd=self.folder, capture_output=True, text=True, check=True)
        return sorted(filter(None, done.stdout.splitlines()))

    def test_each_kind_of_word(self):
        self.write("fish tank.xta", "")
        for line, words in {
            "ver": ["verify", "verifyta"],
            "help sw": ["sweep"],
            "verify fis": ["fischer", "fish tank.xta"],
            "verify -D N=3 --timeout 5 fis": ["fischer", "fish tank.xta"],
            "verify fischer fis": ["fish tank.xta"],
            "compare t2pc ato": ["atomic-commitment"],
            "--json explore --sy": ["--symmetry"],
            "verify --sy": [],
            "verify --engine b": ["backward"],
            "verify --engine=d": ["diagram"],
            "verify --without al": ["all"],
            "verify --junit fis": ["fish tank.xta"],
            "verify --timeout ": [],
        }.items():
            self.assertEqual(self.complete(line), words, line)

    def test_the_options_are_those_of_the_help(self):
        for command in re.findall(r"(?m)^  zonestep ([a-z]+)", self.zonestep("--help").stdout):
            listed = re.findall(r"(?m)^  (-[-a-zA-Z]+)", self.zonestep("help", command).stdout)
            self.assertEqual(self.complete(f"{command} -"), sorted(listed), command)


@unittest.skipUnless(shutil.which("zsh"), "needs zsh")
class Zsh(ProgramTest):
    def test_each_kind_of_word(self):
        terminal = Terminal(["zsh", "-f"], (40, 160), {"PS1": "> "})
        self.addCleanup(terminal.close)
        (terminal.home / "lamp.xta").touch()
        terminal.enter(f"fpath+=({shlex.quote(str(BUILD))}/completion); autoload -U compinit; compinit -uD")
        terminal.enter('zonestep() { echo "ran $*." }')
        for typed, completed in {
            "swe": "sweep",
            "fis": "fischer",
            "help cert": "help certify",
            "verify -D N=3 fis": "verify -D N=3 fischer",
            "verify fischer la": "verify fischer lamp.xta",
            "explore --sy": "explore --symmetry",
            "compare --relation=bi": "compare --relation=bisimulation",
            "verify --junit la": "verify --junit lamp.xta",
        }.items():
            terminal.enter(f"zonestep {typed}\t")
            terminal.wait_until(lambda screen: f"ran {completed}." in screen, completed)


@unittest.skipUnless(shutil.which("vim"), "needs vim")
class Vim(ProgramTest):
    def groups(self, name, line):
        """Each coloured run of the line, with the name of its group."""
        script = self.write("script.vim", f"""
            set runtimepath^={SOURCE}/src/package/vim
            syntax on
            edit {self.write(name, line)}
            call writefile(map(range(1, col('$') - 1), 'synIDattr(synID(1, v:val, 1), "name")'), 'groups')
            quit""")
        subprocess.run(["vim", "-Nes", "-u", "NONE", "-i", "NONE", "-n", "-S", script], cwd=self.folder, check=True)
        runs = []
        for letter, group in zip(line, (self.folder / "groups").read_text().splitlines()):
            if runs and runs[-1][1] == group:
                runs[-1][0] += letter
            else:
                runs.append([letter, group])
        return [f"{text} {re.sub('^xta(query)?', '', group)}" for text, group in runs if group]

    def test_a_model(self):
        self.assertEqual(
            self.groups("m.xta", "clock x1; trans a -> b { guard !on; sync go!; }; /* int */ // 5"),
            ["clock Type", "trans Section", "-> Arrow", "guard Label", "sync Label", "! Direction",
             "/* int */ Comment", "// 5 Comment"],
        )

    def test_queries(self):
        for line, groups in {
            "A[] not deadlock": ["A[] Quantifier", "not Operator", "deadlock Predicate"],
            "AF{fair all} E[A[i] U P.U]": ["AF Quantifier", "fair all Fairness", "E Quantifier", "U Quantifier"],
            "P.init --> AG == fair": ["--> Quantifier"],
            "Pr[<=1.5](<> p)": ["Pr Quantifier", "1.5 Number", "<> Quantifier"],
            "//@ name: A<> 5": ["//@ name: Key", " A<> 5 Annotation"],
        }.items():
            self.assertEqual(self.groups("m.q", line), groups)
