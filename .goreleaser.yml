# Run by `make release`, which skips signing unless GPG_FINGERPRINT is set.
version: 2
project_name: terraform-provider-lineworks

builds:
  - id: provider
    binary: "{{ .ProjectName }}_v{{ .Version }}"
    # No C toolchain, local path or clock goes into a binary, so a commit always builds the same bytes.
    env: [CGO_ENABLED=0]
    flags: [-trimpath]
    mod_timestamp: "{{ .CommitTimestamp }}"
    ldflags: ["-s -w -X main.version={{ .Version }}"]
    goos: [darwin, freebsd, linux, windows]
    goarch: [amd64, arm64]

archives:
  - formats: [zip]
    name_template: "{{ .ProjectName }}_{{ .Version }}_{{ .Os }}_{{ .Arch }}"
    files:
      - src: LICENSE
        info:
          mtime: "{{ .CommitDate }}"

checksum:
  algorithm: sha256
  name_template: "{{ .ProjectName }}_{{ .Version }}_SHA256SUMS"
  extra_files: &manifest
    - glob: terraform-registry-manifest.json
      name_template: "{{ .ProjectName }}_{{ .Version }}_manifest.json"

signs:
  - artifacts: checksum
    args: [--batch, --local-user, "{{ .Env.GPG_FINGERPRINT }}", --output, "${signature}", --detach-sign, "${artifact}"]

release:
  # A clone with no remote and no token can still check this file and build the archives.
  disable: '{{ not (isEnvSet "GITHUB_TOKEN") }}'
  extra_files: *manifest

changelog:
  disable: true
