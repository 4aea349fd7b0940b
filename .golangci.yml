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
            - "**/internal/signin/**"
            - "**/internal/transport/**"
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
