# libcucurv. doc/install.md describes the targets and the variables.

BUILD = build
JOBS := $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.SECONDEXPANSION:

# V=1 shows whole commands.
show = $(if $(V),,@printf '  %-6s %s\n' $1 $@;) mkdir -p $(@D);
quote = '$(subst ','\'',$1)'
# Writes a text to a file, but leaves the file's date alone if it holds that text already.
record = mkdir -p $(dir $2); printf '%s\n' $(call quote,$1) | cmp -s - $2 || printf '%s\n' $(call quote,$1) >$2

# The long goals use every core, unless -j says otherwise.
ifeq ($(MAKELEVEL)$(if $(filter check demo figures bench lint distcheck,$(MAKECMDGOALS)),long),0long)
MAKEFLAGS += -j$(JOBS)
endif

# ---- Goals that come before configure: they run first, and a second make does the others.

FIRST_GOALS := $(filter deps clean distclean,$(MAKECMDGOALS))
OTHER_GOALS := $(filter-out $(FIRST_GOALS),$(MAKECMDGOALS))
ifneq ($(FIRST_GOALS),)

.PHONY: $(MAKECMDGOALS) other-goals
deps: $(filter-out deps,$(FIRST_GOALS))
	@lib/packaging/deps.sh $(OTHER_GOALS)
	@mkdir -p $(BUILD) && touch $(BUILD)/settings
