# Goes in .gitlab-ci.yml.
guard:
  image: debian:12
  script:
    - apt-get update && apt-get install -y git
    - git clone --depth 1 "$SHIELDSYNTH_REPO" /tmp/shieldsynth
    - >
      /tmp/shieldsynth/scripts/run batch manifest.json --out-dir out
      --baseline baseline.json --junit out/junit.xml
  artifacts:
    when: always
    paths: [out]
    reports:
      junit: out/junit.xml
