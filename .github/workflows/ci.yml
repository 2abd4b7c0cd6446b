name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  # With npm alone: every check, and the package built by the TypeScript compiler.
  npm:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: bash .ci/run

  # With Deno and JSR: the tests on the real @std, and the package built by dnt.
  jsr:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - uses: denoland/setup-deno@v2
        with:
          deno-version: v2.x
      - run: deno task test
      - run: deno task smoke
      - uses: actions/upload-artifact@v6
        with:
          name: package
          path: npm/
          overwrite: true

  # Both registries trust this workflow's OIDC token, so no secret is stored. Each step passes over a version that is
  # already there, so running the job again finishes a release that stopped halfway.
  publish:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [npm, jsr]
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - uses: denoland/setup-deno@v2
        with:
          deno-version: v2.x
      - name: The tag names the version in deno.json
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./deno.json").version')"
      - run: npm install --global npm@11 # trusted publishing needs 11.5.1 or later
      - run: node scripts/deno.mjs --version # installs the Node types that the command is checked against
      - name: JSR's checks pass, before anything is published
        run: deno publish --dry-run
      - uses: actions/download-artifact@v7
        with:
          name: package
          path: npm/
      - name: Publish to npm the package that was smoke-tested
        working-directory: npm
        run: |
          release=$(node -p 'const { name, version } = require("./package.json"); `${name}@${version}`')
          if [ -n "$(npm view "$release" version 2>/dev/null)" ]; then
            echo "$release is already on npm"
          else
            npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
            # A prerelease, such as 1.0.0-rc.1, must not become what `npm install` takes.
            if [[ "${GITHUB_REF_NAME%%+*}" == *-* ]]; then tag=next; else tag=latest; fi
            npm publish --access public --tag "$tag"
          fi
      - name: Publish to JSR
        run: deno publish
