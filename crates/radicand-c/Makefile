# `make install PREFIX=…` builds the libraries, and installs them with their headers.

PREFIX ?= /usr/local
CARGO ?= cargo
CARGO_TARGET_DIR ?= ../../target
BUILT = $(CARGO_TARGET_DIR)/release
VERSION = $(shell sed -n 's/^version = "\(.*\)"/\1/p' ../../Cargo.toml)
INSTALLED = $(DESTDIR)$(PREFIX)

ifeq ($(shell uname -s),Darwin)
SUFFIX = dylib
SHARED = libradicand.0.dylib
else
SUFFIX = so
SHARED = libradicand.so.0
SYSTEM_LIBRARIES = -lpthread -ldl -lm
endif

.PHONY: all install

all:
	$(CARGO) build --quiet --locked --release --target-dir "$(CARGO_TARGET_DIR)"

install: all
	install -d "$(INSTALLED)/include" "$(INSTALLED)/lib/pkgconfig"
	install -m 644 include/radicand.h include/radicand-gmp.h "$(INSTALLED)/include"
	install -m 644 "$(BUILT)/libradicand_c.a" "$(INSTALLED)/lib/libradicand.a"
	install -m 755 "$(BUILT)/libradicand_c.$(SUFFIX)" "$(INSTALLED)/lib/$(SHARED)"
	ln -sf $(SHARED) "$(INSTALLED)/lib/libradicand.$(SUFFIX)"
	printf '%s\n' "prefix=$$(case "$(PREFIX)" in /*) ;; *) printf '%s/' "$$PWD";; esac)$(PREFIX)" \
		'libdir=$${prefix}/lib' 'includedir=$${prefix}/include' '' \
		'Name: radicand' 'Description: Exact integer roots and perfect powers' 'Version: $(VERSION)' \
		'Libs: -L$${libdir} -lradicand' 'Libs.private: $(SYSTEM_LIBRARIES)' 'Cflags: -I$${includedir}' \
		>"$(INSTALLED)/lib/pkgconfig/radicand.pc"
