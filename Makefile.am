AM_CPPFLAGS = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I$(srcdir)/src -I$(srcdir)/tests \
	$(GSL_CFLAGS) $(EXPAT_CFLAGS) $(CHECK_CFLAGS)
# The rounding margins and the equal bits on every processor assume no fused multiply-add.
AM_CFLAGS = -std=c11 -Wall -Wextra -ffp-contract=off -fno-math-errno \
	-ffunction-sections -fdata-sections
AM_CXXFLAGS = -std=c++17 -Wall -Wextra -fno-exceptions
AM_LDFLAGS = $(LEAN_LDFLAGS)
ARFLAGS = cr
TOOL_LIBS = libcurveutils.a $(GSL_LIBS) $(EXPAT_LIBS) $(DIGITS_LIBS)
# The tools name their own libraries; this default serves the unit tests.
LDADD = tests/libsupport.a $(TOOL_LIBS) $(CHECK_LIBS)

bin_PROGRAMS = \
	bin/arclen \
	bin/circapprox \
	bin/curveconv \
	bin/curvedist \
	bin/curveeval \
	bin/curveplot \
	bin/g2hermite \
	bin/paramfit \
	bin/rat2poly
bin_arclen_SOURCES = src/tools/arclen.c
bin_arclen_LDADD = $(TOOL_LIBS)
bin_circapprox_SOURCES = src/tools/circapprox.c
bin_circapprox_LDADD = $(TOOL_LIBS)
bin_curveconv_SOURCES = src/tools/curveconv.c
bin_curveconv_LDADD = $(TOOL_LIBS)
bin_curvedist_SOURCES = src/tools/curvedist.c
bin_curvedist_LDADD = $(TOOL_LIBS)
bin_curveeval_SOURCES = src/tools/curveeval.c
bin_curveeval_LDADD = $(TOOL_LIBS)
bin_curveplot_SOURCES = src/tools/curveplot.c
bin_curveplot_LDADD = $(TOOL_LIBS)
bin_g2hermite_SOURCES = src/tools/g2hermite.c
bin_g2hermite_LDADD = $(TOOL_LIBS)
bin_paramfit_SOURCES = src/tools/paramfit.c
bin_paramfit_LDADD = $(TOOL_LIBS)
bin_rat2poly_SOURCES = src/tools/rat2poly.c
bin_rat2poly_LDADD = $(TOOL_LIBS)

bin_SCRIPTS = bin/curvebatch
bin/curvebatch: $(srcdir)/scripts/curvebatch Makefile
	$(AM_V_GEN)$(MKDIR_P) bin && \
	sed 's/[@]PACKAGE_VERSION[@]/$(PACKAGE_VERSION)/' $(srcdir)/scripts/curvebatch >$@ && chmod +x $@
CLEANFILES = $(bin_SCRIPTS) $(EXTRA_PROGRAMS)

# bash-completion loads a file by the name of its command.
completiondir = $(datadir)/bash-completion/completions
install-data-local:
	$(MKDIR_P) '$(DESTDIR)$(completiondir)'
	for tool in $(bin_PROGRAMS) $(bin_SCRIPTS); do \
	    $(INSTALL_DATA) $(srcdir)/scripts/completion.bash \
	        '$(DESTDIR)$(completiondir)'/"$${tool#bin/}" || exit; \
	done
uninstall-local:
	for tool in $(bin_PROGRAMS) $(bin_SCRIPTS); do \
	    rm -f '$(DESTDIR)$(completiondir)'/"$${tool#bin/}"; \
	done

dist_man_MANS = \
	man/arclen.1 \
	man/circapprox.1 \
	man/curvebatch.1 \
	man/curveconv.1 \
	man/curvedist.1 \
	man/curveeval.1 \
	man/curveplot.1 \
	man/curvestream.5 \
	man/curveutils.7 \
	man/g2hermite.1 \
	man/paramfit.1 \
	man/rat2poly.1

dist_pkgdata_DATA = \
	data/bracket.dxf \
	data/logo.svg \
	data/naca2412.dat \
	data/part.crv \
	data/probe.txt \
	data/track.csv

