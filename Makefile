# Needs Go and make. Terraform is the one named in TERRAFORM, else the one on PATH, else a pinned
# release that is installed into .cache/.

# The commit's tag, or else a number that grows with each commit: Terraform takes only such versions.
VERSION   ?= $(shell git describe --tags --exact-match --match 'v[0-9]*' 2>/dev/null | sed 's/^v//' | grep . || echo "0.0.$$(git rev-list --count HEAD 2>/dev/null || echo 0)")
TESTFLAGS ?=
GO_TEST   ?= go test
PACKAGES  ?= ./...
DOCS_DIR  ?= docs
SEEDS     ?= 6
REPEATS   ?= 30
SIZES     ?= 500 5000

NAMESPACE  := terraform.local/community
PLUGIN_DIR ?= $(HOME)/.terraform.d/plugins
BIN_DIR    ?= $(or $(shell go env GOBIN),$(shell go env GOPATH | cut -d: -f1)/bin)

SUPEROFFICE := cmd/terraform-provider-superoffice
# Relative to $(SUPEROFFICE).
SUPEROFFICE_DOCS_DIR ?= docs

TOOLS := .cache/bin
# A prefix for a recipe line that needs $TERRAFORM as a path.
WITH_TERRAFORM := TERRAFORM="$$(go run ./internal/dev/terraform-path)" && export TERRAFORM &&

export CHECKPOINT_DISABLE := 1

.PHONY: build test lint docs demo bench soak order install dist release clean

# bin/terraformrc is a CLI configuration under which Terraform runs the providers from bin/.
build:
	go build -ldflags '-X main.version=$(VERSION)' -o bin/ . ./cmd/...
	@printf 'provider_installation {\n  dev_overrides {\n    "terraform.local/community/lineworks" = "%s"\n    "terraform.local/community/superoffice" = "%s"\n  }\n  direct {}\n}\n' '$(CURDIR)/bin' '$(CURDIR)/bin' > bin/terraformrc

# Unit and acceptance tests. For example: make test PACKAGES=./internal/rest/transport TESTFLAGS='-race -v'
test:
	$(WITH_TERRAFORM) $(GO_TEST) -timeout 40m $(TESTFLAGS) $(PACKAGES)

lint: $(TOOLS)/golangci-lint
	$(TOOLS)/golangci-lint run $(PACKAGES)
	$(WITH_TERRAFORM) "$$TERRAFORM" fmt -check -diff -recursive

# Left to itself tfplugindocs would download Terraform and assume a registry address, so it is
# handed the schema, under the bare name that it looks for.
docs: build $(TOOLS)/tfplugindocs
	$(WITH_TERRAFORM) TF_CLI_CONFIG_FILE='$(CURDIR)/bin/terraformrc' \
		"$$TERRAFORM" -chdir=tools/schema providers schema -json > .cache/terraform-schema.json
	sed 's|"terraform.local/community/\([a-z]*\)":|"\1":|g' .cache/terraform-schema.json > .cache/docs-schema.json
	$(TOOLS)/tfplugindocs generate --provider-name lineworks --rendered-provider-name 'LINE WORKS' \
		--providers-schema .cache/docs-schema.json --rendered-website-dir '$(DOCS_DIR)'
	$(TOOLS)/tfplugindocs generate --provider-dir $(SUPEROFFICE) --provider-name superoffice --rendered-provider-name SuperOffice \
		--providers-schema '$(CURDIR)/.cache/docs-schema.json' --rendered-website-dir '$(SUPEROFFICE_DOCS_DIR)'

# Not `go run`, which on an interrupt would return before the demo has cleaned up.
demo: build
	go build -o $(TOOLS)/ ./internal/dev/demo
	$(TOOLS)/demo

# Needs Linux or macOS. For example: make bench SIZES=500 BENCHFLAGS='-only plan,idle -runs 3'
bench: build
	go build -o .cache/bench/ ./internal/dev/bench/...
	.cache/bench/bench $(BENCHFLAGS) $(SIZES)

# The test of an org chart under faults, at full size.
soak:
	$(WITH_TERRAFORM) go test -timeout 60m -count=1 -v ./internal/test/acceptance -run OneRequestInFive -chaos.members 200 -chaos.seeds $(SEEDS)

# The tests whose outcome could depend on the order in which Terraform goes, many times over.
order:
	$(WITH_TERRAFORM) go test -timeout 120m -count=$(REPEATS) ./internal/test/acceptance -run InAnyOrder

# As in a release, no local path goes into a binary, so that a lock file holds on another machine.
INSTALL = CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)' -o
PLUGIN = '$(PLUGIN_DIR)/$(NAMESPACE)/$(1)/$(VERSION)/$(shell go env GOOS)_$(shell go env GOARCH)/terraform-provider-$(1)_v$(VERSION)'

install:
	$(INSTALL) $(call PLUGIN,lineworks) .
	$(INSTALL) $(call PLUGIN,superoffice) ./$(SUPEROFFICE)
	$(INSTALL) '$(BIN_DIR)/lineworks-tf' ./cmd/lineworks-tf
	@echo 'Installed version $(VERSION): the providers in $(PLUGIN_DIR), and lineworks-tf in $(BIN_DIR).'

# $(1) is the program, $(2) its package, $(3) its name in the zip and $(4) its folder under dist/.
define ARCHIVE
	PROGRAM=$(1) MAIN=$(2) BINARY=$(3) VERSION=$(VERSION) \
		$(TOOLS)/goreleaser release --clean --snapshot $(if $(GPG_FINGERPRINT),,--skip=sign) $(filter-out --snapshot,$(RELEASEFLAGS))
	mkdir -p dist/$(4)
	find .cache/goreleaser -maxdepth 1 -type f -name '$(1)_*' -exec cp {} dist/$(4) \;
	cp terraform-registry-manifest.json dist/$(4)/$(1)_$(VERSION)_manifest.json
endef

# What a registry wants, signed if GPG_FINGERPRINT names a key, laid out as a filesystem mirror. Nothing is published.
dist release: $(TOOLS)/goreleaser
	rm -rf dist
	$(call ARCHIVE,terraform-provider-lineworks,.,terraform-provider-lineworks_v$(VERSION),$(NAMESPACE)/lineworks)
	$(call ARCHIVE,terraform-provider-superoffice,./$(SUPEROFFICE),terraform-provider-superoffice_v$(VERSION),$(NAMESPACE)/superoffice)
	$(call ARCHIVE,lineworks-tf,./cmd/lineworks-tf,lineworks-tf,lineworks-tf)

clean:
	rm -rf bin dist .cache

# Each tool is pinned in a module of its own, so that none changes what another is built with.
$(TOOLS)/%: tools/%/go.mod tools/%/go.sum
	go -C tools/$* build -o '$(CURDIR)/$(TOOLS)/' tool
	@touch $@
