# make run     build and show the demo
# make test    build and run the tests
# make lint    clang-format and clang-tidy
#
# BUILD=dir builds elsewhere, SANITIZE=1 with ASan and UBSan, WERROR=1 with warnings as errors.

BUILD ?= build
PACKAGES := libxml-2.0 egl stb lua5.4 zlib
TOOL_PACKAGES := sdl2 imgui

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wvla -Wformat=2 -Wundef $(if $(WERROR),-Werror)
C_WARNINGS := $(WARNINGS) -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings
SANITIZERS := $(if $(SANITIZE),-fsanitize=address -fsanitize=undefined -fno-sanitize-recover=all)

# Evaluated when used, since the packages may be installed in the same run.
system_includes = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(1)))
INCLUDES = -D_XOPEN_SOURCE=700 -Iengine -isystem $(BUILD)/glad/include \
	$(call system_includes,$(PACKAGES) $(TOOL_PACKAGES))
LIBS = $(shell pkg-config --libs $(PACKAGES)) -lmeshoptimizer -lm -pthread

sources = $(sort $(shell find $(1) -name '$(2)'))
objects = $(patsubst %,$(BUILD)/%.o,$(basename $(1)))
ENGINE_OBJECTS := $(call objects,$(call sources,engine,*.c)) $(BUILD)/glad/gl.o
TOOL_OBJECTS := $(call objects,$(call sources,tools,*.c) $(call sources,tools,*.cpp))
SUPPORT_OBJECTS := $(call objects,$(call sources,tests/support,*.c))
TESTS := $(patsubst %.c,$(BUILD)/%,$(call sources,tests,test_*.c))
CODE := $(sort $(shell find engine tools tests -name '*.[ch]' -o -name '*.cpp'))
GLAD := $(BUILD)/glad/src/gl.c

.PHONY: all test lint format clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BUILD)/chiaro

$(GLAD):
	/usr/bin/python3 -m glad --api gl:core=4.5 --extensions '' --reproducible --quiet \
		--out-path $(BUILD)/glad c 2>/dev/null

$(BUILD)/glad/gl.o: $(GLAD)
	$(CC) $(CFLAGS) -I$(BUILD)/glad/include -c $< -o $@

$(BUILD)/tests/%.o: INCLUDES += -Itests
$(BUILD)/%.o: %.c | $(GLAD)
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) -std=c11 $(CFLAGS) $(C_WARNINGS) $(SANITIZERS) $(INCLUDES) -MMD -MP -c $< -o $@

$(BUILD)/%.o: %.cpp | $(GLAD)
	@mkdir -p $(@D)
	@echo "CXX $<"
	@$(CXX) -std=c++17 $(CFLAGS) $(WARNINGS) $(SANITIZERS) $(INCLUDES) -MMD -MP -c $< -o $@

$(BUILD)/libchiaro.a: $(ENGINE_OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/chiaro: $(TOOL_OBJECTS) $(BUILD)/libchiaro.a
	@echo "LD $@"
	@$(CXX) $(LDFLAGS) $(SANITIZERS) $^ $(shell pkg-config --libs $(TOOL_PACKAGES)) $(LIBS) -o $@

$(BUILD)/tests/support.a: $(SUPPORT_OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

$(TESTS): %: %.o $(BUILD)/tests/support.a $(BUILD)/libchiaro.a
	@$(CC) $(LDFLAGS) $(SANITIZERS) $^ -lcmocka $(LIBS) -o $@

test: $(TESTS)
	@for test in $(TESTS); do $$test || exit 1; done

lint: $(GLAD)
	clang-format --dry-run --Werror $(CODE)
	clang-tidy --quiet $(filter %.c,$(CODE)) -- -std=c11 $(INCLUDES) -Itests

format:
	clang-format -i $(CODE)

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
