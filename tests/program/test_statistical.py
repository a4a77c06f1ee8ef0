"""The stochastic semantics, on small models whose answers can be worked out."""
import math

from support import ProgramTest


def process(name, body, clocks="x"):
    return f"process {name}() {{ clock {clocks}; {body} }}\n"


class Statistical(ProgramTest):
    def ask(self, model, query, *options, status=0):
        path = self.write("m.xta", model)
        return self.reports("verify", path, "-q", query, "--seed", "1", *options, status=status)[0]

    def assert_estimates(self, model, query, truth, *options):
        report = self.ask(model, query, "--error", "0.01", "--confidence", "0.999", *options)
        self.assertEqual(report["verdict"], "estimate")
        self.assertTrue(report["low"] - 1e-6 <= truth <= report["high"] + 1e-6, report)
        return report

    def assert_fails(self, model, query, *parts):
        self.assert_has(self.ask(model, query, status=2)["message"], *parts)


class Delays(Statistical):
    def test_a_draw_in_a_gap_is_made_again(self):
        model = process("P", "state a { x <= 4 }, b, c; init a; trans a -> b { guard x <= 1; }, a -> c { guard x >= 3; };")
        self.assert_estimates(model + "system P;", "Pr[<=9](<> P.b)", 1 / 4)

    def test_an_exponential_delay_starts_with_the_guard_and_follows_its_rate(self):
        model = "int r = 1;" + process("P", "state a { ; r }, b; init a; trans a -> b { guard x >= 1; };")
        model += process("Q", "state a { x <= 2 }, b; init a; trans a -> b { guard x == 2; assign r = 3; };")
        self.assert_estimates(model + "system P, Q;", "Pr[<=2.25](<> P.b)", 1 - math.exp(-1 - 0.75))

    def test_deadlines_that_are_equal_tie(self):
        model = "int first; broadcast chan go;" + process("S", "state a { x <= 1 }, b; init a; trans a -> b { sync go!; };")
        model += process("P", "state a, b { x <= 0.3 }, c; init a; trans a -> b { sync go?; assign x = 0; }, b -> c { guard x >= 0.3; assign first = first ? first : 1; };")
        model += process("Q", "state a, b { x <= 0.1 }, c { x <= 0.2 }, d; init a; trans a -> b { sync go?; assign x = 0; }, b -> c { guard x >= 0.1; assign x = 0; }, c -> d { guard x >= 0.2; assign first = first ? first : 2; };")
        self.assert_estimates(model + "system S, P, Q;", "Pr[<=9](<> first == 1)", 1 / 2)

    def test_a_step_into_a_false_invariant_is_not_taken(self):
        model = process("P", "state a { x <= 4 }, b { x <= 1 }, c; init a; trans a -> b { }, a -> c { }, b -> c { };")
        self.assert_estimates(model + "system P;", "Pr[<=9](<> P.b)", 1 / 8)

    def test_a_guard_on_an_array_sees_a_write_through_an_index(self):
        model = "int a[3], i = 2; urgent broadcast chan go; void set(int &v) { v = 1; }"
        model += process("P", "state s { x <= 1 }, t; init s; trans s -> t { assign set(a[i]); };")
        model += process("Q", "state s, t; init s; trans s -> t { guard a[i] == 1; sync go!; };")
        self.assert_estimates(model + "system P, Q;", "Pr[<=0.5](<> Q.t)", 1 / 2)

    def test_a_clock_in_the_goal_is_watched_during_a_delay(self):
        model = process("P", "state a { x <= 4 }, b; init a; trans a -> b { };") + "system P;"
        self.assert_estimates(model, "Pr[<=9](<> P.a && P.x == 1)", 3 / 4)
        self.assert_estimates(model, "Pr[<=9](<> P.a && P.x * P.x == 4)", 1 / 2, "--error", "0.05")
        self.assert_estimates(model, "Pr[<=9](P.x < 3 U P.b)", 3 / 4)
        self.assert_estimates(model, "E[<=4; 9](max: P.x * (4 - P.x))", 4)