clean distclean:
	@test ! -d $(BUILD) || test -f $(BUILD)/configure.arguments || test $(BUILD) = build || \
	  { echo "$(BUILD) is no build folder, and is left alone" >&2; exit 1; }
	rm -rf $(if $(filter distclean,$@),$(BUILD) config.log config.status,$(filter-out %.arguments,$(wildcard $(BUILD)/*)))
$(OTHER_GOALS): other-goals
	@:
other-goals: $(FIRST_GOALS)
	@$(MAKE) $(OTHER_GOALS)

else

# ---- Configuration. It runs again when the command line brings new settings, and remembers the earlier ones.

SETTINGS := $(strip $(CONFIGURE_FLAGS) $(foreach name,CC CPPFLAGS CFLAGS LDFLAGS FC FCFLAGS PYTHON HDF5_CFLAGS \
              HDF5_LIBS MPI_CFLAGS MPI_LIBS GRAVITY_CFLAGS GRAVITY_LIBS, \
              $(if $(filter command,$(origin $(name))),$(name)=$(call quote,$($(name))))))
$(if $(SETTINGS),$(shell $(call record,$(SETTINGS),$(BUILD)/settings)))
CONFIGURE := $(or $(wildcard configure),$(BUILD)/configure)

$(BUILD)/configure: configure.ac include/cucurv/base.h
	@command -v autoconf >/dev/null || { echo "A clone needs Autoconf: run 'make deps', or install it" >&2; exit 1; }
	$(call show,GEN) cd $(BUILD) && CUCURV_SOURCE="$(CURDIR)" autoconf -f -o configure "$(CURDIR)/configure.ac"

$(BUILD)/config.mk: $(CONFIGURE) $(wildcard $(BUILD)/settings *.pc.in lib/*/*.pc.in) lib/packaging/config.mk.in
	$(call show,CONFIG) cd $(BUILD) && eval "set -- $$(cat configure.arguments 2>/dev/null)" && \
	  "$(abspath $(CONFIGURE))" "$$@" --quiet --srcdir="$(CURDIR)" $(SETTINGS)

include $(BUILD)/config.mk

# ---- Compiling. Objects are made again when their flags change.

objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(wildcard $1))
as_system = $(patsubst -I%,-isystem %,$1)

WARNINGS = -Wall -Wextra $(if $(WERROR),-Werror)
# These follow the user's flags, because the same bits on every kernel depend on them.
EXACT_ARITHMETIC = -fno-fast-math -ffp-contract=off -fno-math-errno
COMPILE = $(CC) -std=c11 -D_DEFAULT_SOURCE -Iinclude $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(EXACT_ARITHMETIC)
# Linking with one of these would make a library set the floating-point mode of its host.
LINK = $(CC) $(filter-out -Ofast -ffast-math -funsafe-math-optimizations,$(CFLAGS) $(LDFLAGS))

LIBRARY_FLAGS = -fPIC -fvisibility=hidden
CORE_FLAGS = -Ilib $(LIBRARY_FLAGS) $(or $(OPENMP_CFLAGS),-fopenmp-simd) $(if $(filter avx2,$(KERNELS)),-DCCV_X86_KERNELS)
HDF5_FLAGS = $(call as_system,$(HDF5_CFLAGS))
GRAVITY_FLAGS = $(call as_system,$(GRAVITY_CFLAGS))
MPI_FLAGS = $(call as_system,$(MPI_CFLAGS))
TEST_FLAGS = -Itests/support -fopenmp-simd $(CHECK_CFLAGS) $(HDF5_FLAGS) $(MPI_FLAGS) \
             $(if $(WITH_GRAVITY),-DHAVE_CUCURV_GRAVITY)
EXAMPLE_FLAGS = -Iexamples/support $(if $(WITH_HDF5),-DHAVE_CUCURV_HDF5) $(if $(HAVE_PNG),-DHAVE_PNG) \
                $(call as_system,$(PNG_CFLAGS) $(SUNDIALS_CFLAGS)) $(MPI_FLAGS)
# WIDE_CFLAGS is for the checks, and goes to the wider kernels alone.
KERNEL_FLAGS_baseline = -DCCV_KERNEL=baseline
KERNEL_FLAGS_avx2 = -DCCV_KERNEL=avx2 -DCCV_KERNEL_AVX2 -mavx2 $(WIDE_CFLAGS)
KERNEL_FLAGS_avx512 = -DCCV_KERNEL=avx512 -DCCV_KERNEL_AVX512 -mavx512f -mavx512dq $(WIDE_CFLAGS)

FLAGS_lib = $(CORE_FLAGS)
FLAGS_lib/hdf5 = -DCCV_HDF5_LIBRARY $(LIBRARY_FLAGS) $(HDF5_FLAGS)
# clang warns of a loop that it leaves scalar, as it does a maximum of doubles.
FLAGS_lib/gravity = -Wno-pass-failed $(CORE_FLAGS) -include lib/gravity/names.h $(GRAVITY_FLAGS)
FLAGS_lib/mpi = $(LIBRARY_FLAGS) $(MPI_FLAGS)
FLAGS_tests = $(TEST_FLAGS)
FLAGS_tests/packaging/doors = -Ilib
FLAGS_examples = $(EXAMPLE_FLAGS)
# The name of the flags for a source file.
part = $(firstword $(foreach name,lib/gravity lib/hdf5 lib/mpi lib tests/packaging/doors tests examples,$(if $(filter $(name)/%,$1),$(name))))

$(BUILD)/objects/%.flags: FORCE
	@$(call record,$(COMPILE) $(FLAGS_$*) $(LDFLAGS),$@)

$(BUILD)/objects/%.o: %.c $(BUILD)/objects/$$(call part,$$*).flags
	$(call show,CC) $(COMPILE) $(FLAGS_$(call part,$*)) -MMD -MP -c $< -o $@

# lib/common goes into the HDF5 library too.
$(BUILD)/objects/%.hdf5.o: %.c $(BUILD)/objects/lib/hdf5.flags
	$(call show,CC) $(COMPILE) $(FLAGS_lib/hdf5) -MMD -MP -c $< -o $@

# And some of lib/base goes into the gravity library.
$(BUILD)/objects/%.gravity.o: %.c $(BUILD)/objects/lib/gravity.flags
	$(call show,CC) $(COMPILE) $(FLAGS_lib/gravity) -MMD -MP -c $< -o $@

# The passes are inlined so deeply that tracking their variables for a debugger would double the time of a build.
LINES_ONLY = $(if $(filter -g,$(CFLAGS)),-g1)
define kernel_rule
$(BUILD)/objects/%.$1.o: %.c $(BUILD)/objects/lib.flags
	$$(call show,CC) $$(COMPILE) $$(CORE_FLAGS) $$(KERNEL_FLAGS_$1) $$(LINES_ONLY) -MMD -MP -c $$< -o $$@
endef
$(foreach kernel,$(KERNELS),$(eval $(call kernel_rule,$(kernel))))

-include $(shell find $(BUILD)/objects -name '*.d' 2>/dev/null)

# ---- Libraries

MAJOR = $(firstword $(subst ., ,$(VERSION)))

# The endings of a shared library's three names, and how it and Python's module are linked.
ifeq ($(SHARED_FORMAT),dylib)
SO = .dylib
SO_MAJOR = .$(MAJOR).dylib
SO_FULL = .$(VERSION).dylib
ORIGIN = @loader_path
shared_flags = -dynamiclib -Wl,-install_name,@rpath/$1$(SO_MAJOR) -Wl,-rpath,$(ORIGIN) \
               -Wl,-compatibility_version,$(basename $(VERSION)).0 -Wl,-current_version,$(VERSION)
MODULE_FLAGS = -shared -Wl,-undefined,dynamic_lookup
WHEEL_FLAGS = -Wl,-exported_symbol,_PyInit__native
else
SO = .so
SO_MAJOR = .so.$(MAJOR)
SO_FULL = .so.$(VERSION)
ORIGIN = '$$ORIGIN'
VERSION_SCRIPT = -Wl,--version-script=lib/packaging/symbols.map $(UNDEFINED_VERSION)
shared_flags = -shared -Wl,-soname,$1$(SO_MAJOR) $(if $(HAVE_VERSION_SCRIPT),$(VERSION_SCRIPT))
MODULE_FLAGS = -shared
WHEEL_FLAGS = -s -Wl,--exclude-libs,ALL
endif

WITH_HDF5 := $(and $(HAVE_HDF5),$(wildcard lib/hdf5/*.c))
WITH_MPI := $(and $(HAVE_MPI),$(wildcard lib/mpi/*.c))
WITH_GRAVITY := $(HAVE_GRAVITY)
WITH_FORTRAN := $(and $(HAVE_FORTRAN),$(wildcard lib/fortran/*.f90))
WITH_PYTHON := $(and $(HAVE_PYTHON),$(wildcard lib/python/write_extension.py))
HEADERS = $(filter-out $(if $(WITH_HDF5),,%/hdf5.h) $(if $(WITH_MPI),,%/mpi.h) $(if $(WITH_GRAVITY),,%/gravity.h), \
            $(wildcard include/cucurv/*.h))
LIBRARIES = cucurv $(if $(WITH_HDF5),cucurv-hdf5) $(if $(WITH_MPI),cucurv-mpi) $(if $(WITH_GRAVITY),cucurv-gravity)
CORE = $(BUILD)/libcucurv$(SO)
HDF5 = $(if $(WITH_HDF5),$(BUILD)/libcucurv-hdf5$(SO))
MPI = $(if $(WITH_MPI),$(BUILD)/libcucurv-mpi$(SO))
GRAVITY = $(if $(WITH_GRAVITY),$(BUILD)/libcucurv-gravity$(SO))

# The layers, from the lowest. The files of vector passes are compiled for each kernel.
CORE_FOLDERS = base common geometry mesh physics kernel field boundary row fluid paper terms sweep scheme state \
               integrator diagnostics io
PASSES = $(wildcard lib/kernel/*/*.c lib/paper/passes/*.c lib/terms/*/passes.c)
for_kernels = $(foreach kernel,$(KERNELS),$(patsubst %.o,%.$(kernel).o,$(call objects,$1)))
OBJECTS_cucurv = $(call for_kernels,$(PASSES)) \
                 $(call objects,$(filter-out $(PASSES),$(wildcard $(CORE_FOLDERS:%=lib/%/*.c) lib/terms/*/*.c \
                                                                  lib/integrator/*/*.c)))
OBJECTS_cucurv-hdf5 = $(call objects,lib/hdf5/*.c) $(patsubst %.o,%.hdf5.o,$(call objects,lib/common/*.c))
OBJECTS_cucurv-mpi = $(call objects,lib/mpi/*.c)
OBJECTS_cucurv-gravity = $(call for_kernels,lib/gravity/passes.c) $(filter-out %/passes.o,$(call objects,lib/gravity/*.c)) \
                         $(patsubst %,$(BUILD)/objects/lib/base/%.gravity.o,cgroup memory threads)
LIBS_cucurv = $(OPENMP_CFLAGS) $(OPENMP_LIBS) -lm
LIBS_cucurv-hdf5 = $(CORE) $(HDF5_LIBS) -pthread -lm
LIBS_cucurv-mpi = $(CORE) $(MPI_LIBS) -lm
LIBS_cucurv-gravity = $(CORE) $(GRAVITY_LIBS) -pthread $(LIBS_cucurv)

libraries: $(foreach name,$(LIBRARIES),$(BUILD)/lib$(name)$(SO) $(BUILD)/lib$(name).a)
all: libraries $(if $(WITH_FORTRAN),fortran) $(if $(WITH_PYTHON),python)

$(BUILD)/lib%$(SO_FULL): $$(OBJECTS_$$*) $$(filter $(CORE),$$(LIBS_$$*)) lib/packaging/symbols.map
	$(call show,LINK) $(LINK) $(call shared_flags,lib$*) $(OBJECTS_$*) $(LIBS_$*) -o $@

$(BUILD)/lib%$(SO): $(BUILD)/lib%$(SO_FULL)
	@ln -sf $(<F) $(@:$(SO)=$(SO_MAJOR)) && ln -sf $(<F) $@

OBJECTS_tests = $(call objects,tests/support/*.c)
OBJECTS_examples = $(call objects,examples/support/*.c)

$(BUILD)/lib%.a: $$(OBJECTS_$$*)
	$(call show,AR) rm -f $@ && $(AR) qcs $@ $^

# A program finds the libraries in the build folder, ahead of any that are installed. The argument names others.
RPATH = $(RPATH_FIRST) -Wl,-rpath,"$(abspath $(BUILD))"
link_program = $(call show,LINK) $(LINK) $^ $1 -pthread -lm $(RPATH) -o $@

# ---- Fortran. Each module is a member of one archive, so that a host links only those it uses.

FORTRAN_WARNINGS = -std=f2008 $(WARNINGS) -Wno-unused-dummy-argument -Wno-compare-reals
COMPILE_FORTRAN = $(FC) $(if $(findstring gfortran,$(FC)),$(FORTRAN_WARNINGS)) $(FCFLAGS)
OBJECTS_cucurv-fortran = $(patsubst lib/%.f90,$(BUILD)/%.o,$(wildcard lib/fortran/*.f90))
fortran: $(BUILD)/libcucurv-fortran.a

$(BUILD)/objects/fortran.flags: FORCE
	@$(call record,$(COMPILE_FORTRAN),$@)

# A compiler leaves its .mod files where it runs.
$(BUILD)/fortran/%.o: lib/fortran/%.f90 $(BUILD)/objects/fortran.flags
	$(call show,FC) cd $(@D) && $(COMPILE_FORTRAN) -fPIC -c "$(abspath $<)"
$(filter-out %/cucurv.o,$(OBJECTS_cucurv-fortran)): $(BUILD)/fortran/cucurv.o

fortran-module:
	PYTHONPATH=lib/python $(PYTHON) -B lib/fortran/write_modules.py lib/fortran

# ---- Python. The package in the build folder uses the shared libraries; a wheel holds the static ones.

PYTHON_INCLUDE = $(shell $(PYTHON) -c 'import sysconfig; print(sysconfig.get_path("include"))')
PYTHON_PACKAGE = $(patsubst lib/%,$(BUILD)/%,$(wildcard lib/python/cucurv/*.py lib/python/cucurv/*.pyi lib/python/cucurv/py.typed))
python: $(PYTHON_PACKAGE) $(BUILD)/python/cucurv/_native$(PYTHON_SUFFIX)

$(PYTHON_PACKAGE): $(BUILD)/%: lib/%
	@mkdir -p $(@D) && cp $< $@

$(BUILD)/objects/python.flags: FORCE
	@$(call record,$(CC) $(CPPFLAGS) $(PYTHON) $(HEADERS),$@)

$(BUILD)/native/_native.c: lib/python/write_extension.py lib/python/c_api.py $(HEADERS) $(BUILD)/objects/python.flags
	$(call show,GEN) $(PYTHON) -B $< $@ $(filter-out %/mpi.h,$(HEADERS))

# This is only cffi's glue, and -O1 compiles it quickly.
$(BUILD)/native/_native.o: $(BUILD)/native/_native.c
	$(call show,CC) $(CC) $(CPPFLAGS) -O1 -fPIC -Iinclude -I$(PYTHON_INCLUDE) -c $< -o $@

$(BUILD)/python/cucurv/_native$(PYTHON_SUFFIX): $(BUILD)/native/_native.o $(GRAVITY) $(HDF5) $(CORE)
	$(call show,LINK) $(LINK) $(MODULE_FLAGS) $^ -Wl,-rpath,$(ORIGIN)/../.. -o $@

$(BUILD)/wheel/_native$(PYTHON_SUFFIX): $(BUILD)/native/_native.o $(patsubst %$(SO),%.a,$(GRAVITY) $(HDF5) $(CORE))
	$(call show,LINK) $(LINK) $(MODULE_FLAGS) $(WHEEL_FLAGS) $^ $(GRAVITY_LIBS) $(if $(HDF5),$(HDF5_LIBS)) $(LIBS_cucurv) -o $@

wheel: $(BUILD)/wheel/_native$(PYTHON_SUFFIX)
	CUCURV_BUILD="$(abspath $(BUILD))" $(PYTHON) -m pip wheel --no-build-isolation --no-deps --no-index -w $(<D) ./lib/python

# ---- Examples

EXAMPLE_SOURCES = $(wildcard examples/*.c $(if $(WITH_MPI),examples/mpi/*.c) $(if $(HAVE_SUNDIALS),examples/sundials/*.c) \
                    $(if $(WITH_GRAVITY),examples/gravity/*.c))
EXAMPLES = $(EXAMPLE_SOURCES:%.c=$(BUILD)/%)
FORTRAN_EXAMPLES = $(if $(WITH_FORTRAN),$(patsubst %.f90,$(BUILD)/%,$(wildcard examples/fortran/*.f90)))
examples: $(EXAMPLES) $(FORTRAN_EXAMPLES)

$(EXAMPLES): $(BUILD)/%: $(BUILD)/objects/%.o $(BUILD)/libexamples.a $$(if $$(findstring /mpi/,$$*),$(MPI)) \
                         $$(if $$(findstring /gravity/,$$*),$(GRAVITY)) $(HDF5) $(CORE)
	$(call link_program,$(PNG_LIBS) $(if $(findstring /mpi/,$*),$(MPI_LIBS)) $(if $(findstring /sundials/,$*),$(SUNDIALS_LIBS)))

$(FORTRAN_EXAMPLES): $(BUILD)/%: %.f90 $(BUILD)/libcucurv-fortran.a $(HDF5) $(CORE)
	$(call show,FC) cd $(@D) && $(COMPILE_FORTRAN) -I../../fortran $(foreach file,$^,"$(abspath $(file))") \
	  $(LDFLAGS) $(RPATH) -o $(@F)

demo: $(BUILD)/examples/pulse
	$< --cells 400 --end-time 0.4 --output $(BUILD)/demo

figures: all examples $(patsubst %.c,$(BUILD)/%,$(wildcard tests/verification/test_*.c))
	$(PYTHON) doc/figures/make_figures.py --build $(BUILD) --output $(BUILD)/figures $(if $(PUBLISHED),--published)

# ---- Benchmarks

MPI_BENCHMARKS = $(if $(WITH_MPI),$(patsubst tests/%.c,$(BUILD)/%,$(wildcard tests/bench/mpi_*.c)))

# Callbacks are compiled as a host would compile its own.
BENCH_CFLAGS = -O3 -march=native -fopenmp-simd
$(BUILD)/objects/bench/custom_euler.o: tests/support/custom_euler.c $(BUILD)/objects/tests.flags
	$(call show,CC) $(COMPILE) $(TEST_FLAGS) $(BENCH_CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/objects/tests/bench/planet.o: private CFLAGS += $(BENCH_CFLAGS)

$(BUILD)/bench/bench: $(call objects,$(filter-out tests/bench/mpi_%,$(wildcard tests/bench/*.c))) \
                      $(BUILD)/objects/bench/custom_euler.o $(GRAVITY) $(CORE)
	$(call link_program)

$(MPI_BENCHMARKS): $(BUILD)/%: $(BUILD)/objects/tests/%.o $(MPI) $(CORE)
	$(call link_program,$(MPI_LIBS))

bench: $(BUILD)/bench/bench $(MPI_BENCHMARKS)
	$< $(BENCH_FLAGS)

# ---- Tests

LEFT_OUT = $(if $(WITH_HDF5),,tests/hdf5/%) $(if $(WITH_GRAVITY),,tests/gravity/% tests/mpi/test_gravity.c)
C_TESTS = $(filter-out $(LEFT_OUT) $(if $(and $(WITH_MPI),$(WITH_HDF5)),,tests/mpi/%),$(wildcard tests/*/test_*.c))
TEST_PROGRAMS = $(C_TESTS:%.c=$(BUILD)/%)
TEST_LIBS_tests/hdf5 = $(HDF5) $(HDF5_LIBS)
TEST_LIBS_tests/gravity = $(GRAVITY)
TEST_LIBS_tests/pairs = $(GRAVITY)
TEST_LIBS_tests/mpi = $(MPI) $(GRAVITY) $(HDF5) $(HDF5_LIBS) $(MPI_LIBS)
test_helpers = $(call objects,$(filter-out $1/test_%,$(wildcard $1/*.c)))

$(TEST_PROGRAMS): $(BUILD)/%: $(BUILD)/objects/%.o $$(call test_helpers,$$(*D)) $(BUILD)/libtests.a \
                              $$(filter $(GRAVITY) $(HDF5) $(MPI),$$(TEST_LIBS_$$(*D))) $(CORE)
	$(call link_program,$(filter-out $^,$(TEST_LIBS_$(*D))) $(CHECK_LIBS))

# Each test file is a target, so that make runs them side by side. TESTS picks some, by folder or by file.
TESTS = tests
PYTHON_TESTS = $(if $(HAVE_PYTHON),$(filter-out $(LEFT_OUT),$(wildcard tests/*/test_*.py)))
results = $(patsubst %,$(BUILD)/results/%.log,$(filter $(TESTS) $(addsuffix /%,$(TESTS:/=)),$1))
# Tests share the cores, so a thread that waits must not spin.
TEST_ENVIRONMENT = CUCURV_BUILD="$(abspath $(BUILD))" PYTHONPATH="$(abspath $(BUILD))/python" CC=$(call quote,$(CC)) \
                   FC=$(call quote,$(if $(WITH_FORTRAN),$(FC))) MPIRUN=$(call quote,$(MPIRUN)) OMP_WAIT_POLICY=passive
PYTEST = $(PYTHON) -B -m pytest -q -rfEs --tb=short -p no:cacheprovider
# EMULATOR runs programs that were built for another processor.
launcher = $(if $(filter tests/mpi/%,$1),$(MPIRUN) -n 4,$(EMULATOR))

$(call results,$(C_TESTS)): $(BUILD)/results/%.c.log: $(BUILD)/% FORCE
	@$(TEST_ENVIRONMENT) tests/support/runner.sh run $@ $(call launcher,$*) $<

# A Python test may run the C programs beside it.
programs_in = $(filter $(BUILD)/$1/%,$(TEST_PROGRAMS))
$(call results,$(PYTHON_TESTS)): $(BUILD)/results/%.log: all examples $$(call programs_in,$$(*D)) FORCE
	@$(TEST_ENVIRONMENT) tests/support/runner.sh run $@ $(PYTEST) $*

check: $(if $(HAVE_CHECK),$(call results,$(PYTHON_TESTS) $(C_TESTS)))
	@test -n "$(HAVE_CHECK)" || { echo "The tests need the Check library: run 'make deps check'" >&2; exit 1; }
	@tests/support/runner.sh sum $^

check-wheel: all
	MAKEFLAGS= $(TEST_ENVIRONMENT) $(PYTEST) tests/python/slow_install.py

# ---- Linters, and the guard of the ABI

C_SOURCES = $(wildcard $(foreach top,lib tests examples,$(top)/*/*.[ch] $(top)/*/*/*.[ch]) examples/*.c include/*.h include/*/*.h)
TIDY = $(addprefix tidy/,$(filter %.c,$(C_SOURCES)))

# With its own limit on the paths through a function, the analyser takes three times as long.
$(TIDY): tidy/%:
	@clang-tidy --quiet $* -- -std=c11 -D_DEFAULT_SOURCE -Iinclude $(WARNINGS) $(KERNEL_FLAGS_baseline) \
	  -Xclang -analyzer-config -Xclang max-nodes=50000 $(FLAGS_$(call part,$*)) 2>/dev/null

lint-format:
	@clang-format --dry-run -Werror $(C_SOURCES)
lint-scripts:
	shellcheck .ci/run $(wildcard lib/*/*.sh tests/*/*.sh)
	flake8 lib tests examples doc
	mypy --config-file .mypy.ini --cache-dir $(BUILD)/mypy
lint: lint-format lint-scripts $(TIDY)

check-abi renew-abi: $(CORE) $(GRAVITY) $(HDF5) $(MPI)
	@lib/packaging/abi.sh $(@:-abi=) lib/packaging/abi include $^

# ---- The manual

doc:
	@mkdir -p $(BUILD)
	CUCURV_VERSION=$(VERSION) CUCURV_OUTPUT=$(BUILD)/doc doxygen doc/Doxyfile
	@echo "The manual is $(BUILD)/doc/html/index.html"

# ---- Installing

pkgconfigdir = $(libdir)/pkgconfig
cmakedir = $(libdir)/cmake/cucurv
fmoddir = $(libdir)/cucurv/fortran
INSTALL = install
INSTALLED = $(LIBRARIES) $(if $(WITH_FORTRAN),cucurv-fortran)
# The folders may be other than configure knew.
SET_FOLDERS = sed $(foreach name,prefix exec_prefix libdir includedir fmoddir,-e 's|^$(name)=.*|$(name)=$($(name))|' \
                -e 's|@$(name)@|$($(name))|') $(foreach name,VERSION SO_FULL MPI_HOME MPI_SUFFIX,-e 's|@$(name)@|$($(name))|')
install_text = $(SET_FOLDERS) $1 >"$(DESTDIR)$2" && chmod 644 "$(DESTDIR)$2"

install: libraries $(if $(WITH_FORTRAN),fortran)
	$(INSTALL) -d "$(DESTDIR)$(includedir)/cucurv" "$(DESTDIR)$(pkgconfigdir)" "$(DESTDIR)$(cmakedir)" "$(DESTDIR)$(libdir)"
	$(INSTALL) -m 644 include/cucurv.h "$(DESTDIR)$(includedir)"
	$(INSTALL) -m 644 $(HEADERS) $(wildcard lib/fortran/*.f90) "$(DESTDIR)$(includedir)/cucurv"
	$(INSTALL) -m 644 $(INSTALLED:%=$(BUILD)/lib%.a) "$(DESTDIR)$(libdir)"
	$(INSTALL) -m 755 $(LIBRARIES:%=$(BUILD)/lib%$(SO_FULL)) "$(DESTDIR)$(libdir)"
	cp -Pf $(LIBRARIES:%=$(BUILD)/lib%$(SO_MAJOR)) $(LIBRARIES:%=$(BUILD)/lib%$(SO)) "$(DESTDIR)$(libdir)"
	$(if $(WITH_FORTRAN),$(INSTALL) -d "$(DESTDIR)$(fmoddir)" && $(INSTALL) -m 644 $(BUILD)/fortran/*.mod "$(DESTDIR)$(fmoddir)")
	@for name in $(INSTALLED); do $(call install_text,$(BUILD)/$$name.pc,$(pkgconfigdir)/$$name.pc) || exit; done
	@for name in cucurvConfig cucurvConfigVersion; do \
	  $(call install_text,lib/packaging/$$name.cmake.in,$(cmakedir)/$$name.cmake) || exit; done

uninstall:
	rm -f "$(DESTDIR)$(includedir)/cucurv.h" "$(DESTDIR)$(cmakedir)"/cucurvConfig*.cmake "$(DESTDIR)$(fmoddir)"/cucurv*.mod
	@for name in $(notdir $(wildcard include/cucurv/*.h lib/fortran/*.f90)); do rm -f "$(DESTDIR)$(includedir)/cucurv/$$name"; done
	@for name in cucurv cucurv-gravity cucurv-hdf5 cucurv-mpi cucurv-fortran; do \
	  rm -f "$(DESTDIR)$(pkgconfigdir)/$$name.pc" "$(DESTDIR)$(libdir)/lib$$name".a \
	    $(foreach ending,$(SO) $(SO_MAJOR) $(SO_FULL),"$(DESTDIR)$(libdir)/lib$$name"$(ending)); done
	@rmdir "$(DESTDIR)$(includedir)/cucurv" "$(DESTDIR)$(cmakedir)" "$(DESTDIR)$(fmoddir)" "$(DESTDIR)$(libdir)/cucurv" \
	  2>/dev/null || true

# ---- Releasing

TARBALL = $(BUILD)/libcucurv-$(VERSION).tar.gz

dist: $(CONFIGURE)
	lib/packaging/dist.sh $(CONFIGURE) $(TARBALL)

distcheck: dist
	+lib/packaging/distcheck.sh $(TARBALL) $(call quote,$(TESTS)) $(DISTCHECK_FLAGS)

.PHONY: all libraries fortran fortran-module python wheel examples demo figures bench check check-wheel lint lint-format \
        lint-scripts $(TIDY) check-abi renew-abi doc install uninstall dist distcheck FORCE

endif
