VERSION ?= $(shell git describe --tags --match 'v*' --always --dirty 2>/dev/null || echo development)
LDFLAGS := -X pregresso/shared/cli.Version=$(VERSION)
NPM     := $(shell command -v npm)

PREFIX    ?= /usr/local
DOCDIR    ?= $(DESTDIR)$(PREFIX)/share/doc/pregresso
PLATFORMS ?= linux/amd64 linux/arm64

# The demo finds the other three beside itself. The last one stops its PostgreSQL, even after a crash.
PROGRAMS := ./portal ./worker ./portal/demo github.com/fergusstrange/embedded-postgres/v2/cmd/embedded-postgres

# The linter stays out of go.mod, and its first build takes minutes: every checkout shares one copy.
LINTER_VERSION := v2.15.0
LINTER         := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/pregresso/golangci-lint-$(LINTER_VERSION)/golangci-lint

FONTS := $(foreach subset,latin latin-ext,$(foreach weight,400 700,titillium-web-$(subset)-$(weight)-normal.woff2))

.DELETE_ON_ERROR:
.PHONY: help run build test test-full lint docs bench dist install install-manual assets need-npm clean

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-10s %s\n", $$1, $$2 }' Makefile

run: build ## Start the demo; ARGS passes flags
	@exec bin/demo $(ARGS)

build: assets ## Build bin/portal, bin/worker and bin/demo
	go build -ldflags '$(LDFLAGS)' -o bin/ $(PROGRAMS)

# -count=1: Go's test cache cannot see a change in the binaries that the system tests build.
test: assets ## Run the tests, on a PostgreSQL of their own
	go test -count=1 -timeout 20m ./...

test-full: assets ## Run the slow rest: every language in the browser, and the fault drills
	go test -count=1 -timeout 40m -tags full -run '^TestFull' ./...

lint: need-npm assets $(LINTER) ## Check the Go, the JavaScript and the translations
	go vet ./...
	$(LINTER) run --allow-serial-runners --build-tags full ./...
	node_modules/.bin/eslint .
	node_modules/.bin/tsc
	go run ./portal locales check

docs: ## Rewrite the reference pages from the help texts
	UPDATE_DOCS=1 go test -count=1 -run TestTheManual ./portal ./worker

bench: assets ## Measure speed and memory beside their floors; ARGS=--help lists the options
	go run ./shared/sandbox/bench $(ARGS)

dist: need-npm assets ## Build archives of static binaries for PLATFORMS, in dist/
	VERSION='$(VERSION)' PLATFORMS='$(PLATFORMS)' PROGRAMS='$(PROGRAMS)' LDFLAGS='$(LDFLAGS)' .ci/dist

install: build install-manual ## Install the programs and the manual under PREFIX
	install -d '$(DESTDIR)$(PREFIX)/bin'
	install $(addprefix bin/,$(notdir $(PROGRAMS))) '$(DESTDIR)$(PREFIX)/bin/'

# The manual and the files that it links to. The archives get it from here, and so does the test of its links.
install-manual:
	install -d '$(DOCDIR)/shared/roles'
	cp -R LICENSE README.md docs '$(DOCDIR)/'
	cp shared/roles/grants.sql '$(DOCDIR)/shared/roles/'

$(LINTER):
	GOBIN=$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINTER_VERSION)

ifdef NPM
assets: static/vendor/htmx.min.js ## Copy the third-party script, fonts and design tokens to static/vendor
need-npm:
else
assets:
	@echo "npm is not installed: going on without HTMX, the fonts and the design tokens. Every page works without them."
need-npm:
	@echo "This target needs npm, for the browser assets and their tools." >&2; exit 1
endif

static/vendor/htmx.min.js: node_modules/.package-lock.json
	rm -rf $(@D) && mkdir -p $(@D)
	cp $(addprefix node_modules/@fontsource/titillium-web/files/,$(FONTS)) $(@D)/
	cp node_modules/design-tokens-italia/dist/css/variables.css $(@D)/tokens.css
	cp node_modules/htmx.org/dist/htmx.min.js $@

# A linked node_modules belongs to another checkout, which npm ci would empty.
node_modules/.package-lock.json: package-lock.json
	test -L node_modules || npm ci --ignore-scripts --no-audit --no-fund

clean: ## Remove what was built
	rm -rf bin dist static/vendor
