"""Automata as pictures: in a script, on a screen, and in files."""
import os
import re
import subprocess
import xml.etree.ElementTree as xml

from support import MODELS, PROGRAM, ProgramTest
from terminal import Terminal

SVG = "{http://www.w3.org/2000/svg}"
STEPS = {"r": (1, 0), "d": (0, 1), "l": (-1, 0), "u": (0, -1)}
OPPOSITE = dict(zip("rdlu", "lurd"))
ARROWS = dict(zip("▶▼◀▲", "rdlu"))
SHAPES = {"─━═": "lr", "│┃║": "ud", "╭┏╔": "rd", "╮┓╗": "ld", "╰┗╚": "ru", "╯┛╝": "lu"}
LINKS = {glyph: links for glyphs, links in SHAPES.items() for glyph in glyphs}
LINKS |= {"├": "udr", "┤": "udl", "┬": "lrd", "┴": "lru"}

LAMP = """chan press;
process Lamp() { clock x; state off, dim { x <= 5 }, flash, broken; commit flash; urgent broken; init off;
  trans off -> dim { sync press?; assign x = 0; }, dim -> off { guard x == 5; }, dim -> flash { guard x < 2; },
        flash -> broken { }, off -> off { guard x > 99; }; }
process User() { state away, here; init away; trans away -> here { sync press!; }; }
system Lamp, User;"""

STUCK = """int n;
process P() { clock x; state a, b, c; init a;
  trans a -> b { assign x = 0, n = 1; }, b -> c { guard x <= 3; }, b -> a { guard x <= 2; assign n = 0; }; }
system P;"""


def automaton(count, edges, parameter=""):
    states = ", ".join(f"s{i}" for i in range(count))
    transitions = ", ".join(f"s{a} -> s{b} {{ }}" for a, b in edges)
    return f"process P({parameter}) {{ state {states}; init s0; trans {transitions}; }} system P;"


def chain(count):
    return automaton(count, [(i, i + 1) for i in range(count - 1)])


def drawn(spots, edges, more=""):
    """An XML model whose locations have the given names and coordinates, if any."""
    at = {name: f' x="{spot[0]}" y="{spot[1]}"' if spot else "" for name, spot in spots.items()}
    locations = "".join(f'<location id="{name}"{at[name]}><name>{name}</name></location>' for name in spots)
    transitions = "".join(
        f'<transition><source ref="{source}"/><target ref="{target}"/>{"".join(inside)}</transition>'
        for source, target, *inside in edges
    )
    return (
        f"<nta><declaration>int v;</declaration><template><name>P</name>{locations}{more}"
        f'<init ref="{next(iter(spots))}"/>{transitions}</template><system>system P;</system></nta>'
    )


def place(text, word):
    """The column of the middle of a word, and its row."""
    row, line = next((row, line) for row, line in enumerate(text.splitlines()) if word in line)
    return line.index(word) + len(word) // 2, row


def read_edges(text):
    """Follows each arrow back along its lines, as a reader would, in a picture of framed locations without labels."""
    cells = {(x, y): glyph for y, line in enumerate(text.splitlines()) for x, glyph in enumerate(line)}
    boxes = {}
    for y, line in enumerate(text.splitlines()):
        for name in re.finditer(r"[│┃║├┤][ \[]+(s\d+)[ \]]+[│┃║├┤]", line):
            boxes |= {(x, y + dy): name[1] for x in range(*name.span()) for dy in (-1, 0, 1)}

    def step(cell, heading):
        return cell[0] + STEPS[heading][0], cell[1] + STEPS[heading][1]

    def sources(cell, heading):
        cell = step(cell, heading)
        if cell in boxes:
            return [boxes[cell]]
        links = LINKS.get(cells.get(cell), "")
        if OPPOSITE[heading] in links:
            return [name for way in links if way != OPPOSITE[heading] for name in sources(cell, way)]
        return sources(cell, heading) if links in ("lr", "ud") else []

    return sorted(
        (source, boxes[step(cell, ARROWS[glyph])])
        for cell, glyph in cells.items()
        if glyph in ARROWS and step(cell, ARROWS[glyph]) in boxes
        for way in STEPS
        if OPPOSITE[way] in LINKS.get(cells.get(step(cell, way)), "") and step(cell, way) not in boxes
        for source in sources(cell, way)
    )


class PictureTest(ProgramTest):
    def show(self, model, *lines, status=0):
        """What the last command that draws automata prints."""
        path = self.write("m.xml" if model.startswith("<") else "m.xta", model)
        return self.script(*(lines or ["automaton"]), model=path, status=status).rsplit("Automaton (", 1)[-1]

    def svg(self, name):
        return xml.parse(self.folder / name).getroot()

    def texts(self, root, kind):
        return [text.text for text in root.iter(SVG + "text") if text.get("class") == kind]

    def marked(self, root, kind):
        """The texts of each node that has this class."""
        nodes = [node for node in root.iter(SVG + "g") if node.find(SVG + "rect") is not None]
        marked = [node for node in nodes if kind in node.find(SVG + "rect").get("class").split()]
        return [[text.text for text in node.iter(SVG + "text")] for node in marked]


