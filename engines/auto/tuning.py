"""The numbers that steer `auto`. They change how soon an answer comes, never what it is."""

MILLISECOND = 1_000_000
"""In units of work: rough nanoseconds of compiled code, counted so that a seed repeats a run."""


class Tuning:
    # Scheduling
    glance = MILLISECOND // 30  # search that every pair gets first, and that settles most
    glance_count = 10 * MILLISECOND  # the count of shapes that follows a failed glance
    first_allowance = 10 * MILLISECOND  # for one pair, over all tactics
    growth = 3  # of the allowance, when patience runs out
    patience = 3  # pairs that may outlast the allowance before it grows; more if many are open
    most_patience = 12  # that successes can earn
    fade = 0.9  # share of a tactic's or a split's record that outlasts its next try
    fair_chance = 3  # an attempt's work, in multiples of what the tactic's successes have taken
    failure_weight = 3  # how much more a failure on this very pair counts than the tactic's record

    # What a success of each tactic is expected to take, before experience says otherwise
    search_work = MILLISECOND // 10
    shapes_work = MILLISECOND // 3
    classes_work = MILLISECOND  # this and the next grow with the number of classes
    knapsacks_work = 2 * MILLISECOND
    classes_per_step = 15  # so many classes add that work once more
    quota_factor = 2  # branching on quotas too costs so many times as much
    solver_seconds = 0.1  # in CP-SAT's deterministic time, as is the next
    solver_start_seconds = 0.01  # to build a model, whatever comes of it
    solver_second = 2000 * MILLISECOND
    interpreter_slowdown = 100  # of an uncompiled kernel, which makes CP-SAT as much cheaper beside it
    work_per_leaf_step = 3000  # branching lets search try one move for so much of its work

    # Local search. A misplaced container costs 1. No one setting suits all, so each attempt draws its own.
    temperatures = tuple(0.08 + 0.002 * step for step in range(100))  # the usual worsening that is accepted
    gram_costs = tuple(2.5e-8 * 2**step for step in range(7))  # 0.025 to 1.6 for a tonne too much
    overweight_cost = 0.1  # for any excess, so that the last gram matters
    overheight_cost = 0.25
    millimetre_cost = 0.0004  # a high cube too many costs about 0.12

    # Scores of the splits of a blend, on top of a split's merit of 0 to 4
    split_noise = 0.1  # so that a second attempt takes another way
    untried_merit = 0.3
    balance_bonus = 0.3  # times the smaller side's share
    detail_penalty = 0.1  # for each step from filled to depth to shape, and for a 40' position
    tier_penalty = 0.02  # for each tier above the floor: low splits decide more
    shape_sorts, weight_sorts = 24, 8  # the most sorts of container that quotas count

    # Memory
    pool_plans, pool_bytes = 2000, 32 * 2**20  # plans that were hard to find
    mending_share = 8  # a pooled plan is mended with 1/8 of what it took to find, up to a millisecond
    idle_plans = 50  # added to the pool in one idle call
    kept_prices = 8  # sets that refuted something, tried again after each choice
    layer_edges = 3000  # beyond this a diagram forgets heights, then the orders
    height_totals = 500  # beyond this, rounding a room down to a reachable total costs more than it merges
