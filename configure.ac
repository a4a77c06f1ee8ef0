AC_INIT([Zonestep], [0.1.0], [], [zonestep])
AC_CONFIG_SRCDIR([src/cli/main.c])
AC_CONFIG_AUX_DIR([.aux])
AM_INIT_AUTOMAKE([foreign subdir-objects serial-tests no-define -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
# The system's Python comes first, as that is the one that sees the modules from its packages.
AC_PATH_PROG([PYTHON], [python3], [python3], [/usr/bin$PATH_SEPARATOR$PATH])

AC_SEARCH_LIBS([pow], [m])
PKG_CHECK_MODULES([LIBRARY], [jansson libxml-2.0 zlib])
AC_CHECK_HEADER([xxhash.h], [], [AC_MSG_ERROR([xxHash is missing (libxxhash-dev on Debian)])])
AC_CHECK_HEADER([Random123/philox.h], [], [AC_MSG_ERROR([Random123 is missing (librandom123-dev on Debian)])])
AC_CHECK_HEADER([z3.h], [], [AC_MSG_ERROR([Z3 is missing (libz3-dev on Debian)])])
AC_SEARCH_LIBS([dlopen], [dl])
PKG_CHECK_MODULES([TERMINAL], [ncursesw readline])
PKG_CHECK_MODULES([CHECK], [check], [], [AC_MSG_WARN([Check is missing, so "make check" will not work])])

AC_ARG_WITH([mpi], [AS_HELP_STRING([--without-mpi], [do not build zonestep-mpi, even if Open MPI is present])],
    [], [with_mpi=auto])
have_mpi=no
AS_IF([test "$with_mpi" != no], [PKG_CHECK_MODULES([MPI], [ompi-c], [have_mpi=yes], [:])])
AS_IF([test "$with_mpi,$have_mpi" = yes,no], [AC_MSG_ERROR([Open MPI is missing (libopenmpi-dev on Debian)])])
AM_CONDITIONAL([HAVE_MPI], [test "$have_mpi" = yes])

AC_CONFIG_FILES([Makefile zonestep.pc:src/api/zonestep.pc.in])
AC_OUTPUT
