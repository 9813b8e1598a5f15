# The front door to the CMake build.
#   make        builds build/jumpblock
#   make run    plays a demonstration
#   make test   runs the tests
#   make lint   runs the linters
#   make fuzz   runs each fuzz target for FUZZ_SECONDS, or only those in FUZZ_TARGETS
#   make core   builds the libretro core
#   make bench  times it beside its peers (docs/speed.md)
#   make install, make deb  (docs/installing.md)
# They install missing packages on Debian, and name them elsewhere.

BUILD ?= build
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CMAKE_FLAGS ?=
FUZZ_SECONDS ?= 600
PREFIX ?= /usr/local
LIBDIR ?= lib
ZSH_FOLDER ?= share/zsh/site-functions
MAKEFLAGS += --no-print-directory

# With ccache, another checkout reuses this one's objects.
ifneq ($(shell command -v ccache),)
export CMAKE_C_COMPILER_LAUNCHER ?= ccache
export CCACHE_BASEDIR ?= $(CURDIR)
endif

configure = cmake -S . -B $(BUILD) --log-level=WARNING $(CMAKE_FLAGS)
demo = $(BUILD)/jumpblock
demo_file = $(BUILD)/demo/demo.bin --org 0x4000

.PHONY: core install deb bench all run test-programs test lint fuzz clean

all:
	@test -f $(BUILD)/cmake_install.cmake || { tools/need build && { tools/need web; $(configure); }; }
	@cmake --build $(BUILD) -j $(JOBS) --target jumpblock_program

run: all
	@tools/need demo
	@mkdir -p $(BUILD)/demo
	@$(demo) ref --format asm > $(BUILD)/demo/calls.inc
	@pasmo -I $(BUILD)/demo examples/cpc/demo.asm $(BUILD)/demo/demo.bin
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ] || [ "$$(uname)" = Darwin ]; then $(demo) play $(demo_file); else \
	    $(demo) run $(demo_file) --seconds 4 --screenshot $(BUILD)/demo.png && \
	    echo "There is no display, so the picture is in $(BUILD)/demo.png"; fi

test-programs:
	@tools/need build web test
	@$(configure) -DJUMPBLOCK_TESTS=ON
	@cmake --build $(BUILD) -j $(JOBS)

test: test-programs
	@ctest --test-dir $(BUILD) -j $(JOBS) --output-on-failure $(CTEST_FLAGS)

lint: all
	@tools/need build test lint
	@$(configure) -DJUMPBLOCK_TESTS=ON
	@tools/lint $(BUILD)

fuzz:
	@tools/need build fuzz
	@CC=clang cmake -S . -B $(BUILD)-fuzz --log-level=WARNING -DJUMPBLOCK_FUZZ=ON -DJUMPBLOCK_TESTS=ON
	@cmake --build $(BUILD)-fuzz -j $(JOBS) --target fuzzer
	@tools/fuzz $(BUILD)-fuzz $(FUZZ_SECONDS) $(FUZZ_TARGETS)

core: all
	@cmake --build $(BUILD) -j $(JOBS) --target jumpblock_libretro

install:
	@test -f $(BUILD)/cmake_install.cmake || { tools/need build && { tools/need web || true; }; }
	@$(configure) -DCMAKE_INSTALL_PREFIX:PATH="$(PREFIX)" -DCMAKE_INSTALL_LIBDIR:STRING="$(LIBDIR)" \
	    -DJUMPBLOCK_ZSH_FOLDER:STRING="$(ZSH_FOLDER)"
	@cmake --build $(BUILD) -j $(JOBS) --target installed_files
	@DESTDIR="$(DESTDIR)" cmake --install $(BUILD) --strip

deb:
	@rm -rf $(BUILD)/deb
	@$(MAKE) install PREFIX=/usr LIBDIR=lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH) \
	    ZSH_FOLDER=share/zsh/vendor-completions DESTDIR="$(abspath $(BUILD))/deb"
	@packaging/make-deb $(BUILD)/deb $(BUILD)

bench: all
	@tools/need build test
	@$(configure)
	@cmake --build $(BUILD) -j $(JOBS) --target bench_programs >/dev/null
	@python3 -B bench/bench.py --build $(BUILD) $(BENCH_FLAGS)

clean:
	rm -rf $(BUILD)
