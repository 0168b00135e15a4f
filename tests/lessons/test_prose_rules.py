"""The net that catches unconfirmed numbers has no holes of the obvious kinds."""

import pytest
from prose import Prose


@pytest.mark.parametrize("text", ["OPT is 36.", "Ann has ½ of it", "after Lemma 5 there are 2", "**3** left"])
def test_a_number_must_be_confirmed(text):
    assert len(Prose(text).unconfirmed()) == 1


def test_names_code_and_formulas_claim_nothing():
    text = "# 4. Trees\n1. See §2.5, Lemmas 2 and 3, D4, `alpha=1`, $2^j$ and [lesson 7](07-spider.ipynb)."
    assert Prose(text).unconfirmed() == []


def test_a_phrase_confirms_its_own_numbers_only():
    prose = Prose("OPT is\n36, and greedy gets 33.")
    prose.says("OPT is 36")
    assert ["33" in place for place in prose.unconfirmed()] == [True]


@pytest.mark.parametrize("phrase", ["OPT is 3", "6 and", "gets 33", "OPT is 35"])
def test_another_number_does_not_confirm(phrase):
    with pytest.raises(AssertionError):
        Prose("OPT is 36 and greedy gets 33.5").says(phrase)