class Printed(PictureTest):
    def test_lines_join_just_the_locations_that_edges_do(self):
        graphs = {
            "ring": [(1, 2), (2, 3), (3, 4), (4, 1)],
            "parallel, opposite and loops": [(1, 2), (1, 2), (2, 1), (2, 2), (2, 3), (3, 3), (3, 3), (3, 4)],
            "common target": [(1, 2), (2, 3), (3, 4), (4, 5), (1, 5), (2, 5), (3, 5)],
            "forks near joins": [(1, 2), (1, 3), (1, 4), (2, 4), (2, 5), (3, 1), (4, 3), (4, 3), (5, 3), (5, 4)],
            "crossings": [(1, 2), (1, 3), (1, 4), (2, 5), (2, 6), (3, 5), (3, 6), (4, 5), (4, 6)],
        }
        for name, edges in graphs.items():
            with self.subTest(name):
                picture = self.show(automaton(7, edges))
                self.assertEqual(read_edges(picture), sorted((f"s{a}", f"s{b}") for a, b in edges), picture)

    def test_marks_and_labels(self):
        picture = self.show(LAMP, "process Lamp")
        self.assert_has(picture, "║[off]║", "C:flash", "U:broken", "{x <= 5}", "press?", "x = 0", "x == 5", "x > 99")
        self.assertEqual(len(re.findall(r"\[1\]|✓\d", picture)), 2)
        self.assertEqual(picture, self.show(LAMP, "process Lamp"))

    def test_selection_and_location_follow_the_run(self):
        self.assert_has(self.show(STUCK, "1", "automaton"), "[b]", "[1]", "✓2")
        self.assert_has(self.show(STUCK, "1", "pick 2", "automaton"), "[b]", "✓1", "[2]")

    def test_replay_marks_the_step_just_taken(self):
        replayed = self.show(chain(4), "E<> P.s3", "replay", "jump 2", "automaton")
        stepped = self.show(chain(4), "1", "1", "automaton")
        self.assertIn("[s2]", replayed)
        self.assertGreater(len(re.findall("[═║]", replayed)), len(re.findall("[═║]", stepped)))

    def test_coordinates_and_nails_are_kept(self):
        spots = {"south": (0, 300), "north": (0, 0), "east": (400, 150), "west": (-400, 150)}
        detour = '<nail x="400" y="-150"/><nail x="-400" y="-150"/><label kind="guard" x="0" y="-170">v == 7</label>'
        picture = self.show(drawn(spots, [("south", "north"), ("east", "west", detour)]))
        south, north, east, west, guard = (place(picture, word) for word in (*spots, "v == 7"))
        self.assertTrue(west[0] < north[0] == south[0] < east[0], picture)
        self.assertTrue(guard[1] < north[1] < west[1] == east[1] < south[1], picture)

    def test_branch_point(self):
        weights = [("fork", name, f'<label kind="probability">{odds}</label>') for name, odds in (("b", 30), ("c", 70))]
        spots = {"a": (0, 0), "b": (300, -90), "c": (300, 90)}
        picture = self.show(drawn(spots, [("a", "fork"), *weights], '<branchpoint id="fork" x="150" y="0"/>'))
        self.assert_has(picture, "◇", "30", "70", "[1]", "✓2")

    def test_missing_equal_and_absurd_coordinates(self):
        far = 2**31 - 1
        for spots in (
            [(0, 0), (200, 0), None],
            [(5, 5), (5, 5), (5, 5)],
            [(0, 0), (0, 0), (90, 0)],
            [(far, -far), (-far, far), (0, 0)],
            [(far, far), (far - 200, far), (far, far - 200)],
        ):
            with self.subTest(spots):
                label = f'<label kind="guard" x="{-far}" y="{far}">v == 7</label>'
                model = drawn(dict(zip(("one", "two", "three"), spots)), [("one", "two", label), ("two", "three")])
                picture = self.show(model, "export picture p.svg", "automaton")
                self.assert_has(picture, "[one]", "two", "three", "v == 7")
                self.assertLess(int(self.svg("p.svg").get("width")), 1000)

    def test_every_language(self):
        for extension in ("xta", "xml", "d", "cta", "tck"):
            with self.subTest(extension):
                text = self.script("process all", "export picture p.svg", model=MODELS / f"door.{extension}")
                self.assert_has(text, "3 processes", "[shut]", "open")
                self.assertIn(["shut"], self.marked(self.svg("p.svg"), "current"))

    def test_ascii(self):
        done = subprocess.run(
            [PROGRAM, "t2pc"], input=b"process all\n", capture_output=True, check=True, env=os.environ | {"LC_ALL": "C"}
        )
        text = done.stdout.decode("ascii")
        self.assert_has(text, "idle]", "[1]", "+2")
        self.assertNotIn("??", text)

    def test_choosing_processes(self):
        model = automaton(2, [(0, 1)], "const int[0, 1] i, const int[0, 1] j")
        for names in ("P(0,1) P(1,0)", "P(0,1), P(1,0)", "P(0,1),P(1,0), P(0,1)"):
            self.assertRegex(self.show(model, f"process {names}"), r"^2 processes\):\n.*P\(0, ?1\).*P\(1, ?0\)")
        self.assertRegex(self.show(model, "process all"), "^4 processes")
        self.assertRegex(self.show(LAMP, "process User", "pick 2", "process"), r"^2 processes\):\n.*User.*Lamp")
        self.assert_has(self.show(LAMP, "process User", "process Lamp Lump", "automaton", status=2), "User)", "'Lump'")

    def test_zoom_has_limits(self):
        self.assertIn("zoom +4", self.show(STUCK, *["zoom in"] * 6).splitlines()[0])
        self.assertIn("zoom -1", self.show(STUCK, *["zoom out"] * 4, "zoom in").splitlines()[0])
        self.assertEqual(self.show(STUCK, "zoom in", "pan right", "zoom fit"), self.show(STUCK))

    def test_large_templates(self):
        self.assertRegex(self.show(automaton(1, [(0, 0)] * 300)), r"^P, \d+ edges not drawn")
        self.assertIn("[s0]", self.show(automaton(200, [(i, (i * k + 1) % 200) for i in range(200) for k in (1, 7)])))
        self.assert_has(self.show(chain(1001), "automaton", "export picture p.svg", status=2), "too large", "s1000")
        self.assertFalse((self.folder / "p.svg").exists())
        self.show(chain(1001), "export dot m.dot")
        self.assertIn("n999 -> n1000", (self.folder / "m.dot").read_text())


