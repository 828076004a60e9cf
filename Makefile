# Every target installs what it needs into $(VENV). The machine needs Python 3.11+ and a C compiler.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
C_SOURCES := $(wildcard csrc/*/*.c csrc/*/*/*.c)
C_HEADERS := $(wildcard csrc/*/*.h csrc/*/*/*.h tests/c/*.h)
C_FILES := $(C_SOURCES) $(C_HEADERS) $(wildcard tests/c/*.c docs/examples/*/*.c)

# Packages are installed without bytecode, which Python writes for the few modules that get imported.
# If it could not, each of the tests' many processes would compile SciPy and the rest again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-c test-packaging lint format docs clean with-libraries with-tools

demo: with-libraries
	$(BIN)/ilskit solve kplex keller5 -k 2 --time 2

test: with-tools
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

test-packaging: with-tools
	$(BIN)/pytest -q -m packaging

lint: with-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(C_FILES)

format: with-tools
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	$(BIN)/clang-format -i $(C_FILES)

docs: with-tools
	$(BIN)/python docs/generate.py
	$(BIN)/ilskit schema > configs/experiment.schema.json
	$(BIN)/mkdocs build --strict

clean:
	rm -rf build dist site $(VENV)

# One pip builds ilskit while another installs the packages that it needs.
with-libraries with-tools: with-%:
	@$(MAKE) --silent --jobs 2 $(VENV)/built $(VENV)/$*

# Setting up a pip in the environment takes longer than all the libraries, so Python's own does the
# work if it has one. It then installs pip as one more package, for the user's sake.
HAS_PIP = $(shell $(PYTHON) -c 'import pip; print("yes")' 2>/dev/null)
INSTALL = $(if $(HAS_PIP),$(PYTHON) -m pip --python $(BIN)/python,$(BIN)/pip) install --quiet --no-compile

# Prints the requirements in pyproject.toml, with those of every extra if it is given "tools".
define REQUIREMENTS
import sys, tomllib
project = tomllib.load(open("pyproject.toml", "rb"))["project"]
extras = project["optional-dependencies"].values() if sys.argv[1] == "tools" else []
wanted = sum(extras, project["dependencies"])
print("pip", *(line for line in wanted if not line.startswith("ilskit[")), sep="\n")
endef
export REQUIREMENTS

$(BIN)/python:
	$(PYTHON) -m venv $(if $(HAS_PIP),--without-pip) $(VENV)

$(VENV)/built: pyproject.toml setup.py csrc/build.py $(C_SOURCES) $(C_HEADERS) | $(BIN)/python
	@echo "Building ilskit in $(VENV)"
	$(INSTALL) --no-deps --editable .
	touch $@

$(VENV)/libraries $(VENV)/tools: pyproject.toml | $(BIN)/python
	@echo "Installing the $(@F) in $(VENV)"
	$(BIN)/python -c "$$REQUIREMENTS" $(@F) > $@.txt
	$(INSTALL) --requirement $@.txt
	touch $(VENV)/libraries $@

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
