dnl Finds the compilers and the optional libraries, and writes config.mk and the .pc files for the Makefile.
AC_PREREQ([2.69])
AC_INIT([libcucurv], m4_esyscmd_s([awk '/define CUCURV_VERSION_/ { printf "%s%s", dot, $3; dot = "." }' \
                                    "${CUCURV_SOURCE:-.}/include/cucurv/base.h"]))
AC_CONFIG_SRCDIR([include/cucurv.h])

dnl CUCURV_OPTION(name, help): --with-name sets $with_name, which is "auto" otherwise.
AC_DEFUN([CUCURV_OPTION], [AC_ARG_WITH([$1], [AS_HELP_STRING([--with-$1$2], [$3])], [], [with_$1=auto])])

dnl CUCURV_RESULT(name, PREFIX, what was found): a part that was asked for by name must be there.
AC_DEFUN([CUCURV_RESULT], [
  found_$1=$3
  AS_CASE([$with_$1:$found_$1], [auto:no | no:no], [], [*:no], [AC_MSG_ERROR([$1 was asked for, but does not work])])
  AS_IF([test "$found_$1" != no], [HAVE_$2=yes])
  AC_SUBST([HAVE_$2])])

dnl CUCURV_LIBRARY(name, PREFIX, pkg-config modules, header, statement, libraries): links the statement with PREFIX_CFLAGS
dnl and PREFIX_LIBS if they are given. Otherwise it takes the first that works of the compiler alone, which may be a
dnl wrapper such as mpicc, each module, and the libraries, with any compiler flags of a seventh argument.
AC_DEFUN([CUCURV_LIBRARY], [
  CUCURV_OPTION([$1], [@<:@=MODULE@:>@], [require $1, from this pkg-config module (default: use it if found)])
  AC_ARG_VAR([$2_CFLAGS], [compiler flags for $1, in place of pkg-config's])
  AC_ARG_VAR([$2_LIBS], [linker flags for $1, in place of pkg-config's])
  AC_MSG_CHECKING([for $1])
  AS_CASE([$with_$1:$$2_CFLAGS$$2_LIBS], [no:*], [candidates=], [*:?*], [candidates=:given],
          [auto: | yes:], [candidates=":compiler $3 :libraries"], [candidates=$with_$1])
  result=no
  for candidate in $candidates; do
    AS_CASE([$candidate], [:given], [origin=yes], [:compiler], [origin="yes ($CC)"],
            [:libraries], [$2_CFLAGS="$7" $2_LIBS="$6" origin=yes], [
      $PKG_CONFIG --exists "$candidate" 2>&AS_MESSAGE_LOG_FD || continue
      $2_CFLAGS=`$PKG_CONFIG --cflags "$candidate"`
      $2_LIBS=`$PKG_CONFIG --libs "$candidate"`
      origin="yes ($candidate)"])
    saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
    CPPFLAGS="$CPPFLAGS $$2_CFLAGS" LIBS="$$2_LIBS -lm $LIBS"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <$4>]], [[$5;]])], [result=$origin])
    CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS
    test "$result" = no || break
  done
  AS_IF([test "$result" = no], [$2_CFLAGS= $2_LIBS=])
  AC_MSG_RESULT([$result])
  CUCURV_RESULT([$1], [$2], [$result])])

dnl CUCURV_IF_LINKS(flags, action): runs the action if the linker takes these flags.
AC_DEFUN([CUCURV_IF_LINKS], [
  saved_LDFLAGS=$LDFLAGS
  LDFLAGS="$LDFLAGS $1"
  AC_LINK_IFELSE([AC_LANG_PROGRAM([], [])], [$2])
  LDFLAGS=$saved_LDFLAGS])

: ${CFLAGS="-O2 -g"} ${FCFLAGS="-O2 -g"}
AC_PROG_CC
AC_CHECK_TOOL([AR], [ar], [ar])
AC_ARG_VAR([PKG_CONFIG], [the pkg-config program])
AS_IF([test "$cross_compiling" = yes],
      [AC_CHECK_PROG([PKG_CONFIG], [${ac_tool_prefix}pkg-config], [${ac_tool_prefix}pkg-config], [false])],
      [AC_CHECK_PROGS([PKG_CONFIG], [pkg-config pkgconf], [false])])