class Exported(PictureTest):
    def test_picture_has_all_labels_and_the_current_locations(self):
        self.show(LAMP, "pick 2", "step", "export picture p.svg", "process User", "export picture user.svg")
        picture = self.svg("p.svg")
        self.assertEqual(self.marked(picture, "current"), [["dim", "x <= 5"], ["here"]])
        self.assertEqual(self.texts(picture, "guard"), ["x == 5", "x < 2", "x > 99"])
        self.assertEqual(self.texts(picture, "mark"), ["C", "U"])
        self.assertEqual(self.texts(self.svg("user.svg"), "title"), ["User"])

    def test_many_processes_are_shown_by_template(self):
        self.show(automaton(2, [(0, 1)], "const int[1, 50] i"), "export picture p.svg")
        self.assertEqual(self.texts(self.svg("p.svg"), "title"), ["P(1), one of 50"])

    def test_dot_keeps_the_drawing_and_parts_the_processes(self):
        model = drawn({"a": (0, 0), "b": (200, 100)}, [("a", "b")])
        self.show(model.replace("system P;", "A = P(); B = P(); system A, B;"), "export dot m.dot")
        found = re.findall(r'n\d+ \[pos="(\d+),(\d+)"', (self.folder / "m.dot").read_text())
        a, b, c, d = ((int(x), int(y)) for x, y in found)
        self.assertEqual([(b[0] - a[0], b[1] - a[1]), (d[0] - c[0], d[1] - c[1])], [(200, -100)] * 2)
        self.assertTrue(c[0] > b[0] or c[1] < b[1])

    def test_text_stays_text(self):
        guard = '<label kind="guard">v &lt; 1 /* &lt;/text>&lt;script> " \\N &amp;lt; */ &amp;&amp; v == 0</label>'
        self.show(drawn({"a": (0, 0), "b": (200, 0)}, [("a", "b", guard)]), "export picture p.svg", "export dot m.dot")
        self.assertEqual(self.texts(self.svg("p.svg"), "guard"), ['v < 1 /* </text><script> " \\N &lt; */ && v == 0'])
        self.assertIn('<script> \\" \\\\N &amp;lt; */', (self.folder / "m.dot").read_text())

    def test_zone_graph_marks_what_is_stuck(self):
        self.show(STUCK, "export zones z.svg", "export zones z.gv")
        graph = self.svg("z.svg")
        self.assertEqual(self.texts(graph, "title"), ["Zone graph of P: 3 nodes, 2 with a deadlock"])
        self.assertEqual(self.marked(graph, "partly-stuck"), [["b", "n = 1", "true", "DEADLOCK if P.x > 3"]])
        self.assertEqual(self.marked(graph, "stuck"), [["c", "n = 1", "true", "DEADLOCK"]])
        steps = re.findall(r"n\d -> n\d", (self.folder / "z.gv").read_text())
        self.assertEqual(steps, ["n0 -> n1", "n1 -> n2", "n1 -> n0"])

    def test_zone_graph_is_finite_when_a_clock_grows_without_bound(self):
        model = """process P() { clock x, y; state a { x <= 1 }, b; init a;
          trans a -> a { guard x == 1; assign x = 0; }, a -> b { guard y >= 2; }, b -> b { }; } system P;"""
        self.show(model, "export zones z.svg")
        graph = self.svg("z.svg")
        self.assertRegex(self.texts(graph, "title")[0], r": \d nodes, 0 with a deadlock")
        self.assertTrue(any("dashed" in path.get("class", "") for path in graph.iter(SVG + "path")))

    def test_zone_graph_has_a_limit(self):
        self.show(chain(200), "export zones fits.svg")
        self.assertEqual(len(self.marked(self.svg("fits.svg"), "node")), 200)
        self.assertIn("more than 200 nodes", self.show(chain(201), "export zones z.svg", status=2))
        self.assertFalse((self.folder / "z.svg").exists())

    def test_chart_marks_a_broadcast_sender_and_explains(self):
        model = """broadcast chan go; process S() { state a, b; init a; trans a -> b { sync go!; }; }
          process R(const int[0, 1] i) { state a, b; init a; trans a -> b { sync go?; }; } system R, S;"""
        self.show(model, "A[] not S.b", "replay", "export svg run.svg")
        chart = self.svg("run.svg")
        lanes = {text.text: text.get("x") for text in chart.iter(SVG + "text") if text.get("class") == "name"}
        self.assertEqual([circle.get("cx") for circle in chart.iter(SVG + "circle")], [lanes["S"]])
        self.assertIn("Expected", " ".join(self.texts(chart, "sentence")))