class Channels(Statistical):
    SENDER = process("S", "state a { x <= 4 }, b, c; init a; trans a -> b { sync c!; }, a -> c { guard x == 4; };")

    def test_a_handshake_is_open_while_both_guards_hold(self):
        model = "chan c;" + self.SENDER + process("R", "state a, b; init a; trans a -> b { guard x >= 2 && x <= 3; sync c?; };")
        self.assert_estimates(model + "system S, R;", "Pr[<=9](<> R.b)", 1 / 2)

    def test_partners_have_equal_chances(self):
        model = "chan c;" + self.SENDER + process("R", "state a, b; init a; trans a -> b { sync c?; }, a -> b { sync c?; };")
        model += process("T", "state a, b; init a; trans a -> b { sync c?; };")
        self.assert_estimates(model + "system S, R, T;", "Pr[<=9](<> T.b)", 1 / 2)

    def test_a_sender_with_no_bound_takes_its_partners(self):
        model = "chan c;" + process("S", "state a, b; init a; trans a -> b { sync c!; };")
        model += process("R", "state a { x <= 8 }, b; init a; trans a -> b { sync c?; };")
        self.assert_estimates(model + "system S, R;", "Pr[<=2](<> R.b)", 1 / 4)

    def test_the_weights_of_a_receiver_see_the_senders_update(self):
        model = "broadcast chan c[2]; int w = 1;" + process("S", "state a { x <= 1 }, b; init a; trans a -> b { sync c[w]!; assign w = 3; };")
        model += process("R", "state a, b, d; branchpoint p; init a; trans a -> p { sync c[w]?; }, p -> b { probability w; }, p -> d { };")
        self.assert_estimates(model + "system S, R;", "Pr[<=2](<> R.b)", 3 / 4)

    def test_the_flagship_runs_as_it_is(self):
        (report,) = self.reports("verify", "t2pc", "-q", "Pr[<=80](<> decision[1] == COMMIT and decision[2] == ABORT)")
        self.assertEqual((report["estimate"], report.get("warnings")), (0, None))


class Reals(Statistical):
    BALL = """clock h = 10, v; int[0, 1000000] bounces; urgent broadcast chan bounce;
        process Ball() { state fly { h' == v && v' == -9.81 }; init fly;
            trans fly -> fly { guard h <= 0 && v < 0; sync bounce!; assign v = -0.8 * v, bounces++; }; }
        system Ball;"""

    def test_a_ball_bounces_when_it_should(self):
        second = math.sqrt(2 * 10 / 9.81) * (1 + 2 * 0.8)
        for time, count in (second - 1e-5, 1), (second + 1e-5, 2):
            self.assertEqual(self.ask(self.BALL, f"E[<={time}; 2](max: bounces)")["estimate"], count)
        self.assertAlmostEqual(self.ask(self.BALL, "E[<=3; 2](min: h)")["estimate"], 0, 6)

    def test_an_invariant_on_an_integrated_clock_forces_a_step(self):
        model = "clock level = 1; double when;"
        model += process("P", "state a { level' == level && level <= 2 }, b; init a; trans a -> b { guard level >= 2; assign when = x; };")
        self.assertAlmostEqual(self.ask(model + "system P;", "E[<=3; 2](max: when)")["estimate"], math.log(2), 5)

    def test_a_cost_at_an_awkward_rate_meets_its_guard(self):
        model = "int n;" + process("P", "state a { x' == 3 && x <= 1 }; init a; trans a -> a { guard x == 1; assign x = 0, n++; };")
        self.assertEqual(self.ask(model + "system P;", "E[<=10.1; 2](max: n)")["estimate"], 30)

    def test_initial_values_are_drawn_for_each_run(self):
        model = "int die = fint(random(6)); int next = die + 1;" + process("P", "state a; init a;") + "system P;"
        self.assert_estimates(model, "Pr[<=1](<> next == 6)", 1 / 6)


