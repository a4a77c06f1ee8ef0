"""The manual says what the program does."""
import re
import shlex

from support import BUILD, PROGRAM, SOURCE, ProgramTest
from terminal import Terminal
from test_workbench import install_editor


def page(name):
    return (SOURCE / "docs" / name).read_text()


def examples(text, prompt):
    """Each command after the prompt in a code block, with the lines shown under it."""
    blocks = "".join(re.findall(r"(?ms)^```\n(.*?)^```", text.replace("```c", "```")))
    return re.findall(rf"(?m)^{prompt} (.*)\n((?:(?!\$ |zonestep> ).*\n)*)", blocks)


class Manual(ProgramTest):
    def assert_shows(self, output, shown):
        for part in re.split(r"\.\.\.|\n", shown):
            self.assertIn(" ".join(part.split()), " ".join(output.split()))

    def test_the_tour(self):
        steps = examples(page("tour.md"), "zonestep>")
        self.assertGreater(len(steps), 10)
        earlier = ""
        for count, (_, shown) in enumerate(steps, 1):
            output = re.sub(r"[\d.]+ s\)", "", self.script(*(command for command, _ in steps[:count])))
            self.assert_shows(output[len(earlier) :], shown)
            earlier = output

    def test_the_tutorial(self):
        """A block of model text, or of changes to it, is what the reader does in the editor that has just opened."""
        terminal = Terminal(["sh", "-i"], (200, 500), {"TERM": "dumb", "PS1": "$ ", "EDITOR": "./editor"})
        self.addCleanup(terminal.close)
        install_editor(terminal.home)
        blocks = re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page("tutorial.md"))
        model = ""
        for (kind, text), (next_kind, next_text) in zip(blocks, [*blocks[1:], ("", "")]):
            if next_kind:
                old, new = re.findall(r"(?m)^[-+](.*)", next_text) if next_kind == "diff" else (model, next_text)
                self.assertIn(old, model)
                model = model.replace(old, new)
                (terminal.home / "next").write_text(model)
            for command, shown in re.findall(r"(?m)^(?:\$|zonestep>) (.*)\n((?:(?!\$ |zonestep> ).*\n)*)", text):
                self.assert_shows(self.enter(terminal, re.sub("^zonestep", shlex.quote(PROGRAM), command)), shown)
        self.assert_has(terminal.screen(), "crossing.xta:21:", "unknown name 'leaves'")

    def enter(self, terminal, line):
        """Returns what is printed up to the next prompt."""
        def prompts(screen):
            return list(re.finditer(r"(?m)^(\$|zonestep>)", screen))

        count = len(prompts(terminal.wait_until(prompts, "a prompt")))
        terminal.enter(line)
        screen = terminal.wait_until(lambda screen: len(prompts(screen)) > count, "the next prompt")
        return screen[prompts(screen)[count - 1].end() :].split("\n", 1)[1]

    def test_the_guide_to_modelling(self):
        text = page("modelling.md")
        model = self.write("m.xta", re.search(r"(?s)```c\n(.*?)```", text)[1])
        queries = re.findall(r"(?m)^\|.*\? \| `(.*)` \|$", text)
        reports = self.reports("verify", model, *(f"-q{query}" for query in queries))
        self.assertEqual([report.get("bound", report["verdict"]) for report in reports], ["satisfied"] * 4 + ["<=5"])

    def test_the_commands_in_the_manual(self):
        steps = [
            step
            for name in ("t2pc.md", "queries.md", "traces.md", "command-line.md", "certificates.md", "compare.md")
            for step in examples(page(name), r"\$ zonestep")
        ]
        self.assertGreater(len(steps), 5)
        for command, shown in steps:
            with self.subTest(command=command):
                done = self.zonestep(*shlex.split(command), status=None)
                self.assert_shows(done.stdout + done.stderr, shown)

    def test_the_example_of_each_query_form(self):
        rows = re.findall(r"(?m)^\|.*\| `([^`]*)` \| (satisfied|violated|[<>]=?\d+) \|$", page("queries.md"))
        self.assertGreater(len(rows), 15)
        for query, answer in rows:
            (report,) = self.reports("verify", "fischer", "-q", query, status=None)
            self.assertEqual(report.get("bound", report["verdict"]), answer, query)

    def test_every_command_and_option_is_listed(self):
        for command in re.findall(r"(?m)^  ([a-z]+)[, ]", self.script("help").split("Views")[0]):
            self.assertRegex(page("interface.md"), rf"`{command}\b")
        for option in re.findall(r"(?m)^  (-[-a-zA-Z]+)", self.zonestep("--help").stdout):
            self.assertIn(f"`{option}", page("command-line.md"))
            self.assertIn(option.replace("-", "\\-"), (BUILD / "zonestep.1").read_text())
