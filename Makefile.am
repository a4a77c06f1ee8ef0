AUTOMAKE_OPTIONS = subdir-objects

AM_CPPFLAGS = -iquote $(srcdir)/src -I$(srcdir)/include -D_GNU_SOURCE $(LIBRARY_CFLAGS) \
	-DDATA_FOLDER='"$(pkgdatadir)"' -DSOURCE_FROM_BUILD='"$(srcdir)"'
AM_CFLAGS = -std=c11 -pthread -Wall -Wextra
AM_LDFLAGS = -pthread
ARFLAGS = cr

lib_LIBRARIES = libzonestep.a
bin_PROGRAMS = zonestep
zonestep_LDADD = libzonestep.a $(LIBRARY_LIBS) $(TERMINAL_LIBS)

libzonestep_a_SOURCES = \
	src/base/budget.c src/base/budget.h src/base/diagnostic.c src/base/diagnostic.h src/base/encoding.c \
	src/base/encoding.h src/base/file.c src/base/file.h src/base/host.c src/base/host.h src/base/interner.c \
	src/base/interner.h src/base/json.c src/base/json.h src/base/latch.h src/base/pool.c src/base/pool.h \
	src/base/random.h src/base/rational.c src/base/rational.h src/base/slab.c src/base/slab.h src/base/source.c \
	src/base/source.h src/base/spelling.c src/base/spelling.h src/base/team.c src/base/team.h src/base/text.c \
	src/base/text.h src/base/utf8.c src/base/utf8.h src/base/vector.c src/base/vector.h \
	src/zone/bound.h src/zone/federation.c src/zone/federation.h src/zone/kernels.h src/zone/kernels_avx2.c \
	src/zone/kernels_portable.c src/zone/minimal.c src/zone/signature.c src/zone/signature.h src/zone/zone.c \
	src/zone/zone.h \
	src/model/arithmetic.h src/model/build.c src/model/build.h src/model/ceilings.c src/model/ceilings.h \
	src/model/clock_use.c src/model/clock_use.h src/model/combination.h src/model/compile.c src/model/compile.h \
	src/model/derive.c src/model/derive.h src/model/formula.c src/model/formula.h src/model/machine.c \
	src/model/machine.h src/model/machine_fault.c src/model/modes.c src/model/modes.h src/model/network.c \
	src/model/network.h src/model/premises.c src/model/premises.h src/model/program.c src/model/program.h \
	src/model/ranges.c src/model/ranges.h src/model/scope.c src/model/scope.h src/model/starts.c \
	src/model/starts.h src/model/symbolic/algebra.c src/model/symbolic/executor.c src/model/symbolic/executor.h \
	src/model/symbolic/identities.c src/model/symbolic/members.c src/model/symbolic/members.h \
	src/model/symbolic/normal.c src/model/symbolic/normal.h src/model/symbolic/outline.c \
	src/model/symbolic/outline.h src/model/symmetry.c src/model/symmetry.h src/model/term.c src/model/term.h \
	src/model/timelines.c src/model/timelines.h src/model/value_names.c src/model/value_names.h \
	src/read/elaborate/assignment.c src/read/elaborate/call.c src/read/elaborate/declaration.c \
	src/read/elaborate/dialects.c src/read/elaborate/elaborate.h src/read/elaborate/expression.c \
	src/read/elaborate/names.c src/read/elaborate/operators.c src/read/elaborate/statement.c \
	src/read/elaborate/types.c src/read/languages.c src/read/languages.h src/read/locate.c src/read/locate.h \
	src/read/query/file.c src/read/query/operators.c src/read/query/path.c src/read/query/probe.c \
	src/read/query/query.c src/read/query/query.h src/read/query/red_operators.c src/read/query/translate.c \
	src/read/rabbit/analysis.c src/read/rabbit/automaton.c src/read/rabbit/automaton.h src/read/rabbit/model.h \
	src/read/rabbit/parse.c src/read/rabbit/rabbit.c src/read/rabbit/rabbit.h src/read/read.c src/read/read.h \
	src/read/red/balance.c src/read/red/balance.h src/read/red/edges.c src/read/red/model.h src/read/red/parse.c \
	src/read/red/reader.h src/read/red/red.c src/read/red/red.h src/read/red/rule.c src/read/syntax/declaration.c \
	src/read/syntax/declaration.h src/read/syntax/expression.c src/read/syntax/expression.h \
	src/read/syntax/lexer.c src/read/syntax/lexer.h src/read/syntax/parser.c src/read/syntax/parser.h \
	src/read/syntax/statement.c src/read/syntax/statement.h src/read/syntax/tree.c src/read/syntax/tree.h \
	src/read/tchecker/declarations.c src/read/tchecker/declarations.h src/read/tchecker/tchecker.c \
	src/read/tchecker/tchecker.h src/read/uppaal/automaton.c src/read/uppaal/automaton.h \
	src/read/uppaal/document.h src/read/uppaal/element.c src/read/uppaal/element.h src/read/uppaal/instantiate.c \
	src/read/uppaal/parse.c src/read/uppaal/process.c src/read/uppaal/uppaal.h src/read/uppaal/xml.c \
	src/read/uppaal/xta.c \
	src/step/describe.c src/step/describe.h src/step/footprint.c src/step/footprint.h src/step/frame.c \
	src/step/frame.h src/step/local_time.c src/step/local_time.h \
	src/step/moves.c src/step/moves.h src/step/orbit.c src/step/orbit.h src/step/plan.c \
	src/step/plan.h src/step/planner.c src/step/planner.h src/step/predicate.c src/step/predicate.h \
	src/step/priorities.c src/step/renaming.c src/step/renaming.h src/step/start.c src/step/stepper.c \
	src/step/stepper.h src/step/successors.c src/step/successors.h src/step/why.c src/step/why.h \
	src/trace/listing.c src/trace/listing.h src/trace/load.c src/trace/region.c src/trace/region.h \
	src/trace/runner.c src/trace/runner.h src/trace/save.c src/trace/schedule.c src/trace/schedule.h \
	src/trace/trace.c src/trace/trace.h src/trace/trace_file.h src/trace/valuation.c src/trace/valuation.h \
	src/verify/agenda.c src/verify/agenda.h src/verify/always.c src/verify/always.h src/verify/backward.c \
	src/verify/census.c src/verify/census.h src/verify/checker.c src/verify/checker.h src/verify/codes.c \
	src/verify/codes.h src/verify/components.c src/verify/components.h src/verify/decide.c src/verify/explain.c \
	src/verify/explain.h src/verify/extremum.c src/verify/graph.c src/verify/graph.h src/verify/lasso.c \
	src/verify/lasso.h src/verify/reach.c src/verify/records.c src/verify/records.h src/verify/response.c \
	src/verify/routes.h src/verify/sanity.c src/verify/sanity.h src/verify/scout.c src/verify/scout.h \
	src/verify/search.c src/verify/search.h src/verify/sets.c src/verify/sets.h src/verify/shape.c \
	src/verify/shape.h src/verify/shelf.c src/verify/shelf.h \
	src/verify/store.c src/verify/store.h src/verify/task.c src/verify/task.h \
	src/verify/tightest.c src/verify/tracker.c src/verify/tracker.h src/verify/trial.c src/verify/trial.h src/verify/unbounded.c src/verify/until.c \
	src/verify/until.h src/verify/verify.c src/verify/verify.h src/verify/walk.c src/verify/walk.h \
	src/verify/worker.c src/verify/worker.h \
	src/api/zonestep.c