class Queries(Statistical):
    COIN = process("P", "state a { x <= 1 }, heads, tails; init a; trans a -> heads { }, a -> tails { };") + "system P;"

    def test_an_estimate_has_its_fields_and_stops_early(self):
        report = self.ask(self.COIN, "Pr[<=2](<> P.heads && P.tails)")
        self.assertEqual([report[key] for key in ("estimate", "low", "runs", "method")], [0, 0, 77, "sampling"])

    def test_a_hit_is_a_trace_that_replays(self):
        self.ask(self.COIN, "Pr[<=2](<> P.heads)", "--trace", "hit.json")
        self.assertIn("a -> heads", self.zonestep("replay", "m.xta", "hit.json", "--show-trace").stdout)

    def test_a_filter_stops_at_its_count(self):
        self.assertIn("3 of the runs passed the filter", self.ask(self.COIN, "simulate [<=2; 100] {P.x} : 3 : P.heads")["findings"])
        self.assertEqual(self.ask(self.COIN, "simulate 4 [<=2] {P.x, P.heads}")["runs"], 4)

    def test_a_question_mark_may_end_an_estimate(self):
        self.assertEqual(self.ask(self.COIN, "Pr[<=2](<> true) ?")["estimate"], 1)

    def test_tests_and_comparisons(self):
        for query, status in ("Pr[<=2](<> P.heads) <= 0.4", 1), ("Pr[<=2]([] true) >= 1.0", 0), ("Pr[<=0.5](<> P.heads) <= Pr[#<=1](<> P.tails)", 0):
            self.assertEqual(self.ask(self.COIN, query, status=status)["verdict"], "violated" if status else "satisfied")
        self.assertIn("within", self.ask(self.COIN, "Pr[<=2](<> true) >= Pr[<=1](<> true)", status=3)["message"])

    def test_a_rare_delay(self):
        model = process("P", "state a { ; 1 }, b; init a; trans a -> b { };")
        model += process("Q", "state a { x <= 21 }, b; init a; trans a -> b { guard x == 21; };") + "system P, Q;"
        report = self.ask(model, "Pr[<=25](<> P.a && Q.b)", "--rare", "--error", "0.3")
        self.assertTrue(report["low"] <= math.exp(-21) <= report["high"], report)

    def test_a_sweep_has_estimates(self):
        self.write("m.xta", "const int T = 1;" + self.COIN.replace("<= 1", "<= T"))
        reports = self.reports("sweep", "m.xta", "-DT=1..2", "-q", "Pr[<=1](<> not P.a)", "--error", "0.02")
        self.assertEqual([round(report["estimate"], 1) for report in reports], [1, 0.5])

    def test_what_is_not_supported_says_so(self):
        for query in "Pr (<>[0,5] P.heads)", "Pr[<=5](<> deadlock)", "Pr[<=5](<> P.heads) under S":
            self.assertEqual(self.ask(self.COIN, query, status=3)["verdict"], "unsupported")
        self.assert_fails(self.COIN, "Pr[<=5; 9](<> P.heads) >= 0.5", "no number of runs")
        self.assert_fails(self.COIN, "Pr[<=5](<> P.heads) >= 2", "cannot be 2")


class Faults(Statistical):
    def fails(self, body, query, *parts):
        self.assert_fails("clock cost; int n;\n" + process("P", body) + "system P;", query, "m.xta:2:", *parts)

    def test_a_broken_assumption_is_named_with_its_line(self):
        query = "Pr[<=9](<> false)"
        self.fails("state a, b; init a; trans a -> b { };", query, "P.a", "neither an upper bound on time nor a rate")
        self.fails("state a { x <= 2 }; init a;", query, "timelock", "at time 2")
        self.fails("state a { ; n - 1 }; init a; trans a -> a { };", query, "the rate of P.a is -1")
        self.fails("state a { ; 1 }; branchpoint p; init a; trans a -> p { }, p -> a { probability n; };", query, "weight 0")
        self.fails("state a { ; 1 }; init a; trans a -> a { assign n = 1 / n; };", query, "division")
        self.fails("state a { ; 1 }; init a; trans a -> a { assign x = random_gamma(0, 1); };", query, "random_gamma")

    def test_two_rates_for_one_clock(self):
        model = "clock c;" + process("P", "state a { c' == 2 }; init a;") + process("Q", "state a { c' == 3 }; init a;")
        self.assert_fails(model + "system P, Q;", "Pr[<=1](<> false)", "P and Q give c different rates")

    def test_a_run_that_cannot_end_names_its_loop(self):
        loop = "init a; trans a -> b { }, b -> a { };"
        self.fails("state a, b; urgent a, b; " + loop, "Pr[<=1](<> false)", "Zeno", "P: a -> b", "P: b -> a")
        self.fails("state a { cost' == 0; 1 }, b { cost' == 0; 1 }; " + loop, "Pr[cost<=1](<> false)", "out of reach", "P: a -> b")
        self.assert_fails(Reals.BALL, "Pr[<=20](<> false)", "Zeno", "Ball: fly -> fly")

    def test_doubtful_runs_get_a_warning(self):
        self.assertIn("came to rest", self.ask(Queries.COIN, "Pr[#<=5](<> false)")["warnings"][0])
        model = "broadcast chan c;" + process("S", "state a { ; 1 }, b; init a; trans a -> b { sync c!; };")
        model += process("R", "state a, b, d; init a; trans a -> b { sync c?; }, a -> d { sync c?; };") + "system S, R;"
        self.assertRegex(self.assert_estimates(model, "Pr[<=99](<> R.b)", 1 / 2)["warnings"][0], "line 2: .* same broadcast")


