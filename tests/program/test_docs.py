"""The manual says what the program does."""
import re
import shlex

from support import SOURCE, ProgramTest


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

    def test_the_tutorial(self):
        steps = examples(page("tutorial.md"), "zonestep>")
        self.assertGreater(len(steps), 10)
        earlier = ""
        for count, (_, shown) in enumerate(steps, 1):
            output = re.sub(r"[\d.]+ s\)", "", self.script(*(command for command, _ in steps[:count])))
            self.assert_shows(output[len(earlier) :], shown)
            earlier = output

    def test_the_commands_in_the_manual(self):
        steps = [
            step
            for name in ("t2pc.md", "queries.md", "traces.md", "command-line.md")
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
            self.assertIn(option.replace("-", "\\-"), page("zonestep.1"))
