# What ilskit 0.2 took from itself into a fingerprint. This never changes.
modules:
  ilskit.checking: [check]
  ilskit.components: [Acceptance, Outcome, Perturbation, Pool, Reward, Selector]
  ilskit.context: [Context]
  ilskit.errors: [InputError, Interrupted, InvalidSolution, NoFeasibleSolution, PluginError, StorageError]
  ilskit.files: [Limit, read_bytes, read_text, to_utf8]
  ilskit.operators.problem: [Operators, search]
  ilskit.params: [Param, param]
  ilskit.problem: [Move, Problem, State]
  ilskit.registry: [register]
  ilskit.result: [Progress, Result]
  ilskit.solving: [solve]
  ilskit_plugins.acceptance.always: [Always]
  ilskit_plugins.acceptance.annealing: [Annealing]
  ilskit_plugins.acceptance.better: [Better]
  ilskit_plugins.acceptance.late: [Late]
  ilskit_plugins.acceptance.record_to_record: [RecordToRecord]
  ilskit_plugins.acceptance.threshold: [Threshold]
  ilskit_plugins.auto.fair_share: [FairShare]
  ilskit_plugins.auto.ladder: [Ladder]
  ilskit_plugins.auto.levels: [Levels]
  ilskit_plugins.auto.rate: [Rate]
  ilskit_plugins.auto.thermostat: [Thermostat]
  ilskit_plugins.bls_rle.learning_list: [LearningList]
  ilskit_plugins.bls_rle.perturbation: [Bls]
  ilskit_plugins.bls_rle.reward: [DistanceQuality]
  ilskit_plugins.graphs.graph: [Graph]
  ilskit_plugins.graphs.problem: [GraphProblem, load_graph]
  ilskit_plugins.kplex.problem: [KPlex]
  ilskit_plugins.maxcut.problem: [MaxCut]
  ilskit_plugins.models.kinds: [Assignment, Binary, Permutation]
  ilskit_plugins.qap.instance: [Matrices]
  ilskit_plugins.qap.problem: [Qap]
  ilskit_plugins.selection.adaptive_pursuit: [AdaptivePursuit]
  ilskit_plugins.selection.all_actions: [AllActions]
  ilskit_plugins.selection.alns_roulette: [AlnsRoulette]
  ilskit_plugins.selection.discounted_ucb: [DiscountedUcb]
  ilskit_plugins.selection.epsilon_greedy: [EpsilonGreedy]
  ilskit_plugins.selection.linucb: [LinUcb]
  ilskit_plugins.selection.q_learning: [QLearning]
  ilskit_plugins.selection.softmax: [Softmax]
  ilskit_plugins.selection.thompson: [Thompson]
  ilskit_plugins.selection.ucb: [Ucb]
  ilskit_plugins.selection.uniform: [Uniform]
  ilskit_plugins.styles.perturbation: [Styles]
  ilskit_plugins.styles.rewards: [Improvement, Peak]