zonestep_SOURCES = \
	src/sim/convert.c src/sim/convert.h src/sim/log.c src/sim/log.h src/sim/probe.c src/sim/probe.h \
	src/sim/properties.c src/sim/properties.h src/sim/run.c src/sim/run.h src/sim/scene.c src/sim/scene.h \
	src/sim/session.c src/sim/session.h src/sim/stepping.c src/sim/stepping.h \
	src/view/automaton.c src/view/chart.c src/view/clocks.c src/view/export.h src/view/export_dot.c \
	src/view/export_svg.c src/view/lifelines.c src/view/lifelines.h src/view/page.c src/view/page.h \
	src/view/plot.c src/view/queries.c src/view/source.c src/view/state.c src/view/timeline.c src/view/trace.c \
	src/view/views.c src/view/views.h \
	src/shell/arguments.c src/shell/checking.c src/shell/commands.c src/shell/commands.h src/shell/complete.c \
	src/shell/files.c src/shell/help.c src/shell/inspecting.c src/shell/moving.c src/shell/report.c \
	src/shell/script.c src/shell/shell.c src/shell/shell.h src/shell/stepping.c \
	src/tui/curses.h src/tui/draw.c src/tui/history.c src/tui/history.h src/tui/interface.h src/tui/keys.c \
	src/tui/layout.c src/tui/mouse.c src/tui/paint.c src/tui/pane.c src/tui/prompt.c src/tui/prompt.h \
	src/tui/terminal.c src/tui/terminal.h src/tui/tui.c src/tui/tui.h \
	src/cli/commands.h src/cli/load.c src/cli/main.c src/cli/options.c src/cli/options.h src/cli/progress.c \
	src/cli/progress.h src/cli/report.c src/cli/report.h src/cli/simulate.c src/cli/sweep.c src/cli/verify.c

