"""Results as people save them."""

import re

import numpy as np
import openpyxl
import pandas as pd
import pytest

import fdc
from fdc.report.export import save_csv
from fdc_book import published_runs

LONG = "problem,method,value\nF1,Aé,1.5\nF1,Aé,2500\nF1,B,-0.003\nF1,B,4\n"
WANTED = [["F1", "Aé", 1.5], ["F1", "Aé", 2500], ["F1", "B", -0.003], ["F1", "B", 4]]


@pytest.fixture
def read(tmp_path):
    def read(text, saved_as="utf-8", **options):
        (tmp_path / "mine.csv").write_bytes(text.encode(saved_as))
        return fdc.read_results(tmp_path / "mine.csv", **options)

    return read


def values(runs):
    return runs[["problem", "method", "fun"]].to_numpy().tolist()


@pytest.mark.parametrize(
    "text",
    [
        LONG,
        *(LONG.replace(",", separator) for separator in ("\t", "|", "   ", " , ")),
        *(LONG.replace("\n", end) for end in ("\r\n", "\r", "\n\n", ",,\n,,\n")),
        "sep=;\n" + LONG.replace(",", ";").replace(".", ",").replace("2500", "2.500,0"),
        LONG.replace("2500", '"2,500"').replace("-0.003", "−3E-3"),
        "Results of my method, by problem\nDate,2026\n\n" + LONG + "\nMade with MATLAB\n",
        LONG.replace("problem,method,value", "Function Name,ALGORITHM,Best_f"),
        LONG.replace("F1,B,-", "problem,method,value\nF1,B,-"),
        "problem,method,value\nF1,Aé,1.5\n,,2500\n,B,-0.003\n,,4\n",
        "Problem,Run,Aé,B\nF1,1,1.5,-0.003\nF1,2,2500,4\n",
        "\ufeff" + LONG,
        *(LONG.replace("value\n", f"value\n{units}\n") for units in (",,-", "-,-,-")),
        f"```csv\n{LONG}```\n",
        LONG.replace("value\n", "value\n:--,:-:,--:\n").replace(",", "|"),
        LONG.replace("value\n", "value\n-------,------,-----\n").replace(",", "  "),
        "Method,F1\nAé,1.5\nAé,2500\nB,-0.003\nB,4\n",
    ],
)
def test_layouts_and_spellings(read, text):
    assert values(read(text)) == WANTED


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be", "utf-32", "cp1254"])
def test_another_encoding_is_named_and_never_guessed(read, encoding):
    text = "problem,method,value\nF1,Kuş,1.5\n"
    with pytest.raises(ValueError, match="--encoding"):
        read(text, encoding)
    assert values(read(text, encoding, encoding=encoding)) == [["F1", "Kuş", 1.5]]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("sep", "decimal"), [(",", "."), (";", ","), ("\t", ","), (",", ",")])
def test_every_bit_of_a_number_survives(read, seed, sep, decimal):
    rng = np.random.default_rng(seed)
    numbers = rng.normal(size=50) * 10.0 ** rng.integers(-30, 30, 50)
    table = pd.DataFrame({"problem": "NA", "method": "007", "f": numbers})
    assert values(read(table.to_csv(sep=sep, decimal=decimal))) == table.to_numpy().tolist()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header"),
        ("1,2\n3,4\n", "no header"),
        ("problem;A\nF1;1,234\n", "line 2: '1,234' could be 1234 or 1.234"),
        ("problem;A\nF1;1.234\n", "could be 1.234 or 1234"),
        ("problem;A\nF1;1,5\nF1;2,5\nF1;1.5\n", "line 4: '1.5' has another decimal mark"),
        (LONG.replace("1.5", "1,5"), "line 2 has more cells"),
        (LONG.replace("2500", ""), "line 3 has no value"),
        (LONG.replace("2500", "crashed"), "line 3: 'crashed'"),
        (LONG.replace("F1,B,4", ",B,4"), "line 5 has no problem"),
        (LONG + "Mean,B,2\n", "line 6 is a summary"),
        ("problem,method,best,mean,std\nF1,A,1,2,3\n", "'mean' summarises"),
        ("problem,method,f,cost\nF1,A,1,2\n", "could each be the value"),
        ("problem,method,loss\nF1,A,1\n", "no column is headed 'value'"),
        ("problem,run,A\nF1,1,1\nF1,1,1\n", "more than once"),
        ("problem,A,A\nF1,1,1\n", "two columns"),
        ("problem,A,B\nF1,1,1\nF1,,1\nF1,1,1\n", "line 3 has no value"),
        ("problem,A,B,violation\nF1,1,1,0\n", "whose violation"),
        ("problem,run 1,run 2\nF1,1,1\n", "look like runs"),
    ],
)
def test_doubt_is_named(read, text, message):
    with pytest.raises(ValueError, match=f"mine.csv: .*{message}"):
        read(text)