params:
  AdaptivePursuit:
    alpha: {help: The rate at which values adapt, min: 0, max: 1, tune: [0.01, 0.9]}
    beta: {help: The rate at which probabilities do, min: 0, max: 1, tune: [0.01, 0.9]}
    exploration: {help: 'The least probability of an arm, times the arms', min: 0, max: 1, tune: [0.02, 0.8]}
  AlnsRoulette:
    reaction: {help: The weight of the latest segment, min: 0, max: 1, tune: [0.01, 0.9]}
    segment: {help: Iterations between updates, min: 1, max: 1000000000, tune: [1, 200]}
  Annealing:
    start: {help: The first temperature, min: 1.0e-09, max: 1000000000.0, tune: [0.02, 2]}
    end: {help: The last temperature, min: 1.0e-09, max: 1000000000.0, tune: [0.001, 0.2]}
    period: {help: 'Iterations from start to end; 0 cools once, over the run''s budget', min: 0, max: 1000000000, tune: [100, 100000]}
  Better:
    ties: {help: False demands a strict improvement}
  Bls:
    length: {help: Values of l, min: 1, max: 1000000}
    directed_probability: {help: Values of e, min: 0, max: 1}
    min_quality: {help: Values of b, min: 0, max: 1}
  DiscountedUcb:
    c: {help: Weight of exploration, min: 0, max: 1000000000000.0, tune: [0.01, 2]}
    discount: {help: 1 forgets nothing, min: 0.01, max: 1, tune: [0.9, 1]}
  DistanceQuality:
    distance_weight: {help: The paper's delta 1, min: 0, max: 1000000000000.0, tune: [0, 5]}
    quality_weight: {help: The paper's delta 2, min: 0, max: 1000000000000.0, tune: [0, 5]}
    as_printed: {help: 'Use (1 + gap)^2, which is what the paper''s formula says'}
  EpsilonGreedy:
    epsilon: {help: Probability of a random arm, min: 0, max: 1, tune: [0, 1]}
  FairShare:
    sharpness: {help: Higher is greedier, min: 0, max: 100, tune: [1, 10]}
    forgetting: {help: An iteration weighs (cost so far) ^ forgetting, min: 0, max: 8, tune: [0, 2]}
    patience: {help: Tries without a new best that make an arm 4 times dearer, min: 1, max: 1000000000, tune: [20, 2000]}
    exploration: {help: Probability of choosing by 1 / mean cost alone, min: 0, max: 1, tune: [0, 0.5]}
  GraphProblem:
    format: {help: Of the graph file, choices: [auto, dimacs, edges, matrix, mtx, metis, gset, pajek, gml, graphml, adjlist, dl, gexf, json, sif]}
    encoding: {help: 'Of the file, such as windows-1251 or shift-jis'}
    delimiter: {help: 'Between the columns: one character, tab or space'}
    header: {help: Whether an edge list's first row is a header, choices: [auto, 'yes', 'no']}
    columns: {help: 'An edge list''s SOURCE,TARGET[,WEIGHT], by name or number'}
    comments: {help: 'Whether #word and %word start comments', choices: [auto, 'yes', 'no']}
    min_weight: {help: 'A number: only the edges that weigh this or more are kept'}
  Improvement:
    new_best: {help: For a new best, min: 0, max: 1000000000000.0, tune: [0, 30]}
    better: {help: For beating the previous solution, min: 0, max: 1000000000000.0, tune: [0, 10]}
    unseen: {help: For any other new local optimum, min: 0, max: 1000000000000.0, tune: [0, 5]}
  KPlex:
    k: {help: 1 asks for a maximum clique, min: 1, search_only: true}
    include: {help: A vertex that the k-plex must have; repeat it for more, search_only: true}
    overlap: {help: 'With --solutions, the share of the smaller one''s members that two may have in common', min: 0, max: 1, search_only: true}
    prove: {help: Whether the exact search runs; auto weighs its chances, choices: [auto, always, never], search_only: true}
  Ladder:
    max_share: {help: A ladder ends at a rung that takes this share of the budget, min: 0, max: 1}
  Late:
    length: {help: How far back to compare, min: 1, max: 10000000, tune: [5, 5000]}
  Learner:
    window: {help: An arm's value is the mean of this many latest rewards; 0 for all, min: 0, max: 10000}
  LearningList:
    size: {help: Active actions (the paper's kappa), min: 1, max: 10000, tune: [2, 20]}
    keep: {help: Best-ranked actions that may become active (n), min: 1, max: 1000000000}
    passes: {help: Prelearning passes over all actions (alpha), min: 0, max: 1000000000, tune: [0, 100]}
    period: {help: Iterations between replacements (epsilon), min: 1, max: 1000000000, tune: [100, 20000]}
    window: {help: Latest rewards in an action's value; 0 for all, min: 0, max: 10000}
    temperature: {help: Of the Softmax that weighs the replacements, min: 1.0e-09}
  Levels:
    use: {help: The moves to use; * stands for all}
  LinUcb:
    alpha: {help: Weight of exploration, min: 0, max: 1000000000000.0, tune: [0.01, 2]}
  Peak:
    scale: {help: In units of the objective, min: 1.0e-12, tune: [0.2, 5]}
  QLearning:
    alpha: {help: The learning rate, min: 0, max: 1, tune: [0.01, 0.5]}
    gamma: {help: The discount of later rewards, min: 0, max: 0.999, tune: [0, 0.95]}
    epsilon: {help: Probability of a random arm, min: 0, max: 1, tune: [0, 0.5]}
  Rate:
    new_best: {help: For a new best of the usual size, min: 0, max: 1000000000000.0, tune: [1, 60]}
    sideways: {help: The share left if the objective did not change, min: 0, max: 1, tune: [0, 1]}
  RecordToRecord:
    start: {help: The first deviation, min: 0, max: 1000000000.0, tune: [0.05, 5]}
    end: {help: The last deviation, min: 0, max: 1000000000.0, tune: [0, 1]}
  Softmax:
    temperature: {help: Higher is more uniform (the paper's tau), min: 1.0e-09, tune: [0.005, 1]}
    normalize: {help: 'False sets spread to 1, as the paper prints it'}
    try_each: {help: Try every arm once first; otherwise values start at 1}
  Styles:
    styles: {help: Such as '4 x restart + drop 500 0.5'}
  Thermostat:
    temperature: {help: 'At the start, in those units', min: 0, max: 1000000000.0, tune: [0.1, 10]}
    warm_up: {help: Iterations after a new best until the full temperature, min: 1, max: 1000000000, tune: [1, 500]}
    mobility: {help: It heats until this share of the losses is accepted, min: 0, max: 1, tune: [0, 0.2]}
    patience: {help: The share of the budget after which it returns to the best, min: 0, max: 1, tune: [0.01, 1]}
  Thompson:
    noise: {help: The deviation of one reward, min: 0, max: 1000000000000.0, tune: [0.02, 1]}
  Threshold:
    start: {help: The first threshold, min: 0, max: 1000000000.0, tune: [0.02, 2]}
    end: {help: The last threshold, min: 0, max: 1000000000.0, tune: [0, 0.5]}
  Ucb:
    c: {help: Weight of exploration, min: 0, tune: [0.01, 2]}
