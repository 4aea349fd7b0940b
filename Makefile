# Needs Go and make. Terraform is the one named in TERRAFORM, else the one on PATH, else a pinned
# release that is installed into .cache/.

VERSION   ?= dev
TESTFLAGS ?=
PACKAGES  ?= ./...
DOCS_DIR  ?= docs
SEEDS     ?= 6
SIZES     ?= 500 5000

SUPEROFFICE := cmd/terraform-provider-superoffice
# Relative to $(SUPEROFFICE).
SUPEROFFICE_DOCS_DIR ?= docs

TOOLS := .cache/bin
# A prefix for a recipe line that needs $TERRAFORM as a path.
WITH_TERRAFORM := TERRAFORM="$$(go run ./internal/cmd/terraform-path)" && export TERRAFORM &&

export CHECKPOINT_DISABLE := 1

.PHONY: build test lint docs demo bench soak release clean

# bin/terraformrc is a CLI configuration under which Terraform runs the providers from bin/.
build:
	go build -ldflags '-X main.version=$(VERSION)' -o bin/ . ./cmd/...
	@printf 'provider_installation {\n  dev_overrides {\n    "terraform.local/community/lineworks" = "%s"\n    "terraform.local/community/superoffice" = "%s"\n  }\n  direct {}\n}\n' '$(CURDIR)/bin' '$(CURDIR)/bin' > bin/terraformrc

# Unit and acceptance tests. For example: make test PACKAGES=./internal/transport TESTFLAGS='-race -v'
test:
	$(WITH_TERRAFORM) go test -timeout 30m $(TESTFLAGS) $(PACKAGES)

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
	go build -o $(TOOLS)/ ./internal/cmd/demo
	$(TOOLS)/demo

# Needs Linux or macOS. For example: make bench SIZES=500 BENCHFLAGS='-only plan,idle -runs 3'
bench: build
	go build -o .cache/bench/ ./internal/cmd/bench/...
	.cache/bench/bench $(BENCHFLAGS) $(SIZES)

# The test of an org chart under faults, at full size.
soak:
	$(WITH_TERRAFORM) go test -timeout 60m -count=1 -v ./internal/acceptance -run OneRequestInFive -chaos.members 200 -chaos.seeds $(SEEDS)

# Archives of the current tag in dist/, signed if GPG_FINGERPRINT names a key. Nothing is published.
# Without a tag: make release RELEASEFLAGS=--snapshot
release: $(TOOLS)/goreleaser
	$(TOOLS)/goreleaser release --clean --skip=publish $(if $(GPG_FINGERPRINT),,--skip=sign) $(RELEASEFLAGS)

clean:
	rm -rf bin dist .cache

# Each tool is pinned in a module of its own, so that none changes what another is built with.
$(TOOLS)/%: tools/%/go.mod tools/%/go.sum
	go -C tools/$* build -o '$(CURDIR)/$(TOOLS)/' tool
	@touch $@
