SYNTH_FLAGS ?= --acc-bits 16

.PHONY: synth synth-targets synth-presets synth-gates area-model

synth: all ## Synthesize the build in SYNTH_FLAGS into build/synth
	./merit synth $(SYNTH_FLAGS) -o build/synth --report build/synth/report.json

synth-targets: all ## Measure the area, timing and FPGA targets
	$(JAVA) -cp '$(LIB)/*' merit.synth.targets.Targets

synth-presets: all ## Measure the five presets against their budgets
	$(JAVA) -cp '$(LIB)/*' merit.synth.targets.PresetTargets paper edge256 edge1024 fpga64 fpga256

area-model: all ## Synthesize the area model's builds again, and print its errors (over an hour of CPU time)
	$(JAVA) -cp '$(LIB)/*' merit.synth.area.AreaSurvey \
	  synth-scripts/src/main/resources/merit/synth/area/samples.csv build/area-model

synth-gates: ## Run a kernel on a mapped netlist, and more random kernels in four states
	$(MVN) test -pl synth-scripts -am -Dtest='GateLevelTest,FourStateTest' \
	  -Dsurefire.failIfNoSpecifiedTests=false -Dsynth.gates=true -Dsynth.kernels=25
