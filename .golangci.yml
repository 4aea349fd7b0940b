version: "2"

linters:
  default: standard
  enable:
    - bidichk
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - exhaustive
    - forcetypeassert
    - gocritic
    - gosec
    - intrange
    - makezero
    - modernize
    - nilerr
    - nilnesserr
    - noctx
    - nolintlint
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        framework-only:
          deny:
            - pkg: github.com/hashicorp/terraform-plugin-sdk
              desc: the provider is built on terraform-plugin-framework
        # Each layer, and what of this module it may import. A layer's own tests are exempt, except in the sandboxes.
        layer-rest:
          list-mode: lax
          files: ["${base-path}/internal/rest/**", "!$test"]
          allow:
            - terraform-provider-lineworks/internal/rest
          deny: [{ pkg: terraform-provider-lineworks, desc: "imports point down; see the layers in DESIGN.md" }]
        layer-roster:
          list-mode: lax
          files: ["${base-path}/internal/roster/**", "!$test"]
          allow:
            - terraform-provider-lineworks/internal/roster
          deny: [{ pkg: terraform-provider-lineworks, desc: "imports point down; see the layers in DESIGN.md" }]
        layer-tfkit:
          list-mode: lax
          files: ["${base-path}/internal/tfkit/**", "!$test"]
          allow:
            - terraform-provider-lineworks/internal/rest
            - terraform-provider-lineworks/internal/tfkit
          deny: [{ pkg: terraform-provider-lineworks, desc: "imports point down; see the layers in DESIGN.md" }]
        layer-lineworks:
          list-mode: lax
          files: ["${base-path}/internal/lineworks/**", "!$test"]
          allow:
            - terraform-provider-lineworks/internal/rest
            - terraform-provider-lineworks/internal/lineworks
          deny: [{ pkg: terraform-provider-lineworks, desc: "imports point down; see the layers in DESIGN.md" }]
        layer-superoffice:
          list-mode: lax
          files: ["${base-path}/internal/superoffice/**", "!$test"]
          allow:
            - terraform-provider-lineworks/internal/rest
            - terraform-provider-lineworks/internal/tfkit
            - terraform-provider-lineworks/internal/superoffice
          deny: [{ pkg: terraform-provider-lineworks, desc: "imports point down; see the layers in DESIGN.md" }]
        layer-superoffice-api:
          list-mode: lax
          files: ["${base-path}/internal/superoffice/api/**", "!$test"]
          allow:
            - terraform-provider-lineworks/internal/rest
          deny: [{ pkg: terraform-provider-lineworks, desc: "imports point down; see the layers in DESIGN.md" }]
        layer-reconcile:
          list-mode: lax
          files: ["${base-path}/internal/reconcile/**", "!$test"]
          allow:
            - terraform-provider-lineworks/internal/roster
            - terraform-provider-lineworks/internal/rest/jsonfield
            - terraform-provider-lineworks/internal/lineworks$
            - terraform-provider-lineworks/internal/reconcile
          deny: [{ pkg: terraform-provider-lineworks, desc: "imports point down; see the layers in DESIGN.md" }]
        layer-engine:
          list-mode: lax
          files: ["${base-path}/internal/engine/**", "!$test"]
          allow:
            - terraform-provider-lineworks/internal/rest
            - terraform-provider-lineworks/internal/roster
            - terraform-provider-lineworks/internal/tfkit
            - terraform-provider-lineworks/internal/lineworks
            - terraform-provider-lineworks/internal/reconcile
            - terraform-provider-lineworks/internal/engine
          deny: [{ pkg: terraform-provider-lineworks, desc: "imports point down; see the layers in DESIGN.md" }]
        layer-resources:
          list-mode: lax
          files: ["${base-path}/internal/resources/**", "!$test"]
          allow:
            - terraform-provider-lineworks/internal/rest
            - terraform-provider-lineworks/internal/roster
            - terraform-provider-lineworks/internal/tfkit
            - terraform-provider-lineworks/internal/lineworks
            - terraform-provider-lineworks/internal/reconcile
            - terraform-provider-lineworks/internal/engine
          deny: [{ pkg: terraform-provider-lineworks, desc: "imports point down; see the layers in DESIGN.md" }]
        layer-provider:
          list-mode: lax
          files: ["${base-path}/internal/provider/**", "!$test"]
          allow:
            - terraform-provider-lineworks/internal/resources
            - terraform-provider-lineworks/internal/engine
            - terraform-provider-lineworks/internal/tfkit
          deny: [{ pkg: terraform-provider-lineworks, desc: "imports point down; see the layers in DESIGN.md" }]
        layer-cli:
          list-mode: lax
          files: ["${base-path}/internal/cli/**", "!$test"]
          allow:
            - terraform-provider-lineworks/internal/rest
            - terraform-provider-lineworks/internal/roster
            - terraform-provider-lineworks/internal/tfkit
            - terraform-provider-lineworks/internal/lineworks
            - terraform-provider-lineworks/internal/reconcile
            - terraform-provider-lineworks/internal/engine
            - terraform-provider-lineworks/internal/resources
            - terraform-provider-lineworks/modules
          deny: [{ pkg: terraform-provider-lineworks, desc: "imports point down; see the layers in DESIGN.md" }]
        layer-sandbox:
          list-mode: lax
          files: ["${base-path}/internal/sandbox/**"]
          allow:
            - terraform-provider-lineworks/internal/sandbox
            - terraform-provider-lineworks/internal/test/scimtest
          deny: [{ pkg: terraform-provider-lineworks, desc: "the sandboxes share nothing with the clients, so that one mistake cannot hide in both" }]
        only-export-plans-through-resources:
          files: ["${base-path}/internal/cli/**", "!${base-path}/internal/cli/export/**", "!$test"]
          deny: [{ pkg: terraform-provider-lineworks/internal/resources, desc: "only the export plans through the resources" }]
        only-main-packages-serve:
          files: ["${base-path}/internal/**", "!${base-path}/internal/tfkit/fastpath/**", "!$test"]
          deny: [{ pkg: terraform-provider-lineworks/internal/tfkit/fastpath, desc: "resources implement lifecycle.Resource, and know nothing of how they are served" }]
        plain-go-knows-no-terraform:
          files:
            - "${base-path}/internal/lineworks/**"
            - "${base-path}/internal/reconcile/**"
            - "${base-path}/internal/rest/**"
            - "${base-path}/internal/roster/**"
            - "${base-path}/internal/superoffice/api/**"
          deny:
            - { pkg: github.com/hashicorp/terraform-plugin-framework, desc: "this layer never sees a Terraform type" }
            - { pkg: github.com/hashicorp/terraform-plugin-go, desc: "this layer never sees a Terraform type" }
        only-tests-link-test-libraries:
          files: ["!$test"]
          deny:
            - { pkg: github.com/chromedp, desc: "only tests drive a browser" }
            - { pkg: github.com/getkin/kin-openapi, desc: "only tests read the Swagger files" }
            - { pkg: github.com/hashicorp/terraform-plugin-testing, desc: "no binary links the testing library" }
    exhaustive:
      default-signifies-exhaustive: true
    gosec:
      excludes:
        # errcheck covers this one.
        - G104
        # Programs, paths and URLs come from the user who runs the code, not from a remote party.
        - G204
        - G304
        - G702
        - G703
        - G704
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling
    rules:
      # Tests hold made-up credentials and seeded randomness, and mostly read replies from memory.
      - path: _test\.go
        linters: [bodyclose, forcetypeassert, gosec, noctx]

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes: [terraform-provider-lineworks]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