noinst_LIBRARIES = libcurveutils.a
libcurveutils_a_SOURCES = \
	src/cli/batch.c src/cli/batch.h \
	src/cli/filter.c src/cli/filter.h \
	src/cli/message.c src/cli/message.h \
	src/cli/options.c src/cli/options.h \
	src/cli/output.c src/cli/output.h \
	src/cli/progress.c src/cli/progress.h \
	src/cli/source.c src/cli/source.h \
	src/cli/turns.c src/cli/turns.h \
	src/format/airfoil.c \
	src/format/codepage.c src/format/codepage.h \
	src/format/columns.c src/format/columns.h \
	src/format/csv.c \
	src/format/curve_line.c src/format/curve_line.h \
	src/format/decoder.h \
	src/format/decoders.c src/format/decoders.h \
	src/format/digits.h \
	src/format/drawing_limits.h \
	src/format/dxf/blocks.c \
	src/format/dxf/drawing.c src/format/dxf/drawing.h \
	src/format/dxf/entities.c \
	src/format/dxf/frame.c src/format/dxf/frame.h \
	src/format/dxf/names.c src/format/dxf/names.h \
	src/format/dxf/pairs.c src/format/dxf/pairs.h \
	src/format/dxf/read.c \
	src/format/dxf/spline.c \
	src/format/dxf/write.c \
	src/format/encoder.c src/format/encoder.h \
	src/format/fields.c src/format/fields.h \
	src/format/gcode.c \
	src/format/input.c src/format/input.h \
	src/format/json.c \
	src/format/number.c src/format/number.h \
	src/format/omissions.c src/format/omissions.h \
	src/format/pen.c src/format/pen.h \
	src/format/piece_header.c src/format/piece_header.h \
	src/format/plot/canvas.c src/format/plot/canvas.h \
	src/format/plot/layers.c \
	src/format/plot/plot.c src/format/plot/plot.h \
	src/format/rows.c src/format/rows.h \
	src/format/sketch.c src/format/sketch.h \
	src/format/stream_read.c \
	src/format/stream_write.c src/format/stream_write.h \
	src/format/svg/context.h \
	src/format/svg/paint.c \
	src/format/svg/path_data.c src/format/svg/path_data.h \
	src/format/svg/path_read.c \
	src/format/svg/read.c \
	src/format/svg/scan.c src/format/svg/scan.h \
	src/format/svg/shapes.c \
	src/format/svg/style.c src/format/svg/style.h \
	src/format/svg/tree.c src/format/svg/tree.h \
	src/format/svg/viewport.c \
	src/format/svg/write.c \
	src/format/svg/xml.c src/format/svg/xml.h \
	src/format/table.c src/format/table.h \
	src/format/text.c src/format/text.h \
	src/format/title.c src/format/title.h \
	src/format/units.c src/format/units.h \
	src/format/utf8.c src/format/utf8.h \
	src/geom/affine.c src/geom/affine.h \
	src/geom/array.c src/geom/array.h \
	src/geom/attribute.c src/geom/attribute.h \
	src/geom/bernstein.c src/geom/bernstein.h \
	src/geom/box.h \
	src/geom/curve.c src/geom/curve.h \
	src/geom/cusp.c src/geom/cusp.h \
	src/geom/ellipse.c src/geom/ellipse.h \
	src/geom/extent.c src/geom/extent.h \
	src/geom/gauss.c src/geom/gauss.h \
	src/geom/jet.c src/geom/jet.h \
	src/geom/lanes.h \
	src/geom/limits.h \
	src/geom/path.c src/geom/path.h \
	src/geom/recognize.c src/geom/recognize.h \
	src/geom/root.c src/geom/root.h \
	src/geom/span.c src/geom/span.h \
	src/geom/split.c src/geom/split.h \
	src/geom/status.c src/geom/status.h \
	src/geom/sum.h \
	src/geom/validate.c src/geom/validate.h \
	src/geom/vec.h \
	src/method/arc_plan.c src/method/arc_plan.h \
	src/method/at_nodes.c \
	src/method/attempt.c src/method/attempt.h \
	src/method/bound.c src/method/bound.h \
	src/method/bound_line.c \
	src/method/chain.c src/method/chain.h \
	src/method/circle_roots.c src/method/circle_roots.h \
	src/method/circles.c src/method/circles.h \
	src/method/collocate.c src/method/collocate.h \
	src/method/composite.c src/method/composite.h \
	src/method/composite_point.c \
	src/method/conversion.c src/method/conversion.h \
	src/method/corners.c src/method/corners.h \
	src/method/cover.c src/method/cover.h \
	src/method/distance.c src/method/distance.h \
	src/method/exact_length.c src/method/exact_length.h \
	src/method/fit.h \
	src/method/fit_general.c \
	src/method/fit_handles.c \
	src/method/floater.c src/method/floater.h \
	src/method/g2.c src/method/g2.h \
	src/method/g2_cubic.c \
	src/method/g2_curve.c \
	src/method/g2_offer.c \
	src/method/g2_pair.h \
	src/method/g2_quartic.c \
	src/method/hermite_rows.c src/method/hermite_rows.h \
	src/method/hermite_spline.c src/method/hermite_spline.h \
	src/method/interpolate.c src/method/interpolate.h \
	src/method/length.c src/method/length.h \
	src/method/length_parts.c \
	src/method/length_points.c \
	src/method/measuring.h \
	src/method/nearest.c src/method/nearest.h \
	src/method/node_derivatives.c \
	src/method/nodes.c src/method/nodes.h \
	src/method/param.c src/method/param.h \
	src/method/polynomial.c src/method/polynomial.h \
	src/method/sample.c src/method/sample.h \
	src/method/spline.c src/method/spline.h \
	src/method/stretch.c src/method/stretch.h \
	src/method/tolerance.c src/method/tolerance.h \
	src/method/trace.c src/method/trace.h \
	src/method/track.c src/method/track.h \
	src/method/unit_arc.c src/method/unit_arc.h \
	src/method/window.h
