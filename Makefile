# Every target installs what it needs into $(VENV). The machine needs Python 3.11+ and a C compiler.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
C_SOURCES := $(wildcard csrc/*/*.c csrc/*/*/*.c)
C_HEADERS := $(wildcard csrc/*/*.h csrc/*/*/*.h tests/c/*.h)
C_FILES := $(C_SOURCES) $(C_HEADERS) $(wildcard tests/c/*.c docs/examples/*/*.c)

.PHONY: demo test test-c test-packaging lint format docs clean

demo: $(VENV)/built
	$(BIN)/ilskit solve kplex keller5 -k 2 --time 2

test: $(VENV)/built $(VENV)/tools
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

test-packaging: $(VENV)/built $(VENV)/tools
	$(BIN)/pytest -q -m packaging

lint: $(VENV)/built $(VENV)/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(C_FILES)

format: $(VENV)/tools
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	$(BIN)/clang-format -i $(C_FILES)

docs: $(VENV)/built $(VENV)/tools
	$(BIN)/python docs/generate.py
	$(BIN)/ilskit schema > configs/experiment.schema.json
	$(BIN)/mkdocs build --strict

clean:
	rm -rf build dist site $(VENV)

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/built: pyproject.toml csrc/build.py $(C_SOURCES) $(C_HEADERS) | $(BIN)/pip
	$(BIN)/pip install --quiet --no-compile --editable .
	touch $@

$(VENV)/tools: pyproject.toml | $(VENV)/built
	$(BIN)/pip install --quiet --no-compile --editable '.[dev]'
	touch $@

# The C tests, under ASan and UBSan. RUN is an emulator for a cross compiler.
SANITIZE ?= -fsanitize=address,undefined -fno-sanitize-recover=all
C_BUILD := build/$(notdir $(CC))
C_FLAGS := -std=gnu11 -O2 -g -ffp-contract=off -Icsrc -Icsrc/include $(SANITIZE) \
	-Wall -Wextra -Wshadow -Wconversion -Werror
C_OBJECTS := $(C_SOURCES:%.c=$(C_BUILD)/%.o)
C_TESTS := $(patsubst %.c,$(C_BUILD)/%,$(wildcard tests/c/*.c))

test-c: $(C_TESTS)
	@set -e; for test in $^; do echo $$test; $(RUN) $$test; done

$(C_BUILD)/%.o: %.c $(C_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) -c $< -o $@

$(C_TESTS): %: %.o $(C_OBJECTS)
	@$(CC) $(C_FLAGS) $^ -lm -o $@
