"""The small tables of the notebooks."""

import pytest

from fuzzyda.display import table


@pytest.mark.parametrize(
    ("value", "written"),
    [
        (0.5, "0.5"),
        ("σ_xy", "σ<sub>xy</sub>"),
        ("d_ε and d_x", "d<sub>ε</sub> and d<sub>x</sub>"),
        ("reduced_nerode", "reduced_nerode"),
        ("thesis_5_2", "thesis_5_2"),
        ("`d_x`", "`d_x`"),
        (r"$\sigma_u \circ d_x$ is d_x", r"$\sigma_u \circ d_x$ is d<sub>x</sub>"),
        ("a|b", r"a\|b"),
        ("`a|b`", r"`a\|b`"),
        ("$|u|$", r"$\vert{}u\vert{}$"),
        (r"$\|u\|$", r"$\Vert{}u\Vert{}$"),
    ],
)
def test_a_value_is_written_alike_as_a_heading_and_in_a_row(value, written):
    lines = table([value], [[value]])._repr_markdown_().splitlines()
    assert lines == [f"| {written} |", "| :-: |", f"| {written} |"]