@pytest.mark.parametrize("label", ["Best", "Min", "No. of wins", "Score"])
@pytest.mark.parametrize("text", [",A,B\n{},1,0\nF1,1.5,2.5\n", "method,F1\n{},1.5\nA,1.5\n"])
def test_a_tally_is_neither_a_problem_nor_a_method(read, text, label):
    with pytest.raises(ValueError, match="line 2 is a summary"):
        read(text.format(label))
    assert values(read(text.format(label), skip=[label]))[0] == ["F1", "A", 1.5]


def test_a_method_or_a_setting_may_be_called_best(read):
    assert values(read("problem,method,sense,f\nF1,best,min,1\n")) == [["F1", "best", 1]]


@pytest.mark.parametrize("name", ["final_25_times", "ranks", "profit", "x_RC01_F"])
def test_a_files_name_decides_nothing(tmp_path, name):
    file = tmp_path / f"{name}.csv"
    file.write_text("problem,A\nF1,0.5\n")
    assert values(fdc.read_results(file)) == [["F1", "A", 0.5]]


def test_a_summary_is_not_blamed_on_feasibility(read):
    with pytest.raises(ValueError, match="'std' summarises") as error:
        read("problem,method,best,std\nF1,A,1,0\nF1,B,2,0.5\n")
    assert "feasible" not in str(error.value)


def test_options_settle_doubt(read):
    assert read("problem;A\nF1;1,234\n", decimal=",").fun[0] == 1.234
    assert read("problem,method,f,cost\nF1,A,1,2\n", value="Cost").fun[0] == 2
    assert read("problem,Алг\nF1,1\n", "cp1251", encoding="cp1251").method[0] == "Алг"


def test_a_column_of_remarks_is_no_method(read):
    with pytest.warns(UserWarning, match="'Status' has no numbers"):
        assert values(read("problem,A,Status\nF1,1,checked\n")) == [["F1", "A", 1]]


def test_a_run_is_feasible_only_if_every_column_says_so(read):
    runs = read("problem,f,cv,feasible\nF1,1,0,no\nF1,1,2,yes\nF1,1,0,yes\n")
    assert runs.best_feasible.tolist() == [np.inf, np.inf, 1]


def test_optional_columns(read):
    runs = read("problem,dim,f,violation,f*\nF1,2,1,0,1\nF1,2,0,0.5,\nF1,9,3,0,2\n")
    assert runs.problem.tolist() == ["F1 D=2", "F1 D=2", "F1 D=9"]
    assert runs.method.tolist() == ["mine"] * 3
    assert runs.solved.tolist() == [True, False, False]
    assert runs.best_feasible.tolist() == [1, np.inf, 3]


def test_our_own_export_reads_back(tmp_path):
    runs = published_runs().query("run < 2").replace({"method": {"coa": "=coa"}})
    save_csv(runs, tmp_path / "runs.csv")
    again = fdc.read_results(tmp_path / "runs.csv")
    pd.testing.assert_frame_equal(fdc.summarise(again), fdc.summarise(runs))