AC_MSG_CHECKING([for the kind of shared library])
AC_COMPILE_IFELSE([AC_LANG_SOURCE([[
#ifndef __MACH__
#error not Mach-O
#endif
int mach;]])],
  [CUCURV_IF_LINKS([-dynamiclib -Wl,-install_name,@rpath/libconftest.dylib], [SHARED_FORMAT=dylib])],
  [CUCURV_IF_LINKS([-fPIC -shared -Wl,-soname,libconftest.so.1], [SHARED_FORMAT=elf])])
AC_MSG_RESULT([${SHARED_FORMAT:-none}])
AS_CASE([$SHARED_FORMAT], [elf], [
  echo 'CONFTEST_1 { local: *; };' >conftest.map
  CUCURV_IF_LINKS([-fPIC -shared -Wl,--version-script=conftest.map], [HAVE_VERSION_SCRIPT=yes])
  # One script serves all the libraries, and lld otherwise refuses the names that a library lacks.
  CUCURV_IF_LINKS([-Wl,--undefined-version], [UNDEFINED_VERSION=-Wl,--undefined-version])
  CUCURV_IF_LINKS([-Wl,--disable-new-dtags], [RPATH_FIRST=-Wl,--disable-new-dtags])
  rm -f conftest.map],
  [dylib], [HOST_RPATH='-Wl,-rpath,${libdir}'],
  [AC_MSG_ERROR([the linker makes neither ELF libraries nor dylibs; config.log has its messages])])
AC_SUBST([SHARED_FORMAT]) AC_SUBST([HAVE_VERSION_SCRIPT]) AC_SUBST([UNDEFINED_VERSION])
AC_SUBST([RPATH_FIRST]) AC_SUBST([HOST_RPATH])

# If the user's own flags turn OpenMP on, a host of the static library needs those that bring its runtime.
AC_OPENMP
AS_IF([test -n "$OPENMP_CFLAGS"], [found_openmp=yes], [
  AC_COMPILE_IFELSE([AC_LANG_SOURCE([[int version = _OPENMP;]])], [found_openmp=yes], [found_openmp=no])
  previous=
  test $found_openmp = no || for word in $CC $CPPFLAGS $CFLAGS $LDFLAGS; do
    AS_CASE([$previous:$word], [-X*:*], [],
            [*:-fopenmp | *:-fopenmp=* | *:-fiopenmp | *:-qopenmp | *:-mp], [OPENMP_CFLAGS=$word],
            [*:-L* | *:-lomp | *:-lgomp | *:-liomp5], [OPENMP_LIBS="$OPENMP_LIBS $word"])
    previous=$word
  done])
AC_SUBST([OPENMP_LIBS])

AC_MSG_CHECKING([for the x86-64 vector kernels])
saved_CFLAGS=$CFLAGS
CFLAGS="$CFLAGS -mavx2 -mavx512f -mavx512dq"
AC_LINK_IFELSE([AC_LANG_PROGRAM([[
#ifndef __x86_64__
#error another processor
#endif
]], [[return __builtin_cpu_supports("avx512dq");]])], [KERNELS="baseline avx2 avx512"], [KERNELS=baseline])
CFLAGS=$saved_CFLAGS
AC_MSG_RESULT([$KERNELS])
AC_SUBST([KERNELS])

CUCURV_LIBRARY([hdf5], [HDF5], [hdf5-serial hdf5], [hdf5.h],
               [_Static_assert(H5_VERSION_GE(1, 10, 2), "too old"); H5open()], [-lhdf5])
CUCURV_LIBRARY([mpi], [MPI], [mpi-c ompi-c mpich], [mpi.h], [MPI_Finalize()], [])
CUCURV_LIBRARY([png], [PNG], [libpng], [png.h], [png_access_version_number()], [-lpng])
CUCURV_LIBRARY([check], [CHECK], [check], [check.h], [suite_create("")], [-lcheck])
CUCURV_LIBRARY([sundials], [SUNDIALS], [], [arkode/arkode_erkstep.h], [SUNContext c; SUNContext_Create(0, &c)],
               [-lsundials_arkode -lsundials_nvecserial])

# libcucurv-gravity needs LDL and AMD, of SuiteSparse. Debian's have no pkg-config modules, and a folder of their own.
CUCURV_LIBRARY([gravity], [GRAVITY], [[LDL,AMD]], [ldl.h], [void amd_order(void); amd_order(); ldl_valid_perm(0, 0, 0)],
               [-lldl -lamd], [-I/usr/include/suitesparse])

