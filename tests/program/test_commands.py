"""The command line: reports, exit statuses, traces."""
import json
import resource
import signal
import subprocess
import time

from support import MODELS, PROGRAM, SOURCE, SPEC_2B, ProgramTest


class Verify(ProgramTest):
    def test_every_bundled_model_has_its_expected_verdicts(self):
        for model in (SOURCE / "models").iterdir():
            queries = SOURCE / "specs" / (model.stem + ".q" if model.suffix == ".xta" else model.name + ".q")
            for options in ([], ["--engine", "backward"], ["--without", "all"]):
                with self.subTest(model=model.name, options=options):
                    self.assertGreater(len(self.reports("verify", model, queries, *options)), 3)

    def test_the_bundled_models_scale(self):
        for model in ("t2pc", "fischer", "csmacd", "fddi", "train-gate"):
            with self.subTest(model=model):
                small, large = (self.reports("explore", model, "-D", f"N={n}")[0]["discrete"] for n in (2, 3))
                self.assertLess(small, large)
                self.zonestep("verify", model, "-D", "N=3")

    def test_fischer_fails_if_it_waits_too_little(self):
        self.assertEqual(self.reports("verify", "fischer", "-DWAIT=1", status=1)[0]["verdict"], "violated")

    def test_exit_statuses(self):
        for query, status, verdict in [
            ("E<> coor.done", 0, "satisfied"),
            ("A[] not fault", 1, "violated"),
            ("A[] nothing", 2, "error"),
            ("control: A[] true", 3, "unsupported"),
        ]:
            (report,) = self.reports("verify", "t2pc", "-q", query, status=status)
            self.assertEqual((report["query"], report["verdict"]), (query, verdict))
            self.assertLessEqual({"stored", "visited", "seconds"}, set(report))

    def test_an_unsupported_query_does_not_stop_the_others(self):
        reports = self.reports("verify", "t2pc", "-q", "control: A[] true", "-q", "E<> fault", status=3)
        self.assertEqual([report["verdict"] for report in reports], ["unsupported", "satisfied"])

    def test_a_mistake_is_located_and_mended(self):
        text = (MODELS / "door.xta").read_text().replace("inside--", "insde--")
        error = self.zonestep("check", self.write("door.xta", text), status=2).stderr.splitlines()
        self.assertRegex(error[0], r"door\.xta:17:\d+: error: unknown name 'insde'")
        self.assertEqual(error[1].index("insde"), error[2].index("^"))
        self.assertIn("did you mean 'inside'?", error[3])

    def test_mistakes_on_the_command_line(self):
        for words, hint in [
            (["verfy", "t2pc"], "'verify'"),
            (["verify", "t2pc", "--engin", "auto"], "'--engine'"),
            (["verify", "t2pc", "-D", "CRASHS=1"], "'CRASHES'"),
            (["verify", "fisher"], "'fischer'"),
            (["verify"], "usage"),
            (["explore", "t2pc", "--memory", "lots"], "512M"),
            (["explore", "t2pc", "--without", "magic"], "symmetry"),
        ]:
            self.assertIn(hint, self.zonestep(*words, status=2).stderr)

    def test_a_runtime_error_has_a_position_and_a_trace(self):
        model = self.write(
            "m.xta",
            "int a[2], i;\nprocess P() { state s; init s;\n" "trans s -> s { assign a[i] = 1, i++; }; }\nsystem P;",
        )
        (report,) = self.reports("verify", model, "-q", "A[] true", "--trace", "t.json", status=2)
        self.assertRegex(report["message"], r"m\.xta:3:2\d")
        self.assertEqual(len(json.loads((self.folder / "t.json").read_text())["steps"]), 2)
        self.zonestep("replay", model, "t.json", "--check")

    def test_explore_counts_alike_with_any_threads(self):
        counts = {self.reports("explore", "t2pc", "-DN=3", "--threads", n)[0]["discrete"] for n in (1, 2, 64)}
        self.assertEqual(len(counts), 1)
        self.assertLess(self.reports("explore", "t2pc", "-DN=3", "--symmetry")[0]["discrete"], counts.pop() / 3)

    def test_sanity(self):
        model = self.write(
            "m.xta",
            "clock x; process P() { state a { x <= 1 }, b { x <= 2 }, c; init a;\n"
            "trans a -> a { }, a -> b { }, b -> c { guard x > 2; }; } system P;",
        )
        text = self.zonestep("sanity", model, status=1).stdout
        self.assert_has(
            text,
            "time cannot diverge in P.b (x <= 2)",
            "nothing can move in P.b",
            "through P: a -> a",
            "P.c is never reached",
            "P: b -> c never fires",
        )
        self.assertEqual({report["verdict"] for report in self.reports("sanity", "train-gate")}, {"satisfied"})

    def test_sweep(self):
        reports = self.reports(
            "sweep", "fischer", "-q", "A[] not (P(1).critical and P(2).critical)", "-D", "WAIT=0..3", status=None
        )
        self.assertEqual([report["verdict"] for report in reports], ["violated"] * 2 + ["satisfied"] * 2)
        self.assertRegex(
            self.zonestep("sweep", "fischer", "-D", "WAIT=1..2", status=None).stdout, r"(?s)WAIT.*violated"
        )