zonestepincludedir = $(includedir)/zonestep
zonestepinclude_HEADERS = include/zonestep/zonestep.h

modelsdir = $(pkgdatadir)/models
dist_models_DATA = \
	models/csmacd.xta models/fddi.xta models/fischer.xta models/t2pc.cta models/t2pc.d models/t2pc.xta \
	models/train-gate.xta

specsdir = $(pkgdatadir)/specs
dist_specs_DATA = \
	specs/csmacd.q specs/fddi.q specs/fischer.q specs/t2pc.cta.q specs/t2pc.d.q specs/t2pc.q specs/train-gate.q

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = zonestep.pc

completionsdir = $(datadir)/bash-completion/completions
dist_completions_DATA = src/cli/completion/zonestep

dist_man_MANS = docs/zonestep.1
dist_doc_DATA = README LICENSE docs/example.c

check_PROGRAMS = unit-tests oracle
TESTS = unit-tests oracle tests/program/run
TESTS_ENVIRONMENT = SOURCE='$(abs_srcdir)' BUILD='$(abs_builddir)' PYTHON='$(PYTHON)' CC='$(CC)' CFLAGS='$(CFLAGS)'

unit_tests_SOURCES = \
	tests/unit/base_test.c tests/unit/input_test.c tests/unit/kernel_test.c tests/unit/local_time_test.c \
	tests/unit/main.c tests/unit/memory_test.c tests/unit/points.c tests/unit/points.h tests/unit/random_model.c \
	tests/unit/random_model.h tests/unit/reduction_test.c tests/unit/search_test.c tests/unit/support.c \
	tests/unit/support.h tests/unit/symmetry_test.c tests/unit/verdict_test.c tests/unit/zone_test.c
unit_tests_SOURCES += tests/fuzz/input.c tests/fuzz/input.h
unit_tests_LDADD = libzonestep.a $(LIBRARY_LIBS) $(CHECK_LIBS)
unit_tests_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=malloc,--wrap=calloc

oracle_SOURCES = \
	tests/oracle/check.c tests/oracle/compare.c tests/oracle/generate.c tests/oracle/oracle.h tests/oracle/print.c \
	tests/oracle/regions.c
oracle_LDADD = libzonestep.a $(LIBRARY_LIBS)

EXTRA_PROGRAMS = fuzzer
fuzzer_SOURCES = tests/fuzz/input.c tests/fuzz/input.h tests/fuzz/target.c
fuzzer_LDADD = libzonestep.a $(LIBRARY_LIBS)
fuzzer_LDFLAGS = $(AM_LDFLAGS) -fsanitize=fuzzer

# Naming the folder "screenshots" here would run the target of that name.
EXTRA_DIST = bootstrap docs screenshots/capture.py $(srcdir)/screenshots/*.png tests/bench tests/fuzz/inputs \
	tests/fuzz/run tests/models tests/mutants tests/program tests/traces

# The folder of models that "make bench" explores.
BENCH = $(firstword $(wildcard $(srcdir)/../shared/bench) $(srcdir)/models)

.PHONY: bench screenshots
bench: zonestep$(EXEEXT)
	$(PYTHON) -B $(srcdir)/tests/bench/compare.py ./zonestep $(BENCH)

screenshots: zonestep$(EXEEXT)
	$(PYTHON) -B $(srcdir)/screenshots/capture.py ./zonestep
