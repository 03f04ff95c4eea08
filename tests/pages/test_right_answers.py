"""A right answer passes however it is written. Each is run as the page would run it."""

import textwrap

import pytest

from fdc_book._site.cells import run_cell

ABOVE = ["import math, random\nfrom fdc import plain\nfrom fdc.problems.turbine import TURBINE"]

DE = """
def answer(fitness, lower, upper, rng):
    d = len(lower)
    X = [lower + rng.random(d) * (upper - lower) for _ in range(30)]
    {start}
    for t in range(200):
        {generation}
        for i in range(30):
            a, b, c = rng.permutation([k for k in range(30) if k != i])[:3]
            z, forced = X[i].copy(), rng.integers(d)
            for j in range(d):
                if rng.random() < 0.9 or j == forced:
                    z[j] = min(max(X[a][j] + 0.7 * (X[b][j] - X[c][j]), lower[j]), upper[j])
            {select}
        {end}
    return list(min(X, key=fitness))
"""
STORED = "F = [fitness(x) for x in X]"


def de(select, start="", generation="", end=""):
    return DE.format(start=start, generation=generation, select=select, end=end)


RIGHT = {
    "penalty.three_sites": ["(180, 267, 53)", "np.array([180.0, 267.0, 53.0])"],
    "penalty.fitness_function": [
        """
        def answer(f, g, h, rho):
            V = 0
            for value in g:
                V += max(0, value)
            for value in h:
                V += abs(value) if abs(value) > 1e-4 else 0
            return f + rho * V
        """,
        "lambda f, g, h, rho: f + rho * (g @ (g > 0) + abs(h) @ (abs(h) > 0.0001))",
        "lambda f, g, h, p: f + p * np.r_[g.clip(0), np.where(abs(h) > 1e-4, abs(h), 0)].sum()",
    ],
    "penalty.route": [
        "lambda rho: (rho / (rho - 10), 10 / (10 - rho) - 1)",
        "lambda rho: np.linalg.solve((2 - rho / 5) * np.eye(2), [-rho / 5, rho / 5])",
        "lambda rho: [-rho / (10 - rho), rho / (10 - rho)] if rho <= 5 else None",
    ],
    "evolution.one_trial": ["(6, 5 / 2, 42.25)"],
    "evolution.pools": ["0.51", "41 / 80", "'51%'"],
    "evolution.classic_de": [
        de("if fitness(z) <= fitness(X[i]): X[i] = z"),
        de("if fitness(X[i]) >= fitness(z): X[i] = z"),
        de("if fitness(z) <= F[i]: X[i], F[i] = z, fitness(z)", start=STORED),
        de("if fitness(z) < F[i]: X[i] = z", generation=STORED),
        de("new[i] = min(z, X[i], key=fitness)", generation="new = list(X)", end="X = new"),
        de(
            "Z.append(z)",
            generation="Z = []",
            end="X = [min(pair, key=fitness) for pair in zip(Z, X)]",
        ),
    ],
    "evolution.agde": [
        """
        def answer(problem, n, generations, stream):
            population, p_low = plain.first_population(problem, n, stream), 1 / 2
            X, F, C = population
            for t in range(generations):
                rates, won = [], []
                for i, target in enumerate(X):
                    rates.append(plain.crossover_rate(p_low, stream))
                    head, tail, base = X[plain.draw_vectors(F, stream)]
                    s = stream.between(0.1, 1)
                    z = plain.crossover(target, s * head - s * tail + base, rates[-1], stream)
                    z = plain.repair(z, problem, stream)
                    won.append(plain.select(problem, z, i, population))
                p_low = plain.adapt(p_low, t + 1, np.array(rates), np.array(won))
            return X.tolist()
        """
    ],
    "family.three_mutants": ["[np.array([4.5, 2]), (8.5, 5), [17 / 2, 15 / 2]]"],
    "constraints.trap_prices": ["(25 / 2, 19 / 2)"],
    "constraints.duels": ["dict(epsilon=(3, 0), rules=1, penalty={1, 3})"],
    "constraints.learn_price": ["[2 - 2**-k for k in range(3)]"],
    "constraints.repair_step": [
        """
        def answer(z):
            x, y = z
            g = (25 - (x - 1) ** 2 - (y - 4) ** 2) / 10
            if g <= 0:
                return x, y
            dx, dy = -(x - 1) / 5, -(y - 4) / 5
            return [x - g * dx / math.hypot(dx, dy) ** 2, y - g * dy / (dx**2 + dy**2)]
        """,
        """
        def answer(z):
            out = z - [1, 4]
            z += max(25 - out @ out, 0) / (2 * out @ out) * out
            return z
        """,
    ],
    "constraint_matrix.three_rows": ["np.maximum([(0.9, 1), (-3.6, 2), (0, 0)], 0)"],
    "constraint_matrix.twin": ["(-1.0, 0)"],
    "constraint_matrix.column_shares": [
        "lambda C: np.count_nonzero(C, axis=0) / len(C)",
        "lambda C: [sum(v > 0 for v in column) / len(column) for column in C.T]",
    ],
    "distances.one_member": ["[10, 1.35]", "[10, 1.345]"],
    "distances.euclidean": [
        "lambda A, b: np.einsum('ij,ij->i', A - A[b], A - A[b]) ** 0.5",
        "lambda A, b: [math.dist(row, A[b]) for row in A]",
    ],
    "distances.units": ["2", "2.00"],
    "scores.four_members": ["[1, 1.393, 2.037, 1.745]", "[1, 1.39, 2.04, 1.75]"],
    "scores.fdc_score": [
        """
        def answer(X, F, C):
            b, S = np.argmin(F), []
            D_x, D_c = ([math.dist(row, A[b]) for row in A] for A in (X, C))
            for i in range(len(F)):
                S.append(1 - (F[i] - min(F)) / (max(F) - min(F)) + D_x[i] / max(D_x))
                if sum(C[i]) > 1e-4 and max(D_c) > 0:
                    S[-1] += D_c[i] / max(D_c)
            return S
        """,
        """
        def answer(X, F, C):
            D_x, D_c = (plain.distances(A, F.argmin()) for A in (X, C))
            normC = np.nan_to_num(D_c / D_c.max())
            normC[C.sum(1) <= 1e-4] = 0
            return (F.max() - F) / np.ptp(F) + D_x / D_x.max() + normC
        """,
        """
        def answer(X, F, C):
            raw = -F, *(np.linalg.norm(A - A[F.argmin()], axis=1) for A in (X, C))
            normF, normD, normC = ((v - v.min()) / (np.ptp(v) + 1e-12) for v in raw)
            return normF + normD + normC * (C.sum(axis=1) > 1e-4)
        """,
    ],
    "scores.refund": ["np.ones(4)"],
    "dynamic.two_guides": ["(np.int64(2), 0)"],
    "dynamic.guided_next": [
        "lambda now: now.C.sum(axis=1) > 0",
        "lambda now: [max(row) > 0 for row in now.C]",
        "lambda now: ~now.feasible",
    ],
    "cases.fdc_scores": [
        """
        def answer(X, F, C, b):
            C_b = np.sqrt(((C - C[b]) ** 2).sum(1))
            normC = np.divide(C_b, C_b.max(), out=0 * C_b, where=C.sum(1) * C_b > 0)
            normD = np.array([math.dist(x, X[b]) for x in X])
            normF = np.interp(F, [F.min(), F.max()], [1, 0])
            return normF + normD / max(normD) + np.where(C.sum(1) > 1e-4, normC, 0)
        """
    ],
    "cases.fdc_vectors": [
        """
        def answer(X, F, C, stream):
            base = plain.draw_vectors(F, stream)[2]
            head = stream.choice(sorted(range(len(F)), key=lambda i: F[i])[:3])
            S = plain.scores(X, F, C, "fdc", head)
            tail = np.searchsorted(S.cumsum() / S.sum(), stream.uniform())
            return np.array([head, tail, base])
        """
    ],
    "statistics.bootstrap": [
        """
        def answer(a, b, rng):
            gaps = sorted(rng.binomial(len(a), a.mean(), 2000) / len(a) * 100
                          - rng.binomial(len(b), b.mean(), 2000) / len(b) * 100)
            return gaps[50], gaps[1949]
        """
    ],
    "statistics.mean_ranks": [
        "lambda E: np.mean([[sum(r < e) + (sum(r == e) + 1) / 2 for e in r] for r in E], 0)"
    ],
    "constraint_term.judge": [
        """
        def answer(low, high, margin):
            if max(abs(low), abs(high)) <= margin:
                return "small"
            return "matters" if max(low, -high) >= margin else "unknown"
        """
    ],
    "results.success_rate": [
        "lambda r, tol: 100 * len(r[r['best_feasible'] <= r['best_known'] + tol]) / len(r)"
    ],
    "comparison.first_without": [
        "lambda ranks, k: int(np.argmin(ranks.sum(axis=0) - ranks[k]))",
        "lambda ranks, k: np.argsort(ranks[np.arange(len(ranks)) != k].mean(0))[0]",
    ],
    "comparison.effect_size": [
        "lambda a, b: sum((x < y) + (x == y) / 2 for x in a for y in b) / len(a) / len(b)"
    ],
    "causes.alignment": [
        """
        def answer(steps):
            n, total = len(steps), sum(step / math.hypot(*step) for step in steps)
            return (total @ total - n) / (n * (n - 1))
        """
    ],
    "causes.near_misses": [
        "lambda r: 100 * (abs(r.best_feasible - r.best_known) < 1e-3)[~r.solved].mean()"
    ],
    "own_problem.scaled_equality": [
        "lambda x: np.log(x.prod() / 2e-5)",
        "lambda x: 20 - 1e6 * x[0] * x[1]",
    ],
    "compiled.fill_totals": [
        """
        def answer(C, out):
            n, m = C.shape
            for k in range(m):
                for i in range(n):
                    out[i] = C[i, k] + (out[i] if k else 0)
        """
    ],
}


@pytest.mark.parametrize(
    ("name", "code"),
    [
        pytest.param(name, code, id=f"{name}-{k}")
        for name, ways in RIGHT.items()
        for k, code in enumerate(ways)
    ],
)
def test_a_right_answer_passes(name, code):
    code = textwrap.dedent(code) if "def answer" in code else f"answer = {code}"
    outcome = run_cell(f"{code}\ncheck({name!r}, answer)", ABOVE)
    assert outcome["error"] is None
    assert [verdict["text"] for verdict in outcome["verdicts"]] == ["✓ Right."]
