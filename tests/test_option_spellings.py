"""Option values as people type them."""
import pytest

from rigs import text


@pytest.mark.parametrize("typed, meant", [
    ("textwidth=2X", "TextWidth=2"), ("TextHeight=3x", "TextHeight=3"),
    ("TextColor=red", "TextColor=Color"), ("TextBackground=COLOUR", "TextBackground=Color"),
    ("TextBold=1", "TextBold=True"), ("TextBold", "TextBold=True"),
    ("TextPitch=condensed", "TextPitch=Compressed"), ("CutMedia=off", "CutMedia=Never"),
    ("TextRotation=anticlockwise", "TextRotation=Counterclockwise"),
    ("cashdrawer=drawer1after", "CashDrawer=Drawer1After")])
def test_a_value_means_what_it_says(typed, meant):
    result = text.run("Tea\n", typed)
    assert "WARNING" not in result.stderr
    assert result.stdout == text.run("Tea\n", meant).stdout != text.run("Tea\n").stdout


@pytest.mark.parametrize("option", ["TextWidth=2.5x", "TextWidth=9x", "Trim=red", "Logo=1.5"])
def test_a_value_that_means_nothing_gets_a_warning(option):
    assert f"WARNING: Unknown value {option}" in text.run("Tea\n", option).stderr
