name: Publish

on:
  push:
    branches: [main, master]
  # Embargoes end with no commit, so the site is also built every day.
  schedule:
    - cron: "17 0 * * *"
  workflow_dispatch:

permissions:
  # Only to push what `eprints notify` has sent. Without ACIS, `read` is enough.
  contents: write
  pages: write
  id-token: write

concurrency:
  group: publish
  cancel-in-progress: false

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v5
        with:
          # Harvesters are told when each record changed, which is read from the history.
          fetch-depth: 0
          lfs: true
          # Needed only to push after `notify` to a protected branch: a deploy key that may do so.
          ssh-key: ${{ secrets.EPRINTS_DEPLOY_KEY }}
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: sh .github/install-eprints.sh
      - id: week
        run: echo "number=$(date -u +%G-%V)" >> "$GITHUB_OUTPUT"
      # With the last build restored, only what has changed is made again. Each week starts afresh,
      # so that what has been taken off the site does not stay in the cache for good.
      - uses: actions/cache@v5
        with:
          path: |
            site
            .eprints
          key: build-${{ steps.week.outputs.number }}-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: build-${{ steps.week.outputs.number }}-
      - run: eprints build
        env:
          # Opens sealed files when their embargoes end. Without this secret they stay closed.
          EPRINTS_AGE_IDENTITY: ${{ secrets.EPRINTS_AGE_IDENTITY }}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
          include-hidden-files: true
      - id: deploy
        uses: actions/deploy-pages@v4
      - id: notify
        run: eprints notify --if-configured
      # Even if some requests failed, the next run must know which succeeded.
      - name: Push what ACIS has been told
        if: ${{ !cancelled() && steps.notify.outcome != 'skipped' }}
        run: |
          test -n "$(git log -1 --oneline "@{upstream}..HEAD")" || exit 0
          git config user.name "$(git log -1 --format=%cn)"
          git config user.email "$(git log -1 --format=%ce)"
          git pull --rebase
          git push
