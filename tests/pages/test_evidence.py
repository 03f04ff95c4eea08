"""Each verdict on the paper links to its evidence, and the evidence links back."""

import re
from pathlib import Path

import pytest
import yaml

from fdc.report import across
from fdc_book.replication import claims
from fdc_book.replication.seeds import recorded
from fdc_book.replication.verdict_table import verdict_table

ROOT = Path(__file__).resolve().parents[2]
BOOK = "\n".join(page.read_text("utf-8") for page in ROOT.glob("book/*.md"))


def section(label):
    """The text under a labelled heading, as far as the next heading of any level."""
    return re.search(rf"^\({label}\)=\n(?:\(.*\n)*#+ (.*?)^##+ ", BOOK, re.M | re.S)[1]


@pytest.mark.parametrize(("claim", "label"), claims.EVIDENCE.items())
def test_the_evidence_names_the_table_that_has_its_verdict(claim, label):
    about_results = claim.split()[0] in ("Lower", "More", "Feasible")
    verdicts = "tab-replication-glance" if about_results else "tab-replication-hypothesis"
    assert f"{{numref}}`{verdicts}`" in section(label)


def test_every_claim_with_a_second_seed_has_evidence_unless_it_is_a_control_of_ours():
    judged = recorded().claim.str.replace(r" \(.*", "", regex=True).unique().tolist()
    assert judged[: judged.index("Beats AGDE at equal cost")] == list(claims.EVIDENCE)


def test_a_claim_is_linked_once_and_other_text_stays_text():
    found = across.judge([10, 20, 30, 40, 50, 60])
    keys = [("Lower errors than AGDE", "a"), ("Lower errors than AGDE", "b"), ("<i>", "c")]
    page = verdict_table(dict.fromkeys(keys, found), ["Claim", "On"], "Verdicts.", "t").content
    assert re.findall("<a .*?</a>", page) == [
        '<a data-ref="tab-paper-5">Lower errors than AGDE</a>'
    ]
    assert "&lt;i&gt;" in page
    assert page.count(">0.031<") == 3  # 2 / 2**6


def test_an_old_anchor_names_a_page_on_which_it_is_not_in_use():
    config = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8"))["sphinx"]["config"]
    for page, moved in config["moved_anchors"].items():
        text = (ROOT / f"{page}.md").read_text("utf-8")
        assert not [
            old for old in moved if re.search(rf'\({old}\)=|name[:=] ?"?{old}"?,?$', text, re.M)
        ]
