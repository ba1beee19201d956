"""`rank` on any table."""

import pandas as pd
import pytest

import freightfront as ff
from studies import workbook

CLEAN = "name,cost,score\nNA,1200.5,7\n007,900,4\nC,1500,9.5\n"
FLAGS = ["--weights", "cost=2,score=1", "--maximize", "score", "--json"]


@pytest.fixture
def ranked(run, tmp_path):
    def rank(text, *flags):
        (tmp_path / "table.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
        return run("rank", tmp_path / "table.csv", *(flags or FLAGS))

    return rank


def test_command_and_frames_agree(ranked):
    result = ranked(CLEAN).json
    assert [(row["name"], row["rank"]) for row in result["ranking"]] == [("007", 1), ("NA", 2), ("C", 3)]
    frame = pd.DataFrame({"name": ["NA", "007", "C"], "cost": [1200.5, 900, 1500], "score": [7, 4, 9.5]})
    for table in (frame, frame.set_index("name"), frame.set_index("name").rename_axis(None)):
        assert ff.rank(table, weights={"cost": 2, "score": 1}, maximize=["score"]).to_dict() == result


@pytest.mark.parametrize(
    "text",
    [
        "Offers\n\nName;Cost (EUR);Score;Notes\nNA;1.200,5 €;7;call 3 times\n007;900 €;4;\nC;1.500 €;9,5;\n".encode(
            "cp1252"
        ),
        "name\tcost\tscore\r\n\tEUR\t-\r\nNA\t1,200.5\t7\r\n007\t900\t4\r\nC\t1,500\t9.5\r\n".encode("utf-16"),
        CLEAN + "Total,3600.5,20.5\n",
        "score,cost,name\n7,1200.5,NA\n4,900,007\n9.5,1500,C\n",
        CLEAN.removeprefix("name"),
        CLEAN.replace("score\n", "score\n,EUR,points\n") + "Grand Total,3600.5,20.5\nMin,900,4\n",
        "Pos,carrier,cost,score\n1,NA,1200.5,7\n2,007,900,4\n3,C,1500,9.5\n",
    ],
)
def test_ordinary_files_rank_as_the_clean_one(ranked, text):
    assert ranked(text).json | {"warnings": []} == ranked(CLEAN).json


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (CLEAN.replace("900", "n/a"), [], "row 3, column cost: 'n/a' is not a number"),
        (CLEAN.replace("900", ""), [], "row 3, column cost: '' is empty"),
        (CLEAN.replace("1200.5,7", "on request,tbd"), [], "row 2, column cost: 'on request' is not a number"),
        (CLEAN.replace("score\n", "score\n,min,max\n"), [], "directions go in --maximize"),
        (CLEAN.replace(",4\n", ",4 days\n"), [], "another unit"),
        (CLEAN.replace("cost", "cost (EUR)").replace("900", "900 USD"), [], "another unit"),
        (CLEAN, ["--weights", "cost=60%,score=40"], "percentages"),
        (CLEAN.replace("C,", "na,"), [], "also the name in row 2"),
        (CLEAN.replace("900", "$900").replace("1500", "€1500"), [], "another unit"),
        ("name;cost;score\nA;1,250;1\nB;900;2\n", [], "--decimal"),
        (CLEAN, ["--weights", "cots=1"], "did you mean 'cost'?"),
        (CLEAN, ["--weights", "cost=-1"], "is negative"),
        (CLEAN, ["--weights", "cost=0"], "above zero"),
        (CLEAN, ["--weights", "cost"], "is not a list"),
        (CLEAN.replace("900", "-900"), ["--method", "ahp"], "use --method topsis"),
    ],
)
def test_bad_tables_and_flags(ranked, text, flags, message):
    result = ranked(text, *flags)
    assert result.status == 2
    assert message in result.err


THREE = pd.DataFrame({"name": ["x", "y"], "a": [1, 2], "b": [2, 1], "c": [3, 3]})


@pytest.mark.parametrize(
    "text",
    [
        "first,second,times\na,b,3\nb,c,2\nc,a,1/6\n",
        "first,second,times\na,b,3\nb,c,2\n",
        "first,second,times,judge\na,b,9,one\nb,a,1,two\nb,c,2,two\n",
        ",a,b,c\na,1,3,6\nb,1/3,1,2\nc,1/6,1/2,1\n",
        "My matrix\n\nCriterion;A;B;C\nA;1;3;6\nB;0,33;1;2\nC;0,17;0,5;1\n",
        ",a,b,c\na,,3,\nb,,,2\n",
        ",a,b,c,notes\na,-,3,6,sure\nb,1/3,-,2,\nSum,1.5,4.5,9,\n",
        "ratio,criterion 1,criterion 2\n3,a,b\n2,b,c\n",
    ],
)
def test_judgments_as_a_list_or_a_matrix(tmp_path, text):
    (tmp_path / "judgments.csv").write_text(text)
    result = ff.rank(THREE, method="ahp", judgments=tmp_path / "judgments.csv").to_dict()
    assert result["weights"] == pytest.approx({"a": 2 / 3, "b": 2 / 9, "c": 1 / 9}, abs=1e-12)
    assert result["consistency_ratio"] == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("first,second,times\na,b,3\nb,a,3\nb,c,1\n", "row 3, column times: '3' contradicts row 2"),
        (",a,b,c\na,1,3,1\nb,1/2,1,1\n", "row 3, column a: '1/2' contradicts row 2"),
        ("first,second,times\na,b,3\n", "leave c unconnected to a, b"),
        ("first,second,times\na,a,3\n", "with itself"),
        ("first,second,times\na,b,0\n", "above zero"),
        ("first,second,times\na,b,03-Jan\n", "not a number"),
        ("first,second,times\n", "holds no judgments"),
    ],
)
def test_bad_judgments(tmp_path, text, message):
    (tmp_path / "judgments.csv").write_text(text)
    with pytest.raises(ff.InputError, match=message):
        ff.rank(THREE, judgments=tmp_path / "judgments.csv")


def test_frames_with_their_names_in_the_index():
    matrix = pd.DataFrame([[1, 3], [1 / 3, 1]], index=["a", "b"], columns=["a", "b"])
    result = ff.rank(pd.DataFrame({"a": [1, 2], "b": [2, 1]}, index=[101, 107]), judgments=matrix).to_dict()
    assert (result["weights"], result["ranking"][0]["name"]) == (pytest.approx({"a": 0.75, "b": 0.25}), "101")
    assert "read as names" in ff.rank(pd.DataFrame({"a": [1, 2], "b": [2, 1]})).warnings[0]


def test_a_fraction_that_excel_turned_into_a_date(tmp_path):
    workbook({"m": [{"": "a", "a": 1, "b": pd.Timestamp("2027-01-03").to_pydatetime()}]}).save(tmp_path / "j.xlsx")
    with pytest.raises(ff.InputError, match=r"row 2, column b: .* is a date. Excel turns 1/3"):
        ff.rank(THREE, judgments=tmp_path / "j.xlsx")
