"""Comparisons and certificates in the simulator."""
from support import ProgramTest
from test_compare import IN_TWO_STAGES, MODULES, T2PC, automaton, deadline, red
from test_screen import ScreenTest

LATE_CHOICE = automaton("s, u, t", "s -> u { sync a!; }, u -> t { sync b!; }, u -> t { sync c[0]!; }")
EARLY_CHOICE = automaton("s, u, v, t", "s -> u { sync a!; }, s -> v { sync a!; }, u -> t { sync b!; }, v -> t { sync c[0]!; }")
LATE_MESSAGE = "compare " + " ".join(T2PC[1:])


class InTheShell(ProgramTest):
    def play(self, model, other, *lines, options="", status=0):
        """What the last of the lines prints."""
        self.write("one", model)
        self.write("two", other)
        start = f"compare two {options}", "replay", *lines[:-1], "help quit"
        done = self.zonestep("one", stdin="\n".join([*start, lines[-1], ""]), status=status)
        return " ".join((done.stdout.split("give it twice")[1] + done.stderr * bool(status)).split())

    def test_the_strategy_depends_on_the_answer(self):
        self.assert_has(self.play(LATE_CHOICE, EARLY_CHOICE, "transitions"), "two must answer a", "1 a (P: s -> u)", "2 a (P: s -> v)")
        self.assert_has(self.play(LATE_CHOICE, EARLY_CHOICE, "1"), "one takes c[0]", "cannot do so in P.u", "two has lost")
        for way_back in "undo", "reset", "jump 1":
            self.assert_has(self.play(LATE_CHOICE, EARLY_CHOICE, "1", way_back, "2"), "one takes b", "cannot do so in P.v")

    def test_the_user_answers_for_either_model_in_a_bisimulation(self):
        self.assert_has(self.play(deadline(2), deadline(3), "where", options="--relation=bisimulation"), "waits 3")
        self.assert_has(self.play(deadline(2), deadline(3), "transitions", options="--relation bisimulation"), "one has lost")

    def test_the_user_times_an_internal_step(self):
        def play(*lines, status=0):
            return self.play(deadline(3), IN_TWO_STAGES, *lines, options="--relation weak-simulation", status=status)

        self.assert_has(play("transitions"), "two must get to t=3", "(P: s -> u) after [0, 1]", "give up")
        self.assert_has(play("1 after 1/2"), "t=1/2 two answers with an internal step", "cannot wait so long from P.u")
        self.assert_has(play("1 after 1/2", "print P.x"), "one: P.x: 3", "two: P.x: 1/2")
        self.assert_has(play("1 after 2", status=2), "cannot be given after 2", "[0, 1]")
        self.assert_has(play("continue"), "cannot wait so long from P.s")

    def test_the_user_chooses_the_initial_state(self):
        modes = "mode s (true) { when !a (true) may ; } mode t (true) { when !b (true) may ; }"
        both = red("mode s (true) { when !a (true) may ; when !b (true) may ; }", "s[1]")
        self.assert_has(self.play(both, red(modes, "(s[1] || t[1])"), "transitions"), "must choose an initial state", "P1.s", "P1.t")
        self.assert_has(self.play(both, red(modes, "(s[1] || t[1])"), "1"), "two starts in P1.s", "one takes b")
        self.assert_has(self.play(both, red(modes, "(s[1] || t[1])"), "2"), "two starts in P1.t", "one takes a")

    def test_both_models_are_shown_at_the_cursor(self):
        self.assertRegex(self.play(LATE_CHOICE, EARLY_CHOICE, "2", "state"), r"one . two \*P.t .\*P.v")
        self.assertRegex(self.play(LATE_CHOICE, EARLY_CHOICE, "2", "prev 3", "state"), r"\*P.u . P.s")
        self.assertRegex(self.play(LATE_CHOICE, EARLY_CHOICE, "2", "first", "processes"), r"P s . P s")

    def test_each_view_of_a_run_shows_both_models(self):
        for view in "processes variables clocks zone matrix plot chart timeline automaton edges source".split():
            for place in "first", "continue":
                self.assertRegex(self.play(LATE_CHOICE, EARLY_CHOICE, place, f"show {view}"), r"^[\w ]+: one.* │ two")

    def test_why_an_answer_is_missing(self):
        early, late = (automaton("s, t", f"s -> t {{ guard x >= {bound}; sync a!; }}") for bound in (1, 2))
        self.assert_has(self.play(early, late, "why P"), "two:", "s -> t")

    def test_the_late_message_of_t2pc(self):
        output = self.script(LATE_MESSAGE, "replay", "step", "step", "print coor.x", "return")
        self.assert_has(output, "must answer start", "must answer fin_result", "applying -> late_ack", "t2pc.xta: coor.x: 52",
                        "atomic-commitment.xta has lost", "step 0 of 0")
        self.assert_has(self.script("set LATE_ACKS=0", LATE_MESSAGE), "satisfied: compare atomic-commitment")

    def test_a_game_ends_with_its_result(self):
        for line in "reload", "remove", "check 1":
            self.assert_has(self.play(LATE_CHOICE, EARLY_CHOICE, line, "transitions"), "Transitions (1 enabled)")

    def test_modules_and_roles(self):
        self.write("m.cta", MODULES)
        output = self.script("compare m.cta:Abstract m.cta:Detailed --relation weak-simulation", "replay", "continue")
        self.assert_has(output, "you answer for Detailed", "Detailed has lost")
        self.write("m.d", red("mode s (true) { when !a (true) may ; } mode t (true) { }", "s[1] && t[3]", count=3))
        self.assert_has(self.script("check branching simulation 1; 3;", "replay", model="m.d"), "the specification has lost")

    def test_mistakes(self):
        for line, message in (("9", "out of range"), ("wait 1", "the other side decides"), ("undo", "no answer to take back"),
                              ("save trace", "does not apply to a game"), ("compare nothing", "cannot open 'nothing'"),
                              ("compare two --relation weak", "does not fit here"), ("compare two --hide a,", "is missing"),
                              ("compare two --hide z", "an event 'z'"), ("compare two -D K=1", "no constant 'K'")):
            self.assert_has(self.play(LATE_CHOICE, EARLY_CHOICE, line, status=2), message)

    def test_certify(self):
        output = self.script("Spec 1", "certify to proof", "queries")
        self.assert_has(output, "certified as satisfied: Spec 1", "saved in proof", "satisfied ✓ Spec 1")
        self.zonestep("certify", "t2pc", "proof")
        self.assertNotIn("✓", self.script("Spec 1", "certify", "set D=81", "queries"))
        self.assertEqual(self.script("Spec 1", "Spec 2(a)", "Spec 2(b)", "certify all").count("certified as"), 2)
        self.assert_has(self.script("certify", status=2), "check it first")
        self.assert_has(self.script("E<> coor.done", "certify", "queries", status=2), "not certified", "satisfied  E<> coor.done")


class OnTheScreen(ScreenTest):
    def test_a_game_and_a_certificate(self):
        terminal = self.open()
        terminal.expect("F10Quit")
        (terminal.home / "late").write_text(LATE_CHOICE)
        (terminal.home / "early").write_text(EARLY_CHOICE)
        terminal.enter("compare late early")
        terminal.expect("'replay' opens the game")
        terminal.enter("replay")
        self.assertRegex(terminal.expect("early must answer a", "▶ 1 a"), r"late +│ early")
        terminal.press("S-Down", "Enter")
        terminal.expect("cannot do so in P.v", "early has lost")
        terminal.press("Left", "Left", "Left", "S-Up", "Enter")
        terminal.expect("cannot do so in P.u")
        terminal.enter("return")
        terminal.enter("Spec 1")
        terminal.expect("satisfied: Spec 1")
        terminal.press("F9")
        terminal.expect("certified as satisfied: Spec 1", "✓")
