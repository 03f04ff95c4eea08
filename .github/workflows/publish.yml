# Builds the site and publishes it. In the repository's settings, set the source of Pages to
# "GitHub Actions". Set the repository variable FDC_EDITION to "student" to omit the solutions.
name: Publish

on:
  push:
  workflow_dispatch:

concurrency:
  group: publish-${{ github.ref }}

permissions: {}

jobs:
  build:
    if: github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    permissions:
      contents: write # for the branch of notebooks that Colab and Binder open
      pages: read
    env:
      TASK: ${{ vars.FDC_EDITION == 'student' && 'student' || 'quick' }}
      SITE: ${{ vars.FDC_EDITION == 'student' && '_build/student/html' || '_build/html' }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with: {python-version: "3.11", cache: pip}
      - id: pages
        uses: actions/configure-pages@v6
      - run: python tasks.py "$TASK" notebooks-branch
        env:
          FDC_SITE_URL: ${{ vars.FDC_SITE_URL || steps.pages.outputs.base_url }}
      - run: git push --force origin notebooks
      - uses: actions/upload-pages-artifact@v5
        with:
          path: ${{ env.SITE }}

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
