"""A CNF formula in DIMACS form, as the instance that the reduction of §6.2 makes of it."""

from ..model.errors import InputError, TooLarge
from ..model.instance import Instance
from ..model.tables import require_size
from ..phases.hardness import formula_instance
from .reading import Note, Options
from .text import numbered_lines, whole_number


def read_dimacs(text: str, options: Options, note: Note) -> Instance:
    try:
        return formula_instance(_clauses(text))
    except TooLarge as error:
        raise TooLarge(f"The formula makes too large an instance: at least {error}") from None


def _clauses(text: str) -> list[list[int]]:
    lines = [(number, line) for number, line in numbered_lines(text) if line[0] not in "cC"]
    top, problem = lines[0] if lines else (1, "")
    words = problem.lower().split()
    if len(words) != 4 or words[:2] != ["p", "cnf"]:
        raise InputError(f"Line {top}: expected 'p cnf VARIABLES CLAUSES', found {problem!r:.40}.")
    variables, announced = (whole_number(word, top, "a whole number") for word in words[2:])
    require_size(announced, announced)  # each clause makes an agent and an item
    require_size(2 * variables, 1)
    clauses: list[list[int]] = [[]]
    used: set[int] = set()
    literals = 0
    for number, line in lines[1:]:
        if line.startswith("%"):  # SATLIB's end mark
            break
        literals += len(line.split())
        require_size(2 * len(used) + len(clauses) - 1, literals)
        for word in line.split():
            variable = whole_number(word.removeprefix("-"), number, "a literal")
            if variable > variables:
                raise InputError(
                    f"Line {number} uses variable {variable}, but line {top} announces {variables}."
                )
            if variable:
                clauses[-1].append(int(word))
                used.add(variable)
            else:
                clauses.append([])
    if not clauses[-1]:  # the last clause may lack its 0
        clauses.pop()
    if len(clauses) != announced:
        raise InputError(f"Line {top} announces {announced} clauses, but the file holds {len(clauses)}.")
    require_size(2 * len(used), len(used))
    return clauses
