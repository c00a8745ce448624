"""What holds for every chapter's notebook."""

import re

import chapters
import pytest

pytestmark = pytest.mark.parametrize("name", chapters.NAMES)


def test_the_code_in_the_solutions_prints_what_is_shown(name):
    solutions = chapters.solutions(name)
    assert len(solutions) >= 5
    for code, shown in solutions:
        assert chapters.run(code, dict(chapters.variables(name))) == shown, code


def test_every_exercise_has_a_folded_solution(name):
    text = chapters.prose(name)
    exercises = re.findall(r"\{exercise\}.*\n:label: (\S+)", text)
    assert len(exercises) >= 5
    assert exercises == re.findall(r"\{solution\} (\S+)\n:class: dropdown", text)


def test_notebooks_are_stored_without_outputs(name):
    assert not any(cell.outputs for cell in chapters.cells(name, "code"))
