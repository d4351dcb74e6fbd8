# Each job installs what it lacks, through scripts/setup and pip.
# CMAKE_FLAGS goes to CMake, as in: make CMAKE_FLAGS=-DVECGAME_WERROR=ON

VENV := .venv
PYTHON := $(VENV)/bin/python
PIP := $(PYTHON) -m pip --quiet --disable-pip-version-check
# The types of the compiled module, which mypy and editors read.
STUBS := python/vecgame/_core.pyi
JOBS := $(shell getconf _NPROCESSORS_ONLN)
PYTEST := $(PYTHON) -m pytest --numprocesses $(JOBS) --maxprocesses 8 --dist loadfile

# With ccache, the wheel's build reuses what the program's has compiled.
ifneq ($(shell command -v ccache),)
export CMAKE_CXX_COMPILER_LAUNCHER ?= ccache
export CCACHE_BASEDIR ?= $(CURDIR)
endif

# $(call build,PRESET[,ARGUMENTS]) configures and builds.
build = cmake --preset $(1) --log-level=WARNING $(CMAKE_FLAGS) >/dev/null && \
	cmake --build --preset $(1) -j $(JOBS) $(2)

.PHONY: all demo results test test-ros test-arm64 platforms sanitize lint bench bench-ros fuzz clean checked wheel
.NOTPARALLEL:

all:
	@scripts/setup build
	@$(call build,release)

demo: all
	@echo
	@build/vecgame reproduce
	@echo
	@build/vecgame race hall-race --races 2 --html build/demo.html
	@echo
	@echo "Watch these races: $(CURDIR)/build/demo.html"

# HALLS is a folder of maps, DRIVER a module.Class, and TIMES multiplies the races.
results: wheel $(VENV)/requirements-results.txt
	@$(PYTHON) -B bench/proving/results.py $(if $(HALLS),--halls "$(HALLS)") \
		$(if $(DRIVER),--driver "$(DRIVER)") $(if $(TIMES),--times "$(TIMES)")

test: checked wheel $(VENV)/requirements-dev.txt
	ctest --preset check -j $(JOBS)
	VECGAME_WHEEL=$$(ls "$(CURDIR)"/build/wheel/*.whl) $(PYTEST)

test-ros: wheel
	@scripts/setup ros
	for wheels in $(if $(ROS_DISTRO),kilted,kilted jazzy); do \
		ROS_WHEELS=$$wheels scripts/with-ros build/wheel/*.whl -m pytest --confcutdir tests/ros tests/ros || exit; \
	done

bench-ros: wheel
	@scripts/setup ros
	scripts/with-ros build/wheel/*.whl bench/ros/latency.py

test-arm64: checked
	@scripts/setup arm64
	@$(call build,arm64)
	build/tests/platform/same_bits >build-arm64/native.txt
	qemu-aarch64 build-arm64/tests/platform/same_bits | diff build-arm64/native.txt -

platforms:
	scripts/platforms $(ONLY)

sanitize: $(VENV)/requirements-dev.txt
	@scripts/setup test clang
	@$(call build,sanitize)
	ctest --preset sanitize -j $(JOBS)
	VECGAME=build-sanitize/vecgame $(PYTEST) tests/cli -m 'not unsanitized'

lint: $(VENV)/requirements-dev.txt $(STUBS)
	@scripts/setup lint
	@PATH="$(CURDIR)/$(VENV)/bin:$$PATH" scripts/lint

bench: checked wheel $(VENV)/requirements-dev.txt $(VENV)/requirements-bench.txt
	@scripts/setup bench
	@$(call build,check,--target benchmarks)
	@PATH="$(CURDIR)/$(VENV)/bin:$$PATH" bench/run $(ONLY)

fuzz:
	@scripts/setup build clang
	fuzz/run

clean:
	rm -rf build build-* $(VENV) web/node_modules

checked:
	@scripts/setup test
	@$(call build,check)

wheel: $(PYTHON)
	@scripts/setup build
	rm -rf build/wheel
	CXX="$${CXX:-c++}" CMAKE_ARGS="$(CMAKE_FLAGS)" $(PIP) wheel . --no-deps --wheel-dir build/wheel
	$(PIP) install --no-deps --force-reinstall build/wheel/*.whl
	cp build-wheel/$(STUBS) $(STUBS)

$(STUBS): $(wildcard src/python/*)
	$(MAKE) wheel

$(PYTHON):
	@scripts/setup python
	python3 -m venv $(VENV)

# The copy records which list has been installed.
$(VENV)/requirements-%.txt: requirements-%.txt requirements-python.txt | $(PYTHON)
	$(PIP) install -r $<
	@cp $< $@
