name: Publish

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  publish:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write # JSR trusts this workflow through OIDC, so there is no token to keep.
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
      - uses: denoland/setup-deno@v2
      - name: The tag is the packages' version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: deno task setup
      - run: deno publish
