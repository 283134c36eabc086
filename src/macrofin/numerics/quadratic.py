"""Small positive definite systems and quadratic programmes, for use inside kernels."""

from typing import Any

import numpy as np

from macrofin.numerics.jit import kernel


@kernel
def cholesky(matrix: np.ndarray, size: int) -> None:
    """Overwrite the lower triangle of the leading size × size block A with the L for which LL′ = A.

    L_ij = (A_ij − Σ_{k<j} L_ik L_jk)/L_jj and L_ii = √(A_ii − Σ_{k<i} L²_ik).
    """
    for i in range(size):
        for j in range(i + 1):
            value = matrix[i, j]
            for k in range(j):
                value -= matrix[i, k] * matrix[j, k]
            if i == j:  # the floor keeps a singular matrix solvable
                matrix[i, j] = np.sqrt(max(value, 1e-14 * abs(matrix[i, i])))
            else:
                matrix[i, j] = value / matrix[j, j]


@kernel
def solve_lower(factor: np.ndarray, vector: np.ndarray, size: int) -> None:
    """vector ← L⁻¹ vector, by forward substitution: x_i = (b_i − Σ_{k<i} L_ik x_k)/L_ii."""
    for i in range(size):
        for k in range(i):
            vector[i] -= factor[i, k] * vector[k]
        vector[i] /= factor[i, i]


@kernel
def solve_upper(factor: np.ndarray, vector: np.ndarray, size: int) -> None:
    """vector ← L′⁻¹ vector, by back substitution: x_i = (b_i − Σ_{k>i} L_ki x_k)/L_ii."""
    for i in range(size - 1, -1, -1):
        for k in range(i + 1, size):
            vector[i] -= factor[k, i] * vector[k]
        vector[i] /= factor[i, i]


@kernel
def dot(left: np.ndarray, right: np.ndarray) -> float:
    """Σ_i left_i right_i. On vectors this short a loop beats a call to BLAS."""
    total = 0.0
    for i in range(len(left)):
        total += left[i] * right[i]
    return total


@kernel
def constrained_steps(curvatures: np.ndarray, gradients: np.ndarray, rows: np.ndarray, slack: np.ndarray) -> np.ndarray:
    """For each problem, the d that maximises g′d − d′Hd/2 subject to rows @ d <= slack, where slack >= 0.

    A primal active-set method (Nocedal and Wright, 2006, chapter 16) from d = 0. With H = LL′ it works on L′d,
    so the task is to come as close as the constraints allow to the target L⁻¹g.
    """
    count, size = gradients.shape
    steps = np.zeros((count, size))
    active = np.zeros(size, np.int64)
    multipliers = np.zeros(size)
    gram = np.zeros((size, size))
    direction = np.zeros(size)
    for k in range(count):
        factor = curvatures[k].copy()
        target = gradients[k].copy()
        normals = rows.copy()
        step = steps[k]
        cholesky(factor, size)
        solve_lower(factor, target, size)
        for c in range(len(rows)):
            solve_lower(factor, normals[c], size)
        held: Any = np.int64(0)  # a literal 0 would compile each callee twice
        for _ in range(10 * len(rows)):
            for i in range(size):
                direction[i] = target[i] - step[i]
            free_length = np.sqrt(dot(direction, direction))
            # Project the direction onto the constraints that are held.
            for a in range(held):
                multipliers[a] = dot(normals[active[a]], direction)
                for b in range(a + 1):
                    gram[a, b] = dot(normals[active[a]], normals[active[b]])
            cholesky(gram, held)
            solve_lower(gram, multipliers, held)
            solve_upper(gram, multipliers, held)
            for a in range(held):
                for i in range(size):
                    direction[i] -= multipliers[a] * normals[active[a], i]
            # Go as far as the first constraint in the way, and hold that one too.
            reach = 1.0
            blocker = -1
            for c in range(len(rows)):
                approach = dot(normals[c], direction)
                if held < size and approach > 1e-10 * free_length * np.sqrt(dot(normals[c], normals[c])):
                    room = max(slack[k, c] - dot(normals[c], step), 0.0) / approach
                    if room < reach:
                        reach = room
                        blocker = c
            for i in range(size):
                step[i] += reach * direction[i]
            if blocker >= 0:
                active[held] = blocker
                held += 1
                continue
            # Nothing was in the way: let go of a constraint with a negative multiplier, or stop.
            weakest = 0
            for a in range(held):
                if multipliers[a] < multipliers[weakest]:
                    weakest = a
            if held == 0 or multipliers[weakest] >= 0:
                break
            held -= 1
            active[weakest] = active[held]
        solve_upper(factor, step, size)
    return steps
