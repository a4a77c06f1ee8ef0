"""The table of methods: which one answers, and what --verbose says."""
from support import ProgramTest

SAFE = "A[] not (P(1).critical and P(2).critical)"


class Methods(ProgramTest):
    def test_a_result_names_its_method(self):
        for query, method in ((SAFE, "zones"), ("P(1).request --> P(1).wait", "cycles"), ("AG EF P(1).critical", "fixpoints")):
            with self.subTest(query=query):
                self.assertEqual(self.reports("verify", "fischer", "-q", query)[0]["method"], method)

    def test_a_later_query_is_answered_from_the_cache(self):
        reports = self.reports("verify", "fischer", "--without", "symmetry", "-q", SAFE, "-q", "A[] lock >= 0")
        self.assertEqual([report["method"] for report in reports], ["zones", "state-cache"])

    def test_verbose_says_why_a_method_gave_up(self):
        done = self.zonestep("verify", "t2pc", "-D", "N=4", "--without", "symmetry", "--verbose", "--json", "-q",
                             "Spec 1")
        self.assertRegex(done.stderr, r"zones: [0-9.]+ s, \d+ visited; gave up: there are many zones")
        self.assertRegex(done.stderr, r"hulls: [0-9.]+ s, \d+ visited; answered")
        self.assertEqual(len(done.stdout.splitlines()), 1)

    def test_a_query_is_found_by_its_name(self):
        report = self.reports("verify", "t2pc", "-q", "Spec 2(b)")[0]
        self.assertEqual((report["name"], report["verdict"]), ("Spec 2(b)", "violated"))

    def test_a_sample_ends_a_search_that_would_take_long(self):
        report = self.reports("verify", "t2pc", "-D", "N=12", "-q", "Agree finally")[0]
        self.assertEqual((report["verdict"], report["method"]), ("violated", "samples"))
        self.assertLess(report["stored"], 100000)

    def test_a_long_loop_in_few_states_is_left_to_the_search_for_cycles(self):
        timer = "process Timer(const int p) { clock x; state a { x <= p }; init a; trans a -> a { guard x == p; assign x = 0; }; }"
        model = self.write("m.xta", timer + "P = Timer(9); Q = Timer(11); R = Timer(16); S = Timer(19); system P, Q, R, S;")
        report = self.reports("verify", model, "-q", "E[] P.a", "--timeout", "60")[0]
        self.assertEqual((report["verdict"], report["method"]), ("satisfied", "cycles"))