if HAVE_CHARCONV
libcurveutils_a_SOURCES += src/format/digits.cpp
else
libcurveutils_a_SOURCES += src/format/digits_libc.c
endif

unit_tests = \
	tests/format/number_test \
	tests/geom/bernstein_test \
	tests/geom/path_test \
	tests/method/circles_test \
	tests/method/distance_test \
	tests/method/floater_test \
	tests/method/g2_test \
	tests/method/points_test \
	tests/method/polynomial_test

command_tests = \
	tests/commands/batch.test \
	tests/commands/circles.test \
	tests/commands/dxf.test \
	tests/commands/exact.test \
	tests/commands/examples.test \
	tests/commands/pipeline.test \
	tests/commands/points.test \
	tests/commands/stream.test \
	tests/commands/svg.test \
	tests/commands/tables.test

TEST_EXTENSIONS = .test
TAP_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(srcdir)/build-aux/tap-driver.sh
LOG_DRIVER = $(TAP_DRIVER)
TEST_LOG_DRIVER = $(TAP_DRIVER)
AM_TESTS_ENVIRONMENT = PATH='$(abs_builddir)/bin':"$$PATH" SOURCE='$(abs_srcdir)'; export PATH SOURCE;
TESTS = $(command_tests)
if HAVE_CHECK
TESTS += $(unit_tests)
check_PROGRAMS = $(unit_tests)
check_LIBRARIES = tests/libsupport.a
endif
tests_libsupport_a_SOURCES = \
	tests/support/curves.c \
	tests/support/main.c \
	tests/support/random.c \
	tests/support/support.h

# Built only by scripts/bench and scripts/fuzz.
EXTRA_PROGRAMS = tests/bench/occt tests/bench/sisl tests/fuzz/fuzz
OCCT_CPPFLAGS = -isystem /usr/include/opencascade
tests_bench_occt_SOURCES = tests/bench/peer.h tests/bench/peer_main.c tests/bench/peer_occt.cpp
tests_bench_occt_CPPFLAGS = $(AM_CPPFLAGS) $(OCCT_CPPFLAGS)
tests_bench_occt_CXXFLAGS = -std=c++17
tests_bench_occt_LDADD = $(TOOL_LIBS) -lTKGeomBase -lTKG3d -lTKMath -lTKernel
tests_bench_sisl_SOURCES = tests/bench/peer.h tests/bench/peer_main.c tests/bench/peer_sisl.c
tests_bench_sisl_LDADD = $(TOOL_LIBS) -lsisl -lm
tests_fuzz_fuzz_SOURCES = tests/fuzz/fuzz.c
tests_fuzz_fuzz_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_fuzz_LDADD = $(TOOL_LIBS)

EXTRA_DIST = $(command_tests) .clang-format .clang-tidy \
	scripts/bench scripts/check scripts/common.sh scripts/completion.bash scripts/curvebatch \
	scripts/demo scripts/fuzz scripts/lint \
	tests/bench/inputs.sh tests/fuzz/seeds tests/fuzz/words.dict \
	tests/support/commands.sh tests/support/sample_dxf.py
