"""The numbers that steer `auto`. They change how soon an answer comes, never what it is."""

from typing import ClassVar

MILLISECOND = 1_000_000
"""In units of work: rough nanoseconds of compiled code, counted so that a seed repeats a run."""


class Tuning:
    # Scheduling
    least_glance, most_glance = MILLISECOND // 25, MILLISECOND  # the search that every pair gets first
    glance_step = 1.3  # by which it grows or shrinks when it has failed
    sweep_allowance = 16 * MILLISECOND  # as the next, in the first sweep over the pairs
    first_allowance = 40 * MILLISECOND  # for one pair, over all tactics
    patience = 1  # pairs that may outlast the allowance before it grows
    most_patience = 3  # that successes can earn
    growth = 2  # of the allowance
    fade = 0.96  # share of a tactic's record that outlasts its next try
    bulk = 0.2  # a success counts as this power of the number of pairs that it decides
    search_fatigue = 3  # search and one stack seldom gain by long attempts; most others have 1
    prover_fatigue = 0.9  # it goes on where it stopped
    follow_ups = 3  # glances that may fail when a hard plan is tried for its class elsewhere in the stack
    attempt_work = MILLISECOND // 50  # what the Python around an attempt takes

    # What a first attempt of each tactic is allowed on a location of the usual size
    search_work = MILLISECOND
    one_stack_work = 1.2 * MILLISECOND
    shapes_work = 2.2 * MILLISECOND
    classes_work, knapsacks_work = 4.5 * MILLISECOND, 25 * MILLISECOND
    prover_work = 3 * MILLISECOND
    usual_shapes, usual_classes = 25, 50  # it grows with the shapes, the classes, or their square
    least_size = 0.1  # share that it has whatever their number
    weighing_work = 50 * MILLISECOND  # the most for subset sums, which cannot be cancelled
    weighing_round = first_allowance * growth**2  # they are tried once, when this has found no plan
    solver_seconds = 0.1  # in CP-SAT's deterministic time, as is the next
    solver_start_seconds = 0.01  # to build a model, whatever comes of it
    solver_second = 2000 * MILLISECOND
    interpreter_slowdown = 100  # of an uncompiled kernel, which makes CP-SAT as much cheaper beside it

    # Local search. A container where it cannot be costs 1. Each attempt draws a temperature and a gram cost.
    temperatures = (0.001, 0.002, 0.004, 0.01, 0.025)  # the usual worsening that is accepted
    gram_costs = (5e-8, 1e-7, 2e-7)  # 0.05 to 0.2 for a tonne too much
    overweight_cost = 0.002  # for any excess, so that the last gram matters
    overheight_cost = 0.3
    millimetre_cost = 0.0004  # a high cube too many costs about 0.12 more
    frame_cost = 2.4  # for each half cell that is hollow or that overflows
    clash_cost = 0.08  # for each of the 20's and 40's that are out of order, which come by the dozen
    lane_overflow = 3  # containers that a lane can hold beyond the tiers
    target_urge = 3.0  # of the stack with the pair in question; others start from 1
    urge_trades, urge_rise, urge_fade = 128, 2.0, 0.975  # so often, a lasting cost's urge rises and all fade
    trim_percent = 90  # of the swaps from an overweight stack, those that get a second one chosen to fit
    idle_odds = 9  # one trade in so many starts from any stack, faulty or not
    # How often a stack gives nothing, a 20', a 40' or a pair of 20's (rows) for each of those (columns)
    trades = ((0, 4, 2, 2), (4, 30, 2, 1), (2, 2, 14, 5), (2, 1, 5, 2))

    # Branching
    spread_sacrifice = 0.9  # share of its gain that a filling gives up so as to repeat no container
    first_nodes, leaf_nodes = 50, 4  # a tree starts again after so many; a leaf counts as so many more
    search_percent = 50  # of the work on blends, spent on mending their leading fillings
    least_search = MILLISECOND // 5  # less than that is saved up
    leaf_search = 2 * MILLISECOND  # where nothing is left to split
    sorts, weight_sorts = 40, 8  # the most sorts that quotas tell apart by each trait, and by weight

    # A split's merit: for each side that is refuted, `closing_merit` and one over the nodes that it took
    closing_merit = 0.22
    merit_fade = 0.85  # share that outlasts its next try
    promise_tries = 0.5  # an untried split's promise counts as so many tries
    split_noise = 0.05  # so that a second attempt takes another way
    balance_bonus = 0.3  # times the smaller side's share
    target_bonus = 0.05  # for a position in the stack of the pair in question
    position_promise = 0.27
    detail_penalty = 0.05  # for each step from filled to depth to shape, and for a 40' position
    level_penalty = 0.01  # for each tier above the floor: low splits decide more
    zone_promise: ClassVar = {
        "part": 0.3,
        "level and part": 0.26,
        "level and length": 0.34,
        "stack": 0.3,
        "stack and length": 0.34,
        "stack and part": 0.3,
    }
    sort_promise: ClassVar = {"any": -0.03, "depth": 0.06, "height": 0.02, "shape": -0.09, "weight": 0.0}
    gap_promise = 0.3  # times a gap's share of the range of weights

    # The prover
    alike_containers = 3  # with so many to a class on average, `knapsacks` takes its place
    prover_wait = 30 * MILLISECOND  # it is built once an attempt has been allowed so much
    trellis_edges = 30_000  # for each stack; it leaves larger locations to the other tactics
    wide_gap = 0.35  # of the range of weights: the containers below such a gap are tallied
    tallied_steps, step_work = 1000, 1000  # a stack with more steps has no tallies; the work to list one
    fussy_groups = 3  # the most groups of classes that few slots accept, for quotas
    # The tolls that bound a knapsack, as factors of the one that last did best
    toll_spread = (0, 0.55, 0.85, 0.96, 0.99, 0.9975, 1, 1.0025, 1.01, 1.04, 1.18, 1.8)
    toll_refinements = 3  # before a thorough search
    quick_knapsack = MILLISECOND // 10, MILLISECOND // 50  # its work without a filling in hand, and with one
    thorough_knapsack = 5 * MILLISECOND, MILLISECOND // 2
    knapsack_content = 0.2  # share of the possible gain that a quick search may miss
    knapsack_blur = 0.4  # share of a blend's distance that the bounds of all stacks may be too high
    proof_hope = 1.5  # a proof is tried when the stacks' last gains are within so many distances
    stack_stress = 8.0  # what a stack's row counts beside a class's
    near_enough = 2e-4  # the distance at which a blend counts as found
    node_work = MILLISECOND // 4  # what the Python around a blend takes
    dive_percent, dive_search = 30, MILLISECOND // 2  # of the work on branching; for search at each stack
    sift_share, sift_credit = 0.5, 2 * MILLISECOND  # of a refutation's work; and more for each success
    frame_promise, forty_promise = 0.4, 0.5  # of an untried split on a 20' position, and on a 40' one
    cargo_promise, weight_promise, group_promise = 0.2, 0.1, 0.3  # the second for an unusual weight
    across_promise = 0.4  # of a split across all stacks
    fork_fade = 0.9  # share of a split's record that outlasts its next side
    leaning = 0.3  # from this fraction on, the side with more is tried first
    most_quotas, kept_trees = 24, 32  # in one branch; that wait to be taken up again

    # Memory
    pool_plans, pool_bytes = 2000, 32 * 2**20  # plans that were hard to find
    mending_share = 8  # a pooled plan is mended with 1/8 of what it took to find, up to a millisecond
    idle_plans = 50  # added to the pool in one idle call
    kept_prices = 8  # sets that refuted something, tried again after each choice
    stack_states, diagram_edges = 1500, 40_000  # beyond these a diagram forgets heights, then the order
    twenty_rounds, forty_rounds = 2, 16  # the most that a diagram spends on counting the cargo of one rank
    height_totals = 500  # beyond this, rounding a room down to a reachable total costs more than it merges
