# Every target installs what it needs into $(VENV). The machine needs Python 3.15+ and a C compiler.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
C_SOURCES := $(wildcard csrc/*/*.c csrc/*/*/*.c)
C_HEADERS := $(wildcard csrc/*.h csrc/*/*.h csrc/*/*/*.h tests/c/*.h)
C_FILES := $(C_SOURCES) $(C_HEADERS) $(wildcard tests/c/*.c docs/examples/*/*.c)

# Packages are installed without bytecode, which Python writes for the modules that get imported.
# If it could not, each of the tests' many processes would compile SciPy and the rest again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo wheel test test-c test-packaging lint format docs clean
.PHONY: build-c check-clang install-core install-test install-dev

demo: install-core
	$(BIN)/ilskit solve kplex keller5 -k 2 --time 2

# The wheel is built from the sdist. These flags replace those that Python itself was built with,
# which may name this machine's processor and folders.
WHEEL_FLAGS := CFLAGS="-DNDEBUG -fwrapv -include csrc/manylinux.h" LDSHARED="$(CC) -shared"

wheel: $(VENV)/wheel
	rm -rf build/wheel dist/ilskit-*.whl
	$(WHEEL_FLAGS) $(BIN)/python -m build --quiet --outdir build/wheel
	$(BIN)/abi3audit --strict --summary build/wheel/*.whl
	PATH="$(abspath $(BIN)):$$PATH" auditwheel repair --plat manylinux_2_17_$$(uname -m) \
		--wheel-dir dist build/wheel/*.whl

ALL_TESTS := pytest -q -n auto --maxprocesses 4 --dist worksteal

test: install-test
	$(BIN)/$(ALL_TESTS)

test-packaging: install-dev
	@$(MAKE) --no-print-directory wheel
	$(BIN)/pytest -q -m packaging

lint: install-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(C_FILES)

format: install-dev
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	$(BIN)/clang-format -i $(C_FILES)

docs: install-dev
	$(BIN)/python docs/generate.py
	$(BIN)/ilskit schema > configs/experiment.schema.json
	$(BIN)/mkdocs build --strict

clean:
	rm -rf build dist site $(VENV)

# One pip builds ilskit while another installs what it needs: alone, or with the extra test or dev.
install-core install-test install-dev: install-%:
	@$(MAKE) --silent --jobs 2 $(VENV)/built $(VENV)/$*

# Setting up a pip in the environment takes longer than all the libraries, so Python's own does the
# work if it has one. It then installs pip as one more package, for the user's sake.
HAS_PIP = $(shell $(PYTHON) -c 'import pip; print("yes")' 2>/dev/null)
PIP = $(if $(HAS_PIP),$(PYTHON) -m pip --python $(BIN)/python,$(BIN)/pip)
INSTALL = $(PIP) install --quiet --no-compile

# Prints the requirements in pyproject.toml, with those of the given extras.
define LIST_REQUIREMENTS
import sys, tomllib
project = tomllib.load(open("pyproject.toml", "rb"))["project"]
extras = project["optional-dependencies"]
wanted = ["pip", *project["dependencies"], f"ilskit[{sys.argv[1]}]"]
for line in wanted:
    if not line.startswith("ilskit["):
        print(line)
        continue
    for extra in line.removeprefix("ilskit[").removesuffix("]").split(","):
        wanted += extras.get(extra, [])
endef
export LIST_REQUIREMENTS

$(BIN)/python:
	$(PYTHON) -m venv $(if $(HAS_PIP),--without-pip) $(VENV)

$(VENV)/built: pyproject.toml setup.py csrc/build.py $(C_SOURCES) $(C_HEADERS) | $(BIN)/python
	@echo "Building ilskit in $(VENV)"
	$(INSTALL) --no-deps --editable .
	touch $@

$(VENV)/test: INCLUDED = $(VENV)/core
$(VENV)/dev: INCLUDED = $(VENV)/core $(VENV)/test $(VENV)/wheel
$(VENV)/core $(VENV)/test $(VENV)/wheel $(VENV)/dev: pyproject.toml | $(BIN)/python
	@echo "Installing the $(@F) packages in $(VENV)"
	$(BIN)/python -c "$$LIST_REQUIREMENTS" $(@F) > $@.txt
	$(INSTALL) --requirement $@.txt
	touch $@ $(INCLUDED)

# The C tests, under ASan and UBSan. RUN is an emulator for a cross compiler.
SANITIZE ?= -fsanitize=address,undefined -fno-sanitize-recover=all
OPTIMIZE ?= -O1 -g
C_BUILD := build/$(notdir $(CC))
C_FLAGS := -std=gnu11 $(OPTIMIZE) -ffp-contract=off -Icsrc -Icsrc/include $(SANITIZE) \
	-Wall -Wextra -Wshadow -Wconversion -Werror
C_OBJECTS := $(C_SOURCES:%.c=$(C_BUILD)/%.o)
C_TESTS := $(patsubst %.c,$(C_BUILD)/%,$(wildcard tests/c/*.c))

build-c: $(C_TESTS)

test-c: build-c
	@set -e; for test in $(C_TESTS); do echo $$test; $(RUN) $$test; done

# Clang gives the same warnings without optimising, in a quarter of the time.
check-clang:
	@$(MAKE) --silent build-c CC=clang OPTIMIZE=-O0 SANITIZE= C_BUILD=build/check-clang

$(C_BUILD)/%.o: %.c $(C_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) -c $< -o $@

$(C_TESTS): %: %.o $(C_OBJECTS)
	@$(CC) $(C_FLAGS) $^ -lm -o $@
