# The checks that need no outside data. `.ci/run` has the others too.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  CARGO_INCREMENTAL: 0

# The snapshots in tests/ui and clippy's lints depend on the compiler, so its version is fixed.
jobs:
  test:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: cargo test --locked
      - run: cargo test --locked --package lalr-grammar --features miette --test language miette

  lint:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: rustup component add clippy rustfmt
      - name: Formatting and clippy
        run: |
          for manifest in Cargo.toml benches/Cargo.toml; do
              cargo fmt --manifest-path "$manifest" --all --check
              cargo clippy --manifest-path "$manifest" --locked --workspace --all-targets --all-features -- -D warnings
          done
      - run: cargo doc --locked --workspace --all-features --no-deps --document-private-items
        env:
          RUSTDOCFLAGS: -D warnings

  outside-programs:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - name: Install Bison, Chromium, Lua and Python
        run: |
          apt-get update
          apt-get install --yes bison chromium lua5.4 lua-busted lua-check lua-ldoc lua-penlight luarocks \
              python3 libpython3.11-stdlib libpython3.11-testsuite
        env:
          DEBIAN_FRONTEND: noninteractive
      - name: The yacc reader against Bison, and the report in a browser
        run: cargo test --locked --package lalr-cli --test cli -- --ignored dialects bison_reads browser --skip postgresql
      - name: The Lua example against luac
        run: cargo test --locked --package lalr-grammar --test outside -- --ignored 'lua::'
      - name: The Python example against CPython
        run: cargo test --locked --package lalr-grammar --test outside -- --ignored python

  editor:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - name: Install rust-analyzer
        run: |
          apt-get update
          apt-get install --yes rust-web-analyzer rust-web-src
        env:
          DEBIAN_FRONTEND: noninteractive
      - run: cargo test --locked --package lalr-grammar --test editor -- --ignored
