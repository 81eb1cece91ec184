"""The loops that make decision-diagram nodes.

A table row is (level, low, high, next in its hash chain); row 0 is the terminal. An edge is twice a row, plus one
if complemented, so edges 0 and 1 are FALSE and TRUE, or the empty family and the family of the empty set. A low
edge of a BDD is never complemented: an edge is odd exactly when its function is true with nothing failed.

The two building loops pause when their steps or rows run out, and resume from `state` and `stack`.
"""

from offshore_risk_gui.methods.logic.kernels import Ints, helper, kernel

ROWS, POSITION, DEPTH, LEFT, RIGHT = range(5)
"""The fields of `state`: rows in use, the task in hand, the stack in use, and the pending operands (or IDLE)."""
IDLE = -1
TERMINAL_LEVEL = 2**31 - 1
FRAME = 4
"""A stack frame holds two operands, their top level, and the low result once it is known."""
_AWAITS_LOW, _AWAITS_FIRST_FILTER = -1, -2


@helper
def _hash(a: int, b: int, c: int) -> int:
    return (a * 10_619_863_021 + b * 6_564_120_427 + c * 3_367_900_313) >> 17


@helper
def _edge(rows: Ints, buckets: Ints, count: int, level: int, low: int, high: int) -> int:
    """The edge to the row (level, low, high), which is written as row `count` if it is new."""
    bucket = _hash(low, high, level) & (len(buckets) - 1)
    # Nothing points to the newest row yet, so a parent of it needs no search.
    if max(low, high) >> 1 != count - 1:
        row = buckets[bucket]
        while row:
            if rows[4 * row + 1] == low and rows[4 * row + 2] == high and rows[4 * row] == level:
                return 2 * row
            row = rows[4 * row + 3]
    rows[4 * count], rows[4 * count + 1], rows[4 * count + 2] = level, low, high
    rows[4 * count + 3] = buckets[bucket]
    buckets[bucket] = count
    return 2 * count


@helper
def _cache_slot(cache: Ints, f: int, g: int) -> int:
    return _hash(f, g, 0) & (len(cache) - 4)


@kernel
def rehash(rows: Ints, buckets: Ints, count: int) -> None:
    """Chain the first `count` rows into empty buckets."""
    for row in range(1, count):
        bucket = _hash(rows[4 * row + 1], rows[4 * row + 2], rows[4 * row]) & (len(buckets) - 1)
        rows[4 * row + 3] = buckets[bucket]
        buckets[bucket] = row


@kernel
def conjoin(
    rows: Ints, buckets: Ints, cache: Ints, stack: Ints, state: Ints, steps: int, program: Ints, results: Ints
) -> int:
    """Set results[i] to the AND of program[2 i] and program[2 i + 1], which are signed indices of earlier results.

    Returns the steps left over.
    """
    count, position, depth = int(state[ROWS]), int(state[POSITION]), int(state[DEPTH])
    f, g = int(state[LEFT]), int(state[RIGHT])
    room = (len(rows) - len(stack)) >> 2
    while position < len(results) and steps > 0 and count < room:
        if f == IDLE:
            a, b = program[2 * position], program[2 * position + 1]
            f, g = results[a >> 1] ^ (a & 1), results[b >> 1] ^ (b & 1)
        if f > g:
            f, g = g, f
        if f == 1 or f == g:
            result = g
        elif f == 0 or f == g ^ 1:
            result = 0
        else:
            slot = _cache_slot(cache, f, g)
            if cache[slot] != f or cache[slot + 1] != g:
                steps -= 1
                f_level, g_level = rows[4 * (f >> 1)], rows[4 * (g >> 1)]
                level = min(f_level, g_level)
                stack[depth], stack[depth + 1], stack[depth + 2], stack[depth + 3] = f, g, level, _AWAITS_LOW
                depth += FRAME
                if f_level == level:
                    f = rows[4 * (f >> 1) + 1] ^ (f & 1)
                if g_level == level:
                    g = rows[4 * (g >> 1) + 1] ^ (g & 1)
                continue
            result = cache[slot + 2]
        while depth:
            f, g, level, low = stack[depth - 4], stack[depth - 3], stack[depth - 2], stack[depth - 1]
            if low == _AWAITS_LOW:
                stack[depth - 1] = result
                if rows[4 * (f >> 1)] == level:
                    f = rows[4 * (f >> 1) + 2] ^ (f & 1)
                if rows[4 * (g >> 1)] == level:
                    g = rows[4 * (g >> 1) + 2] ^ (g & 1)
                break
            if low != result:
                sign = low & 1
                result = _edge(rows, buckets, count, level, low ^ sign, result ^ sign) ^ sign
                count = max(count, (result >> 1) + 1)
            slot = _cache_slot(cache, f, g)
            cache[slot], cache[slot + 1], cache[slot + 2] = f, g, result
            depth -= FRAME
        else:
            results[position] = result
            position += 1
            f = IDLE
    state[ROWS], state[POSITION], state[DEPTH], state[LEFT], state[RIGHT] = count, position, depth, f, g
    return steps