def test_workbooks(tmp_path):
    table = pd.DataFrame({"Problem": [1, 1], "A": [1.5, 2.0], "B": [3.0, None]})
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        pd.DataFrame({"Notes": ["none"]}).to_excel(book, sheet_name="notes")
        table.to_excel(book, sheet_name="first", startrow=3, startcol=2, index=False)
    wanted = [["1", "A", 1.5], ["1", "A", 2], ["1", "B", 3]]
    assert values(fdc.read_results(tmp_path / "a.xlsx")) == wanted
    with pd.ExcelWriter(tmp_path / "a.xlsx", mode="a") as book:
        table.to_excel(book, sheet_name="second")
    with pytest.raises(ValueError, match="first, second all hold results"):
        fdc.read_results(tmp_path / "a.xlsx")
    assert values(fdc.read_results(tmp_path / "a.xlsx", sheet="second")) == wanted


def sheet_of(tmp_path, *rows, **far_cells):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for place, cell in far_cells.items():
        book.active[place] = cell
    book.save(tmp_path / "a.xlsx")
    return tmp_path / "a.xlsx"


@pytest.mark.parametrize("place", ["CQ1048576", "XFD1048576", "H1000000"])
def test_a_stray_far_cell_is_refused(tmp_path, place):
    file = sheet_of(tmp_path, ["problem", "A"], ["F1", 1], **{place: "x"})
    with pytest.raises(ValueError, match="stray cell"):
        fdc.read_results(file)


def test_an_error_in_a_cell_is_a_failed_run(tmp_path):
    file = sheet_of(tmp_path, ["problem", "A", "B"], ["F1", 1.5, 2.5], ["F1", 3.5, "#N/A"])
    with pytest.warns(UserWarning, match="ranks last"):
        assert fdc.read_results(file).fun.tolist() == [1.5, 3.5, 2.5, np.inf]


def test_a_damaged_workbook(tmp_path):
    file = sheet_of(tmp_path, ["problem", "A"], ["F1", 1])
    file.write_bytes(file.read_bytes()[:900])
    with pytest.raises(ValueError, match="not a workbook that can be opened"):
        fdc.read_results(file)


def with_column(heading, cells, run=False):
    """Four runs of A and four of B, and one more column."""
    table = pd.DataFrame({"problem": "F1", "method": list("AAAABBBB"), heading: cells})
    table["value"] = [4.5, 3.5, 2.5, 1.5, 8.5, 7.5, 6.5, 5.5]
    return (table.assign(run=[1, 2, 3, 4] * 2) if run else table).to_csv(index=False)


@pytest.mark.parametrize(
    ("heading", "cells", "run", "cause"),
    [
        ("g_sum", [0, 0, 0, 0, 0.4, 0.1, 0.2, 0.3], True, "feasible"),
        ("constraint residual", [1e-9, 2, 3, 4, 5, 6, 7, 8], True, "feasible"),
        ("ok", ["yes"] * 4 + ["no"] * 4, True, "feasible"),
        ("status", ["infeasible"] * 8, True, "feasible"),
        ("size", [10, 10, 30, 30] * 2, True, "apart"),
        ("F_weight", [0.1, 0.3, 0.5, 0.9] * 2, False, "apart"),
        ("measure", ["cost", "time"] * 4, False, "apart"),
        ("iteration", [10, 20, 30, 45, 10, 20, 30, 41], False, "apart"),
        ("FES", [100, 200, 300, 400] * 2, False, "apart"),
        ("seed", [7] * 8, False, "repeats a seed"),
        ("Std_Dev", [0.3, 0.1, 0.5, 0.2, 0.7, 0.4, 0.9, 0.6], False, "summarises"),
        ("kind", ["Mean", "Std. dev."] * 4, False, "is a summary"),
    ],
)
def test_a_column_that_could_change_the_meaning(read, heading, cells, run, cause):
    text = with_column(heading, cells, run)
    with pytest.raises(ValueError, match=cause) as refusal:
        read(text)
    assert repr(heading) in str(refusal.value)
    runs = read(text, columns={heading: "ignore"})
    assert len(runs) == 8
    assert f"Left out: {heading!r}" in runs.attrs["account"]


