# Everything that is built goes to build/, but for the engine's jar in inst/java.

MVN := mvn -B
LIBRARY := $(CURDIR)/build/library
RSCRIPT := R_LIBS="$(LIBRARY):$$R_LIBS" Rscript
TARBALL := adasplit_$(shell sed -n 's/^Version: //p' DESCRIPTION).tar.gz

BENCHMARKS ?= first_call test_speed options replay scan scale growth boost borrow_speed \
	startup auto endpoints search models imputations
SIMULATIONS ?= power held_out multiplicity replay shrinkage search curve limits models

# A pattern for the test files that `make test` runs.
FILTER ?= .

# A second JDK to test on.
OTHER_JDK ?= $(firstword $(wildcard /usr/lib/jvm/*-25-*))

export ADASPLIT_DATA ?= $(abspath ../shared/data)
export ADASPLIT_RIVAL_JARS := $(CURDIR)/build/gson-2.2.4.jar:$(CURDIR)/build/commons-math3-3.0.jar
export NOT_CRAN := true
export LC_ALL := C.UTF-8

# The long simulations, which only `make release-check` runs.
SLOW_JAVA := *ExactnessTest,LevelTest,HarmTest
QUICK_JAVA := !*ExactnessTest,!LevelTest,!HarmTest
SLOW_R = $(shell cd tests/testthat && grep -l skip_unless_slow test-*.R | \
	sed 's/^test-//; s/[.]R$$//' | paste -sd '|' -)

# Runs two targets at once, with what they share already made. Others share too much for that.
SIDE_BY_SIDE := $(MAKE) -j2 PARALLEL=1 -o needs-check -o needs-build -o install
ifndef PARALLEL
.NOTPARALLEL:
endif

.PHONY: demo check release-check lint java-test r-check slow-tests other-jdk current-r installs \
	in-turn site tarball install rival-jars test format bench simulations validation \
	quick-validation paper clean

demo: install
	@$(RSCRIPT) tools/demo-figure.R build/colon-forest.png

check: needs-check needs-build install rival-jars
	$(SIDE_BY_SIDE) -o rival-jars r-check lint java-test
	@Rscript tools/skipped.R build/check-results.rds

release-check: needs-check install rival-jars tarball
	$(SIDE_BY_SIDE) -o tarball -o rival-jars current-r in-turn
	$(MAKE) -o install quick-validation
	@echo "All release checks passed."

in-turn:
	$(MAKE) PARALLEL= -j1 -o needs-check -o install -o tarball -o rival-jars slow-tests installs other-jdk

needs-%:
	@sh tools/dependencies.sh $*

install: needs-run
	@mkdir -p "$(LIBRARY)"
	R CMD INSTALL --library="$(LIBRARY)" .

lint: needs-check install
	$(MVN) -q -N spotless:check checkstyle:check
	checkbashisms configure configure.win cleanup tools/*.sh
	$(RSCRIPT) tools/lint.R

# Starts from no classes, so that Error Prone and NullAway see every file.
java-test: needs-check
	rm -rf java/target
	$(MVN) -Plint package -Dtest='$(QUICK_JAVA)' -Dsurefire.failIfNoSpecifiedTests=false

tarball: needs-build
	sh tools/build-tarball.sh

r-check: needs-check tarball rival-jars
	@rm -f build/check-results.rds
	ADASPLIT_TEST_RESULTS="$(CURDIR)/build/check-results.rds" sh tools/check-tarball.sh build/$(TARBALL)

installs: needs-check tarball
	sh tools/check-installs.sh build/$(TARBALL)

test: needs-check install rival-jars
	$(RSCRIPT) -e 'testthat::test_local(filter = "$(FILTER)", load_package = "installed", reporter = "check")'

slow-tests: needs-check install rival-jars
	$(MVN) -f java/pom.xml test -Dtest='$(SLOW_JAVA)'
	ADASPLIT_SLOW=true $(MAKE) -o install -o rival-jars test FILTER='^($(SLOW_R))$$$$'

current-r: tarball rival-jars
	sh tools/test-current-r.sh build/$(TARBALL)

# Leaves out the long simulations, which no JDK can change.
other-jdk:
ifeq ($(OTHER_JDK),)
	@echo "No JDK 25 found; set OTHER_JDK to test on a second one."
else
	JAVA_HOME="$(OTHER_JDK)" $(MVN) -f java/pom.xml test -Dtest='$(QUICK_JAVA)'
	JAVA_HOME="$(OTHER_JDK)" R_JAVA_LD_LIBRARY_PATH="$(OTHER_JDK)/lib/server" \
	  $(MAKE) -o install -o rival-jars test FILTER='engine|released'
endif

# Old versions of the engine's libraries, as another R package might load them.
rival-jars:
	@for jar in com.google.code.gson:gson:2.2.4 org.apache.commons:commons-math3:3.0; do \
	  $(MVN) -q -N org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy \
	    -Dartifact=$$jar -DoutputDirectory=build || exit 1; \
	done

format: needs-check
	$(MVN) -q -N spotless:apply
	@sh tools/build-engine.sh
	Rscript -e 'roxygen2::roxygenise()'

site: needs-check install
	$(RSCRIPT) -e 'options(pkgdown.internet = FALSE)' \
	  -e 'pkgdown::build_site(install = FALSE, preview = FALSE, new_process = FALSE)'

bench: needs-bench install
	@for script in $(BENCHMARKS); do \
	  $(RSCRIPT) bench/$$script.R || exit 1; \
	done
	$(MVN) -q -Dmaven.test.skip=true package
	java -cp "bench/kernels/target/classes:bench/kernels/target/lib/*" org.openjdk.jmh.Main

simulations: needs-bench install
	@for script in $(SIMULATIONS); do \
	  $(RSCRIPT) simulations/$$script.R || exit 1; \
	done

# Takes QUICK, CELLS, CELL, KEEP, WORKERS and SEED, which docs/validation.md explains.
validation: needs-check install
	$(RSCRIPT) validation/run.R

quick-validation: needs-check install
	QUICK=1 $(RSCRIPT) validation/run.R

paper: needs-bench install
	$(RSCRIPT) -e 'future::plan("multisession")' \
	  -e 'rmarkdown::render("vignettes/paper.Rmd", params = list(reps = 1000), output_dir = "build")'

clean:
	rm -rf build inst/java target java/target bench/kernels/target