# A wrapper such as /opt/mpich/bin/mpicc or mpicc.mpich tells where the other programs of its MPI are.
AS_IF([test "$found_mpi" = "yes ($CC)"], [
  for word in $CC; do
    AS_CASE([/$word], [*/mpicc | */mpicc.*], [
      wrapper=`command -v $word`
      MPI_HOME=`dirname "$wrapper" | xargs dirname` MPI_SUFFIX=`basename "$wrapper" | cut -c 6-`])
  done], [MPI_HOME=])
AC_SUBST([MPI_HOME]) AC_SUBST([MPI_SUFFIX])

AC_ARG_VAR([MPIRUN], [the command that starts the MPI tests])
AS_IF([test -z "$MPIRUN"], [
  AS_IF([test -n "$wrapper" && test -x "${wrapper%/*}/mpiexec$MPI_SUFFIX"], [MPIRUN=${wrapper%/*}/mpiexec$MPI_SUFFIX])
  AC_CHECK_PROGS([MPIRUN], [mpirun mpiexec], [mpirun])
  AS_CASE([`$MPIRUN --version 2>&1`], [*Open*],
          [MPIRUN="$MPIRUN --oversubscribe --allow-run-as-root --bind-to none --mca mpi_yield_when_idle 1"])])

CUCURV_OPTION([fortran], [], [require the Fortran module (default: build it if there is a compiler)])
AC_ARG_VAR([FC], [the Fortran compiler])
AC_ARG_VAR([FCFLAGS], [its flags])
result=no
AS_IF([test "$with_fortran" != no && test "$cross_compiling" != yes], [
  AC_CHECK_PROGS([FC], [gfortran flang-new ifx])
  AS_IF([test -n "$FC" && $FC --version >&AS_MESSAGE_LOG_FD 2>&1], [result="yes ($FC)"])])
CUCURV_RESULT([fortran], [FORTRAN], [$result])

CUCURV_OPTION([python], [], [require the Python package (default: build it if cffi and NumPy are found)])
AC_ARG_VAR([PYTHON], [the Python interpreter])
AC_MSG_CHECKING([for Python with its headers, cffi and NumPy])
probe='import cffi, numpy, sysconfig; open(sysconfig.get_path("include") + "/Python.h")'
result=no
AS_IF([test "$with_python" != no && test "$cross_compiling" != yes], [
  for candidate in ${PYTHON:-/usr/bin/python3 python3}; do
    AS_IF([$candidate -c "$probe" 2>&AS_MESSAGE_LOG_FD], [PYTHON=$candidate result="yes ($PYTHON)"; break])
  done])
: ${PYTHON:=python3}
# Free-threaded Python has no stable ABI.
probe='from sysconfig import get_config_var as get; print(get("EXT_SUFFIX") if get("Py_GIL_DISABLED") else ".abi3.so")'
AC_SUBST([PYTHON_SUFFIX], [`$PYTHON -c "$probe" 2>&AS_MESSAGE_LOG_FD`])
AC_MSG_RESULT([$result])
CUCURV_RESULT([python], [PYTHON], [$result])

# Run in the source tree, as from a tarball, this writes to build/; run anywhere else, it writes there.
AS_IF([test -f configure.ac], [output=build], [output=.])
AC_CONFIG_FILES([$output/config.mk:lib/packaging/config.mk.in
                 $output/cucurv.pc:cucurv.pc.in
                 $output/cucurv-gravity.pc:lib/gravity/cucurv-gravity.pc.in
                 $output/cucurv-hdf5.pc:lib/hdf5/cucurv-hdf5.pc.in
                 $output/cucurv-mpi.pc:lib/mpi/cucurv-mpi.pc.in
                 $output/cucurv-fortran.pc:lib/fortran/cucurv-fortran.pc.in])
AC_OUTPUT
AS_ECHO(["$ac_configure_args"]) | sed ["s/ *'--srcdir=[^']*'//g"] >$output/configure.arguments

cat <<END

libcucurv $PACKAGE_VERSION
  C compiler  $CC $CFLAGS
  kernels     $KERNELS
  OpenMP      $found_openmp
  HDF5        $found_hdf5
  MPI         $found_mpi
  gravity     $found_gravity
  Fortran     $found_fortran
  Python      $found_python
  libpng      $found_png, for the examples' pictures
  SUNDIALS    $found_sundials, for one example
  Check       $found_check, for the tests

END
