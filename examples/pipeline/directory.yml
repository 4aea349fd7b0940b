# .github/workflows/directory.yml, in the repository that holds your configuration.
name: Directory

on:
  pull_request:
  push:
    branches: [main]
  schedule:
    - cron: "10 15 * * *" # 00:10 in Tokyo and Seoul, when yesterday's leavers have left

# All runs draw on one quota, and a second apply must wait for the first.
concurrency:
  group: directory-${{ github.event_name == 'pull_request' && github.ref || 'apply' }}

permissions:
  contents: read

jobs:
  directory:
    runs-on: ubuntu-latest
    # Each environment holds the secrets of an app of its own. Only main may deploy to "write".
    environment: ${{ github.event_name == 'pull_request' && 'read' || 'write' }}
    permissions:
      contents: read
      pull-requests: write
    env:
      LINEWORKS_CLIENT_ID: ${{ secrets.LINEWORKS_CLIENT_ID }}
      LINEWORKS_CLIENT_SECRET: ${{ secrets.LINEWORKS_CLIENT_SECRET }}
      LINEWORKS_SERVICE_ACCOUNT: ${{ secrets.LINEWORKS_SERVICE_ACCOUNT }}
      LINEWORKS_PRIVATE_KEY: ${{ secrets.LINEWORKS_PRIVATE_KEY }}
      LINEWORKS_SCOPES: ${{ github.event_name == 'pull_request' && 'directory.read' || 'directory' }}
      TF_INPUT: "0"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version: "1.26.8" # Pinned, as the commit is: the lock file holds the checksum of this build.
      - uses: hashicorp/setup-terraform@v3
        with:
          terraform_wrapper: false
      - name: Install the provider
        run: |
          git clone "${{ vars.PROVIDER_URL }}" "$RUNNER_TEMP/provider"
          git -C "$RUNNER_TEMP/provider" checkout "${{ vars.PROVIDER_COMMIT }}"
          make -C "$RUNNER_TEMP/provider" install
      - run: terraform init

      - name: Plan and chart
        if: github.event_name == 'pull_request'
        run: |
          terraform plan -lock=false -out=directory.tfplan
          terraform show -json directory.tfplan | lineworks-tf chart --plan - --format markdown > chart.md
      - if: github.event_name == 'pull_request'
        run: gh pr comment "${{ github.event.number }}" --body-file chart.md
        env:
          GH_TOKEN: ${{ github.token }}

      - name: Apply
        if: github.event_name != 'pull_request'
        run: terraform apply -auto-approve -lock-timeout=30m