class Corners(Statistical):
    WAITER = process("P", "state a { x <= 10 }, b; init a; trans a -> b { };") + "system P;"
    SETTER = process("Q", "state a { x <= 1 }, b; init a; trans a -> b { guard x == 1; assign r = 1; };")

    def assert_refuses(self, model, query, part):
        report = self.ask(model, query, status=3)
        self.assertEqual(report["verdict"], "unsupported")
        self.assertIn(part, report["message"])

    def test_rates_follow_what_they_read_through_a_reference(self):
        model = "int r; int g(int &z) { return z; }" + process("P", "state a { ; g(r) }, b; init a; trans a -> b { };")
        self.assert_estimates(model + self.SETTER + "system P, Q;", "Pr[<=2](<> P.b)", 1 - math.exp(-1))
        model = "double r; double g(double &z) { return z; }" + process("P", "state a { x' == g(r) }; init a;")
        self.assert_estimates(model + self.SETTER + "system P, Q;", "E[<=3; 2](max: P.x)", 2)

    def test_an_equation_that_nothing_watches_keeps_a_brief_pulse(self):
        model = "clock t, v; double d;" + process("P", "state a { v' == exp(-(t - 50) * (t - 50)) }; init a;")
        model += process("Q", "state a { x <= 100 }, b; init a; trans a -> b { guard x == 100; assign d = v; };")
        self.assertAlmostEqual(self.ask(model + "system P, Q;", "E[<=101; 2](max: d)")["estimate"], math.sqrt(math.pi), 4)

    def test_two_equations_for_one_clock_must_agree(self):
        model = "clock t, v;" + process("P", "state a { v' == t }; init a;") + process("Q", "state a { v' == K * t }; init a;")
        self.assert_fails("const int K = -5;" + model + "system P, Q;", "Pr[<=2](<> v > 1)", "different rates")
        self.assert_estimates("const int K = 1;" + model + "system P, Q;", "E[<=2; 2](max: v)", 2)

    def test_strict_tests_at_0_and_1(self):
        rows = {"(<> false) > 0": 1, "(<> P.b) > 0": 0, "([] true) < 1.0": 1, "([] P.a) < 1": 0, "(<> true) > 1": 1, "(<> false) < 0": 1}
        for test, status in rows.items():
            self.assertEqual(self.ask(self.WAITER, "Pr[<=3]" + test, status=status)["verdict"], "violated" if status else "satisfied")

    def test_splitting_claims_no_certainty_when_every_run_hits(self):
        model = process("P", "state a { ; 1 }, b; init a; trans a -> b { };") + "system P;"
        report = self.ask(model, "Pr[<=15]([] P.a)", "--rare")
        self.assertTrue(report["low"] <= math.exp(-15) <= report["high"], report)
        self.assertIn("--rare", report["warnings"][0])

    def test_an_exponential_rate_may_read_only_a_stopped_clock(self):
        self.assert_refuses(process("P", "state a { ; x }, b; init a; trans a -> b { };") + "system P;", "Pr[<=2](<> P.b)", "running clock")
        model = process("P", "state a { x' == 0; x }, b; init a; trans a -> b { };", "x = 2") + "system P;"
        self.assert_estimates(model, "Pr[<=1](<> P.b)", 1 - math.exp(-2))

    def test_what_ticks_cannot_count_is_refused(self):
        slow = process("P", "state a { ; 1e-9 }, b { x <= 1 }, c; init a; trans a -> b { assign x = 0; }, b -> c { guard x == 1; };")
        self.assert_refuses(slow + "system P;", "Pr[#<=2](<> P.c)", "lasts beyond")
        fast = "".join(process(name, f"state a {{ ; {rate} }}, b; init a; trans a -> b {{ }};") for name, rate in (("P", "1e9"), ("Q", "3e9")))
        self.assert_refuses(fast + "system P, Q;", "Pr[#<=1](<> P.b)", "too fast")

    def test_rates_that_switch_within_an_invariant_are_refused(self):
        model = "clock c;" + process("P", "state a { x <= 5 && c' == 0 || x >= 5 && c' == 1 }; init a;") + "system P;"
        self.assert_refuses(model, "Pr[<=10](<> c > 4)", "choice between")

    def test_an_invariant_that_computes_with_clocks_costs_only_the_trace(self):
        model = process("P", "state a { 2 * x <= 10 }, b; init a; trans a -> b { guard x >= 5; };") + "system P;"
        self.assertEqual(self.ask(model, "Pr[<=6](<> P.b)")["estimate"], 1)
