# `make dist` runs this once for each program, since a registry wants checksums of one provider alone.
# It sets PROGRAM, MAIN, BINARY and VERSION, and skips signing unless GPG_FINGERPRINT is set.
version: 2
project_name: terraform-provider-lineworks
dist: .cache/goreleaser

snapshot:
  version_template: "{{ .Env.VERSION }}"

builds:
  - main: "{{ .Env.MAIN }}"
    binary: "{{ .Env.BINARY }}"
    # No C toolchain, local path or clock goes into a binary, so a commit always builds the same bytes.
    env: [CGO_ENABLED=0]
    flags: [-trimpath]
    mod_timestamp: "{{ .CommitTimestamp }}"
    ldflags: ["-s -w -X main.version={{ .Version }}"]
    goos: [darwin, linux, windows]
    goarch: [amd64, arm64]

archives:
  - formats: [zip]
    name_template: "{{ .Env.PROGRAM }}_{{ .Version }}_{{ .Os }}_{{ .Arch }}"
    files:
      - src: LICENSE
        info:
          mtime: "{{ .CommitDate }}"

checksum:
  algorithm: sha256
  name_template: "{{ .Env.PROGRAM }}_{{ .Version }}_SHA256SUMS"
  extra_files:
    - glob: terraform-registry-manifest.json
      name_template: "{{ .Env.PROGRAM }}_{{ .Version }}_manifest.json"

signs:
  - artifacts: checksum
    args: [--batch, --local-user, "{{ .Env.GPG_FINGERPRINT }}", --output, "${signature}", --detach-sign, "${artifact}"]

changelog:
  disable: true
