MVN ?= mvn -B -q
JAVA := $(if $(JAVA_HOME),"$(JAVA_HOME)/bin/java",java)

LIB := cli/target/lib
BUILT := $(LIB)/built
# Folders are listed too, so that deleting a source file rebuilds.
SOURCES := pom.xml $(wildcard */pom.xml) $(shell find $(wildcard */src/main))

.PHONY: all test test-networks lint format bench-golden bench-gpu regress-gpu clean help

all: $(BUILT) ## Build ./merit (the default)

# The last step archives the classes that a short run loads, which shortens every later start.
$(BUILT): $(SOURCES)
	rm -rf $(LIB)
	$(MVN) package -Dmaven.test.skip
	MERIT_JAVA_OPTS=-XX:ArchiveClassesAtExit=$(LIB)/classes.jsa \
	  ./merit run examples/gemm.merit --engine golden --report /dev/null >/dev/null
	touch $@

test: ## Run all tests
	$(MVN) test

test-networks: ## Run the trained networks and ONNX's own cases on the RTL
	$(MVN) test -pl verif -am -Dtest='merit/verif/network/*,!RefusalTest' -Dsurefire.failIfNoSpecifiedTests=false \
	  -Dmerit.networks.rtl=true -Dmerit.networks.full=true

lint: ## Check the format, and compile with Error Prone and NullAway
	$(MVN) -Plint spotless:check test-compile

format: ## Format the Java sources
	$(MVN) spotless:apply

bench-golden: all ## Time the golden model against a hand-written loop nest
	$(JAVA) -cp '$(LIB)/*' merit.verif.speed.GoldenSpeed examples

bench-gpu: all ## Time tiled and naive OpenCL against the golden model
	$(JAVA) -cp '$(LIB)/*' merit.verif.speed.GpuSpeed examples

regress-gpu: ## Run the examples and 300 random kernels on OpenCL
	$(MVN) test -pl verif -am -Dtest=OpenClTest -Dsurefire.failIfNoSpecifiedTests=false -Dgpu.kernels=300

include packaging/package.mk

clean: ## Delete all that was built
	rm -rf build target */target

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-14s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)
