# The front door to the CMake build.
#   make        builds build/jumpblock
#   make run    plays a demonstration
#   make test   runs the tests
#   make lint   runs the linters
# The first three install missing packages on Debian, and name them elsewhere.

BUILD ?= build
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CMAKE_FLAGS ?=
MAKEFLAGS += --no-print-directory

configure = cmake -S . -B $(BUILD) --log-level=WARNING $(CMAKE_FLAGS)

.PHONY: bench all run test lint clean

all:
	@test -f $(BUILD)/cmake_install.cmake || { tools/need build && { tools/need web; $(configure); }; }
	@cmake --build $(BUILD) -j $(JOBS) --target jumpblock_program

test:
	@tools/need build web test
	@$(configure) -DJUMPBLOCK_TESTS=ON
	@cmake --build $(BUILD) -j $(JOBS)
	@ctest --test-dir $(BUILD) -j $(JOBS) --output-on-failure $(CTEST_FLAGS)

lint:
	@tools/need build test lint
	@$(configure) -DJUMPBLOCK_TESTS=ON
	@tools/lint $(BUILD)

bench: all
	@tools/need build test
	@$(configure)
	@cmake --build $(BUILD) -j $(JOBS) --target bench_programs >/dev/null
	@python3 -B bench/bench.py --build $(BUILD) $(BENCH_FLAGS)

clean:
	rm -rf $(BUILD)
