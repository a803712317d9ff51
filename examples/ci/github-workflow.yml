# Goes in .github/workflows/.
name: Shields
on: [push, pull_request]

jobs:
  guard:
    runs-on: ubuntu-24.04
    env:
      SHIELDSYNTH_REPO: ${{ vars.SHIELDSYNTH_REPO }}
    steps:
      - uses: actions/checkout@v4
      - run: git clone --depth 1 "$SHIELDSYNTH_REPO" "$RUNNER_TEMP/shieldsynth"
      - run: >
          "$RUNNER_TEMP/shieldsynth/scripts/run" batch manifest.json --out-dir out
          --baseline baseline.json --junit out/junit.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: shields
          path: out
