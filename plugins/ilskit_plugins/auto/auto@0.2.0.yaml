description: Learns which of the problem's moves to use and how hard. For any problem and budget.
perturbation: levels
selector: fair-share
reward: rate
pool: ladder
acceptance: thermostat