class Traces(ProgramTest):
    def test_the_counterexample_to_spec_2b_tells_the_story(self):
        self.zonestep("verify", "t2pc", "-q", SPEC_2B, "--trace", "t.json", status=1)
        trace = json.loads((self.folder / "t.json").read_text())
        story = [edge["to"] for step in trace["steps"] for edge in step["edges"]]
        self.assertLess(story.index("wait_acks"), story.index("late_ack"))
        self.assertLess(story.index("late_ack"), story.index("Dp_Expired"))
        self.assertEqual(
            [step["changes"]["outcome"] for step in trace["steps"] if "outcome" in step["changes"]], [2, 1]
        )
        self.assertEqual(trace["ending"]["kind"], "wait for ever")
        self.assertIn("Dp_Expired", self.zonestep("replay", "t2pc", "t.json", "--check", "--show-trace").stdout)

    def test_version_1_still_opens(self):
        trace = SOURCE / "tests" / "traces" / "door-version-1.json"
        self.zonestep("replay", MODELS / "door.xta", trace, "--check")
        text = self.zonestep("replay", MODELS / "door.xta", trace, stdin="last\ntrace\n").stdout
        self.assert_has(text, "step 4 of 4, t=5", "fails: AF{often inside == 1} inside == 2")

    def test_a_changed_model_names_the_first_step_that_does_not_fit(self):
        trace = SOURCE / "tests" / "traces" / "door-version-1.json"
        self.assertIn(
            "step 3", self.zonestep("replay", MODELS / "door.xta", trace, "--check", "-DOPEN=4", status=2).stderr
        )

    def test_a_trace_brings_its_constants(self):
        self.zonestep("verify", "fischer", "-DN=6", "-q", "E<> P(6).critical", "--trace", "t.json")
        self.zonestep("replay", "fischer", "t.json", "--check")

    def test_a_later_version_is_refused(self):
        text = (
            (SOURCE / "tests" / "traces" / "door-version-1.json").read_text().replace('"version": 1', '"version": 99')
        )
        self.assertIn(
            "99", self.zonestep("replay", MODELS / "door.xta", self.write("t", text), "--check", status=2).stderr
        )

    def test_a_failed_save_keeps_the_old_file_and_the_verdict(self):
        def fill_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        old = self.write("t.json", "precious")
        done = self.zonestep("verify", "t2pc", "-q", SPEC_2B, "--trace", old, status=2, preexec_fn=fill_disk)
        self.assert_has(done.stdout + done.stderr, "violated", "cannot write")
        self.assertEqual((old.read_text(), list(self.folder.iterdir())), ("precious", [old]))
        self.assertIn(
            "no/t.json", self.zonestep("verify", "t2pc", "-q", SPEC_2B, "--trace", "no/t.json", status=2).stderr
        )


class Resources(ProgramTest):
    def test_limits_give_unknown_with_figures(self):
        for option, reason in [("--memory=24M", "memory"), ("--timeout=0.5", "time")]:
            (report,) = self.reports("explore", "t2pc", "-DN=9", option, status=3)
            self.assertEqual(report["verdict"], "unknown")
            self.assertIn(reason, report["message"])
            self.assertGreater(report["stored"], 0)

    def test_an_interrupt_gives_unknown(self):
        command = [PROGRAM, "verify", "t2pc", "-DN=12", "-q", "E<> true", "-q", "A[] outcome < 3", "--json"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as search:
            search.stdout.readline()
            time.sleep(0.3)
            search.send_signal(signal.SIGINT)
            self.assertEqual(json.loads(search.stdout.readline())["verdict"], "unknown")
        self.assertEqual(search.returncode, 3)
