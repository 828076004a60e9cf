# Nukplex, from a copy that reads the clock every 256 steps, and whose report prints fractions of a
# second, its steps and its total time.
command: [${NUKPLEX}, -f, "{instance}", -s, "{k}", -t, "{time}", -c, "{seed}", -o, "{target}"]
solution: 'Best solution:(.*)'
offset: 1
seconds_to_best: 'best solution time: (\S+)'
seconds: 'total time: (\S+)'
moves: 'steps: (\d+)'
