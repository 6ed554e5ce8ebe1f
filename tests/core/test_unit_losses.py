import pytest

from milkflow_core.evidence import unit_losses


def test_the_hose_alone_and_the_score_of_the_allowance():
    cases = unit_losses.cases()
    alone = [case.hose_only / 1e3 for case in cases]
    assert alone == pytest.approx([16.5, 9.6, 0, 0, 0, 7.1], abs=0.15)
    assert [error / 1e3 for error in unit_losses.mean_errors()] == pytest.approx(
        [4.7, 2.3], abs=0.05
    )
    assert sum(case.inside for case in cases) == 4


def test_the_papers_straight_line_comes_out_of_its_own_table():
    assert unit_losses.straight_lines()[0].r_squared == pytest.approx(0.9965, abs=5e-5)
