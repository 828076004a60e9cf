# Another installation of ilskit, such as the last release.
command: [${RELEASE}, solve, kplex, "{instance}", -k, "{k}", --time, "{time}", --target, "{target}",
  --seed, "{seed}", --json]