class OnScreen(ProgramTest):
    def open(self, model, *lines, size=(80, 24)):
        terminal = Terminal([PROGRAM, str(model)], size=size)
        self.addCleanup(terminal.close)
        terminal.expect("zonestep>")
        for line in lines:
            terminal.enter(line)
        return terminal

    def test_bundled_automata_are_whole(self):
        terminal = self.open("t2pc", "process coor")
        screen = terminal.expect("Automaton coor ─", "U:idle]", "wait_votes", "wait_acks", "Dp_Expired", "aborted")
        self.assertNotIn("not drawn", screen)
        terminal.resize(160, 48)
        terminal.enter("process Participant(1)")
        terminal.expect("Automaton Participant(1) ─", "[idle]", "late_decision", "DEC_Expired", "crashed", "aborted")

    def test_window_follows_the_location_and_pans(self):
        terminal = self.open(self.write("m.xta", chain(150)), "automaton")
        start = terminal.expect("[s0]", "P, more").splitlines()[1:12]
        for line in ["pan left", "pan up"] * 3 + ["pan right", "pan down"]:
            terminal.enter(line)
        terminal.expect_gone("[s0]")
        terminal.enter("zoom fit")
        terminal.wait_until(lambda screen: screen.splitlines()[1:12] == start, "the first window")
        terminal.enter("random 100")
        terminal.enter("automaton")
        self.assertNotIn("s0", "".join(terminal.expect("[s100]", "P, more").splitlines()[1:12]))

    def test_many_processes_are_on_sheets(self):
        model = self.write("m.xta", automaton(2, [(0, 1)], "const int[1, 100] i"))
        terminal = self.open(model, "process all", size=(160, 48))
        terminal.expect("╌ P(1) ╌", "╌ P(2) ╌", "others out of sight")
        terminal.enter("pan down")
        terminal.expect_gone("╌ P(1) ╌")
        terminal.enter("pick 100")
        terminal.enter("zoom fit")
        terminal.expect("╌ P(100) ╌")

    def test_token_travels_in_a_replay(self):
        terminal = self.open(self.write("m.xta", chain(40)), "E<> P.s39")
        terminal.expect("'replay' opens")
        for line in ("replay", "first", "automaton", "play"):
            terminal.enter(line)
        terminal.wait_until(lambda screen: "Automaton" in screen and bool(re.search("═●|●═", screen)), "the token")

    def test_tiny_terminal(self):
        terminal = self.open("t2pc", "process all")
        terminal.expect("out of sight")
        for size in ((20, 8), (3, 3), (200, 6), (80, 24)):
            terminal.resize(*size)
            terminal.enter("zoom in")
        terminal.expect("zoom +4")