@pytest.mark.parametrize("run", [False, True])
@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("population", [50] * 4 + [100] * 4),
        ("x1", [0, 0.5, 0.5, 0, 1, 2, 3, 4]),
        ("job", list("abcdefgh")),
        ("restarts", [3, 1, 4, 1, 5, 9, 2, 6]),
        ("cpu_s", [0.0, 0.1, 0.5, 0.2, 0.7, 0.4, 0.9, 0.6]),
        ("stalls", [0, 1, 0, 0, 0, 0, 0, 0]),
        ("memory", [0.3, 0.1, 0.5, 0.2, 0.7, 0.4, 0.9, 0.6]),
    ],
)
def test_a_column_that_cannot_is_left_out_by_name(read, heading, cells, run):
    with pytest.warns(UserWarning, match=f"left out: '{heading}'"):
        assert len(read(with_column(heading, cells, run))) == 8


def test_the_user_says_what_a_column_is(read):
    text = with_column("k", [0, 0, 3, 3] * 2)
    assert read(text, columns={"k": "violation"}).feasible.tolist() == [1, 1, 0, 0] * 2
    assert set(read(text, columns={"K": "problem"}).problem) == {"F1 k=0", "F1 k=3"}
    assert read(text, columns={3: "method"}).method[7] == "B k=3"
    assert read(text, where={"k": 3}).fun.tolist() == [2.5, 1.5, 6.5, 5.5]
    assert set(read(text, where={"method": "B", "k": 0}).method) == {"B"}
    for options, message in [
        ({"columns": {"k": "ignore", "q": "run"}}, "no column is headed 'q'"),
        ({"columns": {"k": "violaton"}}, "Did you mean 'violation'"),
        ({"where": {"k": 9}}, "no row has 9"),
    ]:
        with pytest.raises(ValueError, match=message):
            read(text, **options)


def test_feasibility_under_other_usual_headings(read):
    runs = read(with_column("max_violation", [0] * 4 + [0.4] * 4))
    assert runs.feasible.tolist() == [True] * 4 + [False] * 4
    assert "violation from 'max_violation'" in runs.attrs["account"]