@kernel
def minimise(
    rows: Ints,
    buckets: Ints,
    cache: Ints,
    stack: Ints,
    state: Ints,
    steps: int,
    nodes: Ints,
    monotone: Ints,
    edges: Ints,
    families: Ints,
) -> int:
    """Set families[e] to the zero-suppressed diagram of the minimal solutions of each BDD edge e in `edges`.

    minsol(x, low, high) = minsol(low) + x without(minsol(high), minsol(low)), where without(F, G) drops the
    sets of F that contain a set of G. At `monotone` levels it need only drop the sets of G itself.
    Returns the steps left over.
    """
    count, position, depth = int(state[ROWS]), int(state[POSITION]), int(state[DEPTH])
    f, g = int(state[LEFT]), int(state[RIGHT])
    room = (len(rows) - len(stack)) >> 2
    while position < len(edges) and steps > 0 and count < room:
        edge = edges[position]
        node = 3 * (edge >> 1)
        equal_only = monotone[nodes[node]]
        if f == IDLE:
            f, g = families[nodes[node + 2] ^ (edge & 1)], families[nodes[node + 1] ^ (edge & 1)]
        steps -= 1
        # In a family of minimal sets the empty set stands alone, as edge 1.
        if f > 1:
            while rows[2 * (g & -2)] < rows[2 * f]:
                g = rows[2 * g + 1]
        if f == 0 or f == g or (g == 1 and not equal_only):
            result = 0
        elif f == 1 or g <= 1:
            result = f
        else:
            slot = _cache_slot(cache, f, g)
            if cache[slot] != f or cache[slot + 1] != g:
                stack[depth], stack[depth + 1], stack[depth + 2], stack[depth + 3] = f, g, rows[2 * f], _AWAITS_LOW
                depth += FRAME
                f = rows[2 * f + 1]
                continue
            result = cache[slot + 2]
        while depth:
            f, g, level, low = stack[depth - 4], stack[depth - 3], stack[depth - 2], stack[depth - 1]
            if low == _AWAITS_LOW:
                stack[depth - 1] = result
                f = rows[2 * f + 2]
                if rows[2 * g] == level:
                    g = rows[2 * g + 2]
                    if not equal_only:
                        stack[depth - 2] = _AWAITS_FIRST_FILTER
                elif equal_only:
                    g = 0
                break
            if level == _AWAITS_FIRST_FILTER:
                stack[depth - 2] = rows[2 * f]
                f, g = result, rows[2 * g + 1]
                break
            result = _edge(rows, buckets, count, level, low, result) if result else low
            count = max(count, (result >> 1) + 1)
            slot = _cache_slot(cache, f, g)
            cache[slot], cache[slot + 1], cache[slot + 2] = f, g, result
            depth -= FRAME
        else:
            low = families[nodes[node + 1] ^ (edge & 1)]
            result = _edge(rows, buckets, count, nodes[node], low, result) if result else low
            count = max(count, (result >> 1) + 1)
            families[edge] = result
            position += 1
            f = IDLE
    state[ROWS], state[POSITION], state[DEPTH], state[LEFT], state[RIGHT] = count, position, depth, f, g
    return steps


@kernel
def mark_edges(nodes: Ints, sources: Ints, first: int, marks: Ints) -> None:
    """Mark every edge under the marked edges of a diagram, modules included."""
    for edge in range(len(marks) - 1, 2 * first - 1, -1):
        if marks[edge]:
            node = 3 * (edge >> 1)
            marks[sources[nodes[node]]] = 1
            marks[nodes[node + 1] ^ (edge & 1)] = 1
            marks[nodes[node + 2] ^ (edge & 1)] = 1


@kernel
def compact(rows: Ints, moved: Ints, first: int, first_level: int) -> int:
    """Pack the rows under those marked in `moved` to the front as (level, low, high), numbered from `first`.

    Leaves each kept row's new edge in `moved`, and returns how many were kept.
    """
    for row in range(len(moved) - 1, 0, -1):
        if moved[row]:
            moved[rows[4 * row + 1] >> 1] = 1
            moved[rows[4 * row + 2] >> 1] = 1
    moved[0] = 0
    kept = 0
    for row in range(1, len(moved)):
        if moved[row]:
            level, low, high = rows[4 * row], rows[4 * row + 1], rows[4 * row + 2]
            rows[3 * kept] = level + first_level
            rows[3 * kept + 1] = moved[low >> 1] | (low & 1)
            rows[3 * kept + 2] = moved[high >> 1] | (high & 1)
            moved[row] = 2 * (first + kept)
            kept += 1
    return kept
