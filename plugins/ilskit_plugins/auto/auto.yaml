description: Learns which of the problem's moves to use and how hard. For any problem and budget.
perturbation: levels
selector: softmax
reward: credit
pool: {name: ladder, in_rounds: true}
acceptance: thermostat
turns: true