@pytest.mark.parametrize(
    ("text", "options", "wanted"),
    [
        ("F1,F2\n1,2\n3,4\n", {}, "F1 mine 1, F1 mine 3, F2 mine 2, F2 mine 4"),
        (",GA,DE\nF1,1,2\n", {}, "F1 GA 1, F1 DE 2"),
        (",F1,F2\nGA,1,2\n", {}, "F1 GA 1, F2 GA 2"),
        ("Case,GA,DE\npump,1,2\n", {"across": "method"}, "pump GA 1, pump DE 2"),
        ("GA,DE\n1,2\n", {"across": "method"}, "mine GA 1, mine DE 2"),
        ("problem,run 1,run 2\nF1,1,2\n", {"across": "run"}, "F1 mine 1, F1 mine 2"),
        ("problem,Best,GA\nF1,1,2\n", {"across": "method"}, "F1 Best 1, F1 GA 2"),
        ("problem,X,D\nF1,1.5,2.5\n", {}, "F1 X 1.5, F1 D 2.5"),
        ("problem,GA\nF1,1\nMean,1\n", {"skip": ["mean"]}, "F1 GA 1"),
        ("problem,GA\n#1,1\n# a remark\n#2,2\n", {}, "#1 GA 1, #2 GA 2"),
        ("problem,GA\nSum squares,1\n", {}, "Sum squares GA 1"),
        ("problem,is,GA\nF1,Std,1\n,Mean,2\n", {"where": {"is": "Mean"}}, "F1 GA 2"),
    ],
)
def test_layouts_of_the_field(read, text, options, wanted):
    assert ", ".join(f"{p} {m} {f:g}" for p, m, f in values(read(text, **options))) == wanted


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("GA,DE\n1,2\n", "across="),
        (",F1,F2\n100,5,6\n200,3,4\n", "column 1 has values but no heading"),
        ("F1,GA,1.5\nF1,GA,2.5\n", "no header"),
        ("problem,GA,DE\n-,kg,kg\nF1,1,2\n", "line 2: 'kg' is not a number"),
        ("Case,GA,DE\npump,1,2\n", "across="),
        ("function,GA,DE\nF1,5.1e+02 ± 1.2e+01,3 ± 1\n", "is a summary"),
        ("function,GA,DE\nF1,5.1e+02(1.2e+01),3(1)\n", "is a summary"),
        ("function,GA_mean,GA_std\nF1,1,2\n", "'GA_mean' summarises"),
        ("function,GA,DE\nF1,1,2\nAverage rank,1,2\n", "line 3 is a summary"),
        ("function,GA,DE\nF1,1,2\nD=30,,\nF1,3,4\n", "line 3 has a label but no values"),
        ("function,GA,GA_cv\nF1,1,0\n", "'GA_cv' looks like feasibility"),
        ("optimizer,name,Iter1,Iter2\nGA,F1,2,1\n", "'Iter1' looks like a checkpoint"),
        ("method,density,outcome\nA,0.1,3\nB,0.1,4\n", "'density' is alike for all methods"),
        ("problem,method,F,final_cost\nF1,A,0.5,3\n", "could each be the value"),
    ],
)
def test_what_is_not_a_table_of_runs(read, text, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        read(text)


def test_a_description_of_the_problems_is_no_method_in_silence(read):
    with pytest.warns(UserWarning, match="may describe the problems: 'Variables'"):
        read("problem,Variables,GA\nF1,10,1.5\nF2,30,2.5\n")


@pytest.mark.parametrize(
    "name", ["My_DE_RC07_{}.txt", "My_DE7_{}.txt", "My_DE_RC07__{}-v2.txt"]
)
def test_the_competitions_matrices(tmp_path, name):
    f, cv = np.random.default_rng(0).random((2, 10, 25))
    cv[-1, :20] = 0
    np.savetxt(tmp_path / name.format("F"), f)
    with pytest.raises(ValueError, match=f"needs {name.format('CV')}"):
        fdc.read_results(tmp_path)
    np.savetxt(tmp_path / name.format("CV"), cv, delimiter="\t")
    for path in (tmp_path, tmp_path / name.format("CV")):
        runs = fdc.read_results(path)
        assert values(runs) == [["RC07", "My_DE", value] for value in f[-1]]
        assert runs.violation.tolist() == cv[-1].tolist()
    np.savetxt(tmp_path / name.format("F"), f.T)
    with pytest.raises(ValueError, match="same size"):
        fdc.read_results(tmp_path)
    np.savetxt(tmp_path / name.format("CV"), cv.T)
    with pytest.raises(ValueError, match="25 rows"):
        fdc.read_results(tmp_path)


def test_sizes_in_different_files_are_different_problems(tmp_path):
    for name, size in (("GA", 10), ("DE", 30)):
        (tmp_path / f"{name}.csv").write_text(f"problem,dim,value\nF1,{size},1\nF2,2,1\n")
    runs = fdc.read_results([tmp_path / "GA.csv", tmp_path / "DE.csv"])
    assert runs.problem.tolist() == ["F1 D=10", "F2", "F1 D=30", "F2"]
    assert "Methods (2): GA, DE" in runs.attrs["account"]


def test_a_summary_among_the_competitions_pairs_is_left_out_by_name(tmp_path):
    for kind in ("F", "CV"):
        np.savetxt(tmp_path / f"A_RC17_{kind}.txt", np.zeros((10, 3)))
    (tmp_path / "B.csv").write_text("problem,value\nRC17,2\n")
    file = sheet_of(tmp_path, ["Problem", "Best", "Mean"], ["RC17", 0, 0])
    with pytest.warns(UserWarning, match="a.xlsx is left out: 'Mean' summarises"):
        assert fdc.read_results(tmp_path).method.tolist() == ["A", "A", "A", "B"]
    with pytest.raises(ValueError, match="'Mean' summarises"):
        fdc.read_results([tmp_path / "A_RC17_F.txt", file])


def test_the_files_that_hold_the_same_run_are_named(tmp_path):
    for name in ("copy", "mine"):
        (tmp_path / f"{name}.csv").write_text(LONG, "utf-8")
    with pytest.raises(ValueError, match="more than once, in copy.csv and mine.csv"):
        fdc.read_results(tmp_path)


def test_a_missing_sheet_is_named(tmp_path):
    with pytest.raises(ValueError, match="no sheet 'runs': its sheets are Sheet"):
        fdc.read_results(sheet_of(tmp_path, ["problem", "A"], ["F1", 1]), sheet="runs")
