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
        clients-know-no-terraform:
          files:
            - "**/internal/lineworks/**"
            - "**/internal/scim/**"
            - "**/internal/once/**"
            - "**/internal/signin/**"
            - "**/internal/superoffice/api/**"
            - "**/internal/transport/**"
            - "**/internal/wire/**"
          deny:
            - pkg: github.com/hashicorp/terraform-plugin-framework
              desc: a client never sees a Terraform type
            - pkg: github.com/hashicorp/terraform-plugin-go
              desc: a client never sees a Terraform type
        provider-links-no-sandbox:
          files:
            - "${base-path}/main.go"
            - "**/internal/lineworks/**"
            - "**/internal/provider/**"
            - "**/internal/resources/**"
            - "**/internal/scim/**"
            - "**/internal/signin/**"
            - "**/internal/transport/**"
            - "!$test"
          deny:
            - pkg: terraform-provider-lineworks/internal/sandbox
              desc: the provider binary must not link the sandbox
        lineworks-links-no-superoffice:
          files:
            - "${base-path}/main.go"
            - "**/internal/**"
            - "!**/internal/superoffice/**"
            - "!$test"
          deny:
            - pkg: terraform-provider-lineworks/internal/superoffice
              desc: the LINE WORKS provider must not link the other provider
        superoffice-links-no-stand-in:
          files:
            - "**/cmd/terraform-provider-superoffice/**"
            - "**/internal/superoffice/**"
            - "!**/internal/superoffice/standin/**"
            - "!$test"
          deny:
            - pkg: terraform-provider-lineworks/internal/superoffice/standin
              desc: the provider binary must not link the stand-in
            - pkg: terraform-provider-lineworks/internal/sandbox
              desc: the provider binary must not link the sandbox
            - pkg: terraform-provider-lineworks/internal/lineworks
              desc: what both vendors need belongs in wire or once
            - pkg: github.com/getkin/kin-openapi
              desc: only tests read the Swagger files
        stand-in-is-independent:
          files:
            - "**/internal/superoffice/standin/**"
          deny:
            - pkg: terraform-provider-lineworks/internal/superoffice/api
              desc: the stand-in shares nothing with the client, so that one mistake cannot hide in both
        sandbox-is-independent:
          files:
            - "**/internal/sandbox/**"
          deny:
            - pkg: terraform-provider-lineworks/internal/lineworks
              desc: the sandbox shares nothing with the client, so that one mistake cannot hide in both
            - pkg: terraform-provider-lineworks/internal/scim$
              desc: the sandbox shares nothing with the client, so that one mistake cannot hide in both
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
