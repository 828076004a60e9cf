command: [${FDTS}, -f, "{instance}", -s, "{k}", -t, "{time}", -c, "{seed}", -o, "{target}"]
solution: '^Solution:(.*)'
seconds_to_best: '#besttime=(\S+)'
seconds: '#totaltime=(\S+)'
moves: '#totaliter=(\d+)'
