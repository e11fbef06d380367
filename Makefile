MVN ?= mvn -B -q
JAVA := $(if $(JAVA_HOME),"$(JAVA_HOME)/bin/java",java) --enable-native-access=ALL-UNNAMED

# Tests that run for minutes get the optimising compiler.
LONG := -Dmerit.test.jit=

LIB := cli/target/lib
BUILT := $(LIB)/built
# Folders are listed too, so that deleting a source file rebuilds.
SOURCES := pom.xml $(wildcard */pom.xml) $(wildcard examples/*.merit) \
  $(shell find $(wildcard */src/main))

.PHONY: demo test-examples generated check-generated bench bench-scaling bench-memory bench-sim
.PHONY: all test test-networks test-quantized lint format bench-golden bench-gpu regress-gpu clean help

all: $(BUILT) ## Build ./merit (the default)

# The last step archives the classes that a short run loads, which shortens every later start.
$(BUILT): $(SOURCES)
	rm -rf $(LIB)
	$(MVN) package -Dmaven.test.skip
	MERIT_JAVA_OPTS=-XX:ArchiveClassesAtExit=$(LIB)/classes.jsa \
	  ./merit run examples/gemm.merit --engine golden --report /dev/null >/dev/null
	touch $@

demo: all ## Generate the default design, and run a convolution and an image filter on it
	packaging/install-tools run
	./merit generate -o build/rtl
	./merit run examples/conv.merit --report build/conv.html
	./merit run examples/bilateral.merit

# Not quiet, so that each module's test count shows.
test: ## Run all tests
	packaging/install-tools test
	$(filter-out -q,$(MVN)) --no-transfer-progress test

test-examples: ## Run every example on more builds, and the full-size ones too
	$(filter-out -q,$(MVN)) test -pl verif -am -Dtest=ExamplesTest -Dsurefire.failIfNoSpecifiedTests=false -Dexamples.all=true $(LONG)

generated: all ## Update generated/, the default build
	./merit generate -o generated

check-generated: all ## Fail if generated/ is out of date
	rm -rf build/generated
	./merit generate -o build/generated
	diff -r generated build/generated >/dev/null || { echo 'generated/ is stale: run make generated'; exit 1; }

test-networks: ## Run the trained networks and ONNX's own cases on the RTL
	$(MVN) test -pl onnx -am -Dtest='merit/onnx/*,!RefusalTest' -Dsurefire.failIfNoSpecifiedTests=false \
	  -Dmerit.networks.rtl=true -Dmerit.networks.full=true $(LONG)

test-quantized: ## Run the quantized networks on the RTL of edge256
	$(MVN) test -pl onnx -am -Dtest=QuantizedNetworksTest -Dsurefire.failIfNoSpecifiedTests=false \
	  -Dmerit.networks.rtl=true -Dmerit.networks.full=true $(LONG)

# Classes that an ordinary build left would not be compiled again, and so not checked.
lint: ## Check the format, and compile with fatal warnings, Error Prone and NullAway
	rm -rf */target/*classes*
	$(filter-out -q,$(MVN)) --no-transfer-progress -Plint spotless:check test-compile

format: ## Format the Java sources
	$(MVN) spotless:apply

bench: all ## Run the paper's workloads on 1 and 4 TAUs (over an hour of CPU time)
	./merit bench --preset paper

bench-scaling: all ## Run five workloads on 1 to 32 TAUs, and a VGG layer on 8 and 16
	./merit bench --taus 1,2,4,8,16,32 --filter 'AlexNet CONV5,Saliency CONV3,Dilated,GEMM,Depthwise'
	./merit bench --taus 8,16 --filter CONV6 -o build/bench-wide

bench-memory: all ## Run five layers on a slow memory, and with unaligned tensors
	$(JAVA) -cp '$(LIB)/*' merit.verif.bench.MemoryBench

bench-sim: all ## Time the Verilated model's build and run at 4 and 32 TAUs
	$(JAVA) -cp '$(LIB)/*' merit.verif.speed.SimSpeed

bench-golden: all ## Time the golden model against a hand-written loop nest
	$(JAVA) -cp '$(LIB)/*' merit.verif.speed.GoldenSpeed examples

bench-gpu: all ## Time tiled and naive OpenCL against the golden model
	$(MVN) test-compile -pl gpu -am
	$(JAVA) -cp '$(LIB)/*:gpu/target/test-classes' merit.gpu.GpuSpeed examples

regress-gpu: ## Run the examples and 300 random kernels on OpenCL
	$(MVN) test -pl gpu -am -Dtest=OpenClTest -Dsurefire.failIfNoSpecifiedTests=false -Dgpu.kernels=300

.PHONY: gallery
gallery: all ## Run the vision examples on the RTL, and update docs/gallery.md
	$(JAVA) -cp '$(LIB)/*' merit.verif.gallery.Gallery .

include packaging/package.mk
include synth-scripts/synth.mk

.PHONY: regress regress-full coverage mutation prove
regress: all ## Run random kernels on random builds; REGRESS holds the options
	./merit regress $(REGRESS)

# Small builds get most of the kernels, since they run ten times as many in a given time.
FULL := ./merit regress -o build/regress-full
regress-full: all ## Run 50,000 random kernels on 49 builds (about two hours of CPU time)
	$(FULL)/edge1024 --seed 1 --count 600 --preset edge1024
	$(FULL)/edge256 --seed 2 --count 300 --preset edge256
	$(FULL)/paper --seed 3 --count 300 --preset paper
	$(FULL)/fpga256 --seed 4 --count 400 --preset fpga256
	$(FULL)/fpga64 --seed 5 --count 2400 --preset fpga64
	$(FULL)/drawn --seed 6 --count 10000 --builds 40
	$(FULL)/small1 --seed 7 --count 9000 --lanes 4 --taus 1 --terms 8 --shared-kb 4 --axi-bits 64
	$(FULL)/small2 --seed 8 --count 9000 --lanes 4 --taus 2 --shared-kb 16 --sram dual --acc-bits 24
	$(FULL)/small3 --seed 9 --count 9000 --lanes 8 --taus 1 --terms 4 --shared-kb 2 --write-rows 8
	$(FULL)/small4 --seed 10 --count 9000 --lanes 4 --taus 1 --acc-bits 16 --axi-bits 256 --psum-words 32

coverage: all ## Measure the line coverage of the RTL under the regression
	$(JAVA) -cp '$(LIB)/*' merit.verif.regression.LineCoverage build/coverage 1000 1

mutation: all ## Plant single faults in the RTL, and count those that the regression catches
	$(JAVA) -cp '$(LIB)/*' merit.verif.mutation.MutationRun 300 800 4

prove: all ## Prove the butterfly, the tile allocator, the AXI hold rules and the address window
	$(JAVA) -cp '$(LIB)/*' merit.verif.proof.Proofs 4 8 16 32

clean: ## Delete all that was built
	rm -rf build target */target

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-16s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)
