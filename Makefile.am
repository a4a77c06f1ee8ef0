AUTOMAKE_OPTIONS = subdir-objects

AM_CPPFLAGS = -iquote $(srcdir)/src -I$(srcdir)/include -D_GNU_SOURCE $(LIBRARY_CFLAGS) \
	-DDATA_FOLDER='"$(pkgdatadir)"' -DSOURCE_FROM_BUILD='"$(srcdir)"'
# The same objects go into the program and the shared library. The second flag keeps their calls direct and inlined.
AM_CFLAGS = -std=c11 -pthread -Wall -Wextra -fPIC -fno-semantic-interposition
AM_LDFLAGS = -pthread
ARFLAGS = cr

CLEANFILES =
EXTRA_DIST =

# For the programs and the tests, with all its internal names. src/package/libraries.am makes the public libraries.
noinst_LIBRARIES = libzonestep.a
bin_PROGRAMS = zonestep
zonestep_LDADD = libzonestep.a $(LIBRARY_LIBS) $(TERMINAL_LIBS)

# Each folder lists its own files.
libzonestep_a_SOURCES =
zonestep_SOURCES =
include src/base/sources.am
include src/io/sources.am
include src/zone/sources.am
include src/code/sources.am
include src/model/sources.am
include src/analysis/sources.am
include src/analysis/dataflow/sources.am
include src/analysis/symbolic/sources.am
include src/analysis/warnings/sources.am
include src/read/sources.am
include src/read/elaborate/sources.am
include src/read/query/sources.am
include src/read/rabbit/sources.am
include src/read/red/sources.am
include src/read/syntax/sources.am
include src/read/tchecker/sources.am
include src/read/uppaal/sources.am
include src/write/sources.am
include src/step/sources.am
include src/step/stochastic/sources.am
include src/step/tables/sources.am
include src/trace/sources.am
include src/certify/sources.am
include src/store/sources.am
include src/engine/sources.am
include src/engine/forward/sources.am
include src/engine/forward/cycles/sources.am
include src/engine/backward/sources.am
include src/engine/backward/game/sources.am
include src/engine/diagram/sources.am
include src/engine/proof/sources.am
include src/engine/random/sources.am
include src/engine/statistical/sources.am
include src/verify/sources.am
include src/verify/values/sources.am
include src/explain/sources.am
include src/sim/sources.am
include src/sim/files/sources.am
include src/sim/queries/sources.am
include src/sim/stochastic/sources.am
include src/api/sources.am
include src/api/simulator/sources.am
include src/view/sources.am
include src/view/picture/sources.am
include src/view/picture/export/sources.am
include src/view/picture/grid/sources.am
include src/view/plots/sources.am
include src/shell/sources.am
include src/shell/statistical/sources.am
include src/tui/sources.am
include src/cli/sources.am
include src/cli/verifyta/sources.am
include src/mpi/sources.am

include src/package/libraries.am
include src/package/sources.am
install-exec-local: install-libraries install-verifyta
uninstall-local: uninstall-libraries uninstall-verifyta

zonestepincludedir = $(includedir)/zonestep
zonestepinclude_HEADERS = \
	include/zonestep/certificate.h include/zonestep/copy.h include/zonestep/model.h include/zonestep/options.h \
	include/zonestep/result.h include/zonestep/run.h include/zonestep/simulator.h include/zonestep/zone.h \
	include/zonestep/zonestep.h

modelsdir = $(pkgdatadir)/models
dist_models_DATA = \
	models/atomic-commitment.xta models/csmacd.xta models/fddi.xta models/fischer.xta models/t2pc.cta models/t2pc.d \
	models/t2pc.xta models/t2pc-stochastic.xta models/train-gate.xta

specsdir = $(pkgdatadir)/specs
dist_specs_DATA = \
	specs/atomic-commitment.q specs/csmacd.q specs/fddi.q specs/fischer.q specs/t2pc.cta.q specs/t2pc.d.q specs/t2pc.q \
	specs/t2pc-stochastic.q specs/train-gate.q

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = zonestep.pc

dist_doc_DATA = README LICENSE docs/example.c docs/example.py
doc_DATA = $(wildcard $(srcdir)/docs/*.md)

check_PROGRAMS = unit-tests oracle
TESTS = tests/run
TESTS_ENVIRONMENT = SOURCE='$(abs_srcdir)' BUILD='$(abs_builddir)' PYTHON='$(PYTHON)' CC='$(CC)' CFLAGS='$(CFLAGS)'

include tests/unit/sources.am
FUZZ_INPUTS = tests/fuzz/certificates.c tests/fuzz/certificates.h tests/fuzz/input.c tests/fuzz/input.h
unit_tests_SOURCES += $(FUZZ_INPUTS)
unit_tests_LDADD = libzonestep.a $(LIBRARY_LIBS) $(CHECK_LIBS)
unit_tests_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=malloc,--wrap=calloc

include tests/oracle/sources.am
oracle_LDADD = libzonestep.a $(LIBRARY_LIBS)

EXTRA_PROGRAMS = fuzzer
fuzzer_SOURCES = $(FUZZ_INPUTS) tests/fuzz/target.c
fuzzer_LDADD = libzonestep.a $(LIBRARY_LIBS)
fuzzer_LDFLAGS = $(AM_LDFLAGS) -fsanitize=fuzzer

# Naming the folder "screenshots" here would run the target of that name.
EXTRA_DIST += bootstrap docs screenshots/capture.py $(srcdir)/screenshots/*.png $(srcdir)/screenshots/*.gif tests/bench tests/fuzz/inputs \
	tests/fuzz/run tests/models tests/mutants tests/program tests/run tests/traces

# The folder of models that "make bench" explores.
BENCH = $(firstword $(wildcard $(srcdir)/../shared/bench) $(srcdir)/models)
# The tables of queries that it times, and another build of the program to time beside this one.
TABLES = $(wildcard $(addprefix $(srcdir)/../shared/cases/,engine/slow.tsv public/slow.tsv))
BASELINE =

.PHONY: bench screenshots
bench: zonestep$(EXEEXT)
	$(PYTHON) -B $(srcdir)/tests/bench/compare.py ./zonestep $(BENCH)
	$(PYTHON) -B $(srcdir)/tests/bench/queries.py ./zonestep $(TABLES) --baseline '$(BASELINE)'
	$(PYTHON) -B $(srcdir)/tests/bench/certificates.py ./zonestep
	$(PYTHON) -B $(srcdir)/tests/bench/statistical.py ./zonestep
	$(PYTHON) -B $(srcdir)/tests/bench/keys.py ./zonestep

screenshots: zonestep$(EXEEXT)
	$(PYTHON) -B $(srcdir)/screenshots/capture.py ./zonestep
