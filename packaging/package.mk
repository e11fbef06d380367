# The archive, the installation and their tests. Paths reach the scripts through the environment,
# so that spaces and quotes in them stay text.
PREFIX ?= /usr/local
export PREFIX DESTDIR MVN

EXAMPLE_C := build/example-c

.PHONY: dist install uninstall example-c example-maven test-package test-jdk

dist: all ## Build the archive build/dist/merit-VERSION.tar.gz
	packaging/dist.sh

install: all ## Install under PREFIX (default /usr/local)
	packaging/install.sh

uninstall: ## Remove the installation under PREFIX
	packaging/install.sh --remove

example-c: all ## Run the C driver's example on the RTL
	./merit generate -o $(EXAMPLE_C)
	./merit compile examples/gemm.merit -o $(EXAMPLE_C)
	$(JAVA) -cp '$(LIB)/*' merit.verif.cosim.HostProgram $(EXAMPLE_C)/gemm_host $(EXAMPLE_C) \
	  examples/c/gemm_host.c
	$(EXAMPLE_C)/gemm_host

example-maven: all ## Test the Maven project that depends on the modules
	packaging/test-maven-example.sh

test-package: dist example-maven ## Test the archive, an installation, the tutorial and the Maven example
	packaging/test-package.sh

test-jdk: all ## Check that the JDK of JAVA_HOME builds and runs merit with no warning
	packaging/test-jdk.sh
