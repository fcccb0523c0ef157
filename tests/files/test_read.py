"""Text files as people save them give the same table as a clean one, or say why not."""

import bz2
import gzip
import lzma
import random
import warnings

import pandas as pd
import pytest

from budgetlib.files import grid, read

pytestmark = pytest.mark.filterwarnings("error")  # a test that expects a warning says so

CLEAN = "act,dry,wet\nMüller,1200.5,-80\nCafé,300,450.25\n"
TABLE = {"Müller": {"dry": 1200.5, "wet": -80}, "Café": {"dry": 300, "wet": 450.25}}


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("sep", ",;\t")
def test_encodings_line_ends_and_separators(load, encoding, end, sep):
    assert load(CLEAN.replace("\n", end).replace(",", sep).encode(encoding)) == TABLE


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1252", ["Müller", "Café"]),
        ("cp1252", ["Ærø", "São João"]),
        ("cp1252", ["O’Neill", "plain"]),
        ("cp1250", ["Łódź", "Świętokrzyskie"]),
        ("cp1251", ["Пшеница", "Ячмень озимый"]),
        ("cp932", ["こむぎ", "大麦とライ麦"]),
    ],
)
def test_a_code_page_is_guessed_aloud(load, page, names):
    data = f"act;dry\n{names[0]};1\n{names[1]};2".encode(page)
    with pytest.warns(UserWarning, match=r"guessed the encoding.*--encoding"):
        assert list(load(data)) == names
    assert list(load(data, encoding=page)) == names


def test_code_pages_that_cannot_be_told_apart(load):
    data = "act;dry\nPeč;1\nB;2".encode("cp1250")
    with pytest.warns(UserWarning, match="gives 'Peè'"):
        load(data)
    assert "Peč" in load(data, encoding="cp1250")


def test_euros_in_a_code_page(load):
    with pytest.warns(UserWarning, match="cp1252"):
        assert load("act;dry\na;1.200,50 €".encode("cp1252")) == {"a": {"dry": 1200.5}}


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\n" + CLEAN.replace(",", ";"),
        "sep=:\n" + CLEAN.replace(",", ":"),
        "Takings\n" + CLEAN,
        "Takings,,\n,,\n" + CLEAN,
        '"Takings, by weather"\n' + CLEAN,
        "Takings, by weather, 2024\n" + CLEAN.replace(",", ";").replace(".", ","),
        "Takings; 2024\n" + CLEAN,
        "\n\n,act,,dry,wet,\n,,,,,\n,Müller,,1200.5,-80,\n\n,Café,,300,450.25,\n,,,,,\n",
        ' act , dry,wet\u00a0\n "Müller" , 1200.5 , -80\nCafé ,300, 450.25 ',
        CLEAN.removeprefix("act"),
        '"","act","dry","wet"\n"1","Müller",1200.5,-80\n"2","Café",300,450.25',
        "gen\tsite\tyield\r\nMüller\tdry\t1200.5\r\nCafé\tdry\t300\r\n"
        "Café\twet\t450.25\r\nMüller\twet\t-80\r\n",
        "state,act,payoff\ndry,Müller,1200.5\ndry,Café,300\nwet,Café,450.25\nwet,Müller,-80",
    ],
)
def test_layouts(load, text):
    assert load(text) == TABLE


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Takings, 2024\n" + CLEAN, "took row 2"),
        ("Takings, by weather, 2024\n" + CLEAN, "took row 2"),
        ("Takings, by weather, in euros\n\n" + CLEAN.replace("act", "stall"), "took row 3"),
        (CLEAN + "\nSource: the till", "footnote"),
        (CLEAN + "Total,1500.5,370.25", "left out 'Total'"),
        (CLEAN + "Average,750.25,185.13", "left out 'Average'"),
        ("act,dry,wet,Sum\nMüller,1200.5,-80,1120.5\nCafé,300,450.25,750.25", "left out 'Sum'"),
    ],
)
def test_what_is_left_out_is_reported(load, text, warning):
    with pytest.warns(UserWarning, match=f"table.csv: .*{warning}"):
        assert load(text) == TABLE


@pytest.mark.parametrize(
    ("text", "warning", "acts"),
    [
        ("firm,x,y\nShell,1,2\nBP,3,1\nTotal,2,2", "kept 'Total'", 3),
        ("act,x,y\nprobability,0.5,0.7\na,3,1", "kept 'probability'", 2),
        ("act,x,y,z\na,1,2,3\nb,3,1,1\nc,1,1,1\nRazem,5,4,5", "kept 'Razem'", 4),
        ("act,x,y\na,1,2\nb,0,1\nc,0,1\nMean,0.3,1.3", "kept 'Mean'", 4),
        ("dry,wet\n1,2\n3,4", "column 'dry' as names", 2),
        ("gen,season,yield\na,9,2\nb,9,4", "--layout", 2),
    ],
)
def test_what_is_kept_in_doubt_is_reported(load, text, warning, acts):
    with pytest.warns(UserWarning, match=warning):
        assert len(load(text)) == acts


def test_a_state_may_be_called_average(load):
    assert load("act,poor,average,good\na,1,2,3")["a"] == {"poor": 1, "average": 2, "good": 3}


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1,5", 1.5),
        ("0,125", 0.125),
        ("1234.567", 1234.567),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1,234,567", 1234567),
        ("1.234.567", 1234567),
        ("12,34,567", 1234567),
        ("1 234,5", 1234.5),
        ("1\u202f234", 1234),
        ("1'234.50", 1234.5),
        ("$1,234.50", 1234.5),
        ("-£12", -12),
        ("€ -12,5", -12.5),
        ("12,50\u00a0€", 12.5),
        ("CHF 12", 12),
        ("−3", -3),
        ("(1,234.50)", -1234.5),
        ("($5)", -5),
        ("$ (5)", -5),
        ("$ -", 0),
        ("5-", -5),
        ("+.5", 0.5),
        ("1,5E-03", 0.0015),
        ("7%", 0.07),
        ("(12,5 %)", -0.125),
    ],
)
def test_numbers(load, cell, value):
    assert load(f"act;dry\na;{cell}") == {"a": {"dry": value}}


@pytest.mark.parametrize(
    "cell",
    ["n/a", "NaN", "inf", "1e999", "-", "$", "(-5)", "--5", "(5", "1,23,4", "1.2.3", "1 2", "5k"]
    + ["1_000", "12 kg", "2024-01-05", "3-4", "#DIV/0!", "TRUE", "1,234 567", "5²"],
)
def test_text_is_no_number(load, cell):
    with pytest.raises(ValueError, match=r"table.csv: act 'b', state 'wet' has .*; type a number"):
        load(f"act;dry;wet\na;1;2\nb;3;{cell}")


@pytest.mark.parametrize(
    ("cell", "point", "comma"), [("1,234", 1234, 1.234), ("1.234", 1.234, 1234)]
)
@pytest.mark.parametrize("sep", ";\t")
def test_an_ambiguous_number_needs_evidence_or_the_option(load, sep, cell, point, comma):
    text = f"act{sep}dry\na{sep}{cell}\nb{sep}7"
    with pytest.raises(ValueError, match=r"act 'a', state 'dry'.*either.*--decimal"):
        load(text)
    for mark, value in [(".", point), (",", comma)]:
        assert load(text, decimal=mark)["a"]["dry"] == value
        assert load(f"{text}{mark}5")["a"]["dry"] == value


def test_a_comma_separated_file_has_decimal_points(load):
    assert load("act,dry\na,1.234")["a"]["dry"] == 1.234
    with pytest.warns(UserWarning, match="read as 1234; if wrong.*--decimal"):
        assert load('act,dry\na,"1,234"')["a"]["dry"] == 1234
    assert load('act,dry\na,"1,234"', decimal=",")["a"]["dry"] == 1.234


def test_one_stray_comma_does_not_silently_rescale_the_rest(load):
    with pytest.warns(UserWarning, match="'1.234', read as 1234"):
        load("act\tx\ty\na\t1.234\t2.345\nb\t3.456\t4,5")


@pytest.mark.parametrize("name", ["007", "NA", "nan", "None", "=A1", "1e3", "<b>$x$</b>", "a;b"])
def test_names_stay_as_typed(load, name):
    assert load(f"act,{name},z\n{name},1,2\nb,3,4")[name] == {name: 1, "z": 2}
    long = f"act,site,value\n{name},{name},1\n{name},z,2\nb,{name},3\nb,z,4"
    assert load(long)[name] == {name: 1, "z": 2}


def test_numbers_as_headings(load):
    rows = "\na,1,2\nb,3,4"
    assert load("crop,2021,2022" + rows)["a"] == {"2021": 1, "2022": 2}
    for heading, options in [(",10,20", {}), ("act,10,20", {}), ("order,10,20", {"header": 1})]:
        assert load(heading + rows, **options)["a"] == {"10": 1, "20": 2}
    with pytest.warns(UserWarning, match="took row 2"):
        assert list(load("Yields, by year, in tonnes\ncrop,2021,2022" + rows)) == ["a", "b"]


def test_long_form_with_numbers_for_states(load):
    table = load("order,demand,profit\n20,1,5\n20,2,6\n10,1,7\n10,2,8")
    assert list(table.items()) == [("20", {"1": 5, "2": 6}), ("10", {"1": 7, "2": 8})]


def test_layout_and_transpose_options(load):
    text = "gen,season,yield\na,9,2\nb,9,4"
    assert load(text, layout="long")["b"] == {"9": 4}
    assert load(text, layout="wide")["b"] == {"season": 9, "yield": 4}
    assert load(text, layout="long", transpose=True) == {"9": {"a": 2, "b": 4}}
    assert load(",Müller,Café\ndry,1200.5,300\nwet,-80,450.25", transpose=True) == TABLE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no table"),
        ("% a log\n\n@relation 'r'\n@attribute a real\n@data\nx,y,1\nx,z,2", "an ARFF file; save"),
        (
            "made by,us,on,Monday,at,9\nsheet,one\n\nstall,x,y\na,1,2",
            "row 1 is wider .*preamble.*--header",
        ),
        ("act,x,y\n", "holds no table"),
        ("act,x,y\na,1,\nb,3,4", "act 'a', state 'y' has no value; type a number"),
        ("act,x,y\na,1,2\nb,3", "act 'b', state 'y' has no value"),
        ("act,x,y\na,1,2\nb", "act 'b', state 'x' has no value"),
        ("crop,x,y\na,ten,two\nb,3,4", "act 'a', state 'x' has 'ten'"),
        ("crop,x,y\na,n/a,2\nb,n/a,4", "act 'a', state 'x' has 'n/a'"),
        ("act,x,y\na,1,2\nb,3,=A1", "act 'b', state 'y' has '=A1'; a formula"),
        ("act,x,y\na,1,2\n,3,4", "row 3 has no act name"),
        ("act,x,y\na,1,2\na ,3,4", "duplicate act name 'a'; rename"),
        ("act,x,x\na,1,2", "duplicate state name 'x'"),
        ("act,x,y\na,1,2\nb,3,4\nc,1,234,5", r"row 4 \('c'\) has '5' under no heading"),
        ("act,x,y\na,1,5,2,5\nb,3,5,4,5", "row 2 .* under no heading; .* quote cells"),
        ("a,1,2\nb,3,4", "row 1 .* under no heading.*--header 1"),
        ('act,x,y\n"a,1,2\n"b,3,4\nc,5,6', "row 2 opens a quote"),
        ('act,x,y\n"a' + ",1,2\nb" * 30_000, "unclosed quote"),
        ("act;x;y\na;1,5;2\nb;3;4.5", "'1,5' but act 'b', state 'y' has '4.5'; use one decimal"),
        ("act,x,y\na,$1,2\nb,3,€4", "'\\$1' but act 'b', state 'y' has '€4'; use one unit"),
        ("act,x,y\na,1%,2%\nb,3,4%", "act 'b', state 'x' has '3' but .* one unit"),
        ("g,e,y\na,x,1\na,z,2\nb,x,3", "act 'b', state 'z' has no value"),
        ("g,e,y\na,x,1\na,z,2\na,x,3", "row 4 is a duplicate of act 'a', state 'x'"),
        ("g,e,y\na,x,1\na,z,2\nTotal,,3", "row 4 has no state name"),
        ("g,e,r,y\na,x,1,1\na,y,1,1\na,z,1,1", "'g' .'a'., 'e' .*for long form.*--values"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals(load, text, message):
    with pytest.raises(ValueError, match=f"table.csv: .*{message}") as caught:
        load(text)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"decimal": ";"}, "decimal must be"),
        ({"decimal": ","}, "'1200.5'; write it with the decimal mark ','"),
        ({"layout": "tall"}, "layout must be"),
        ({"encoding": "klingon"}, "cannot be read as klingon"),
        ({"encoding": "ascii"}, "cannot be read as ascii"),
        ({"header": 3}, "holds no table"),
        ({"header": 0}, "row 0 is empty"),
    ],
)
def test_wrong_options(load, options, message):
    with pytest.raises(ValueError, match=message):
        load(CLEAN, **options)


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_a_compressed_file(load, module):
    with pytest.raises(ValueError, match="is compressed; unpack it"):
        load(module.compress(CLEAN.encode()))


def test_an_exported_line_end_is_no_part_of_a_name(load):
    assert load(CLEAN.replace("Café", '"Café_x000D_\n"')) == TABLE


def test_size_limits(load):
    with pytest.raises(ValueError, match="larger than 50 MB"):
        load(bytes(grid.MOST_BYTES + 1))
    with pytest.raises(ValueError, match=f"more than {grid.MOST_CELLS:,} cells"):
        load("act" + ",x" * 2000 + "\na,1" * 2000)
    with pytest.raises(ValueError, match="a row for each pair"):
        load("act,state,value" + "".join(f"\na{i},s{i},1" for i in range(2000)))


@pytest.mark.sweep
def test_scrambled_files_give_finite_numbers_or_a_one_line_error(load):
    rng = random.Random(0)
    pieces = [*',,,;\t\n\n\n"', "a", "b", "act", "state", "1", "2.5", "2021", "Total", " ", "%"]
    for _ in range(400):
        text = list(rng.choice([CLEAN, "g,e,y\na,x,1\na,z,2\nb,x,3\nb,z,4"]))
        for _ in range(rng.randint(1, 8)):
            start = rng.randrange(len(text))
            text[start : start + rng.randint(0, 3)] = [rng.choice(pieces)]
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                table = pd.DataFrame(load("".join(text)))
        except ValueError as error:
            assert "table.csv: " in str(error) and "; " in str(error) and "\n" not in str(error)
        else:
            assert table.size and table.notna().all(axis=None)


def test_dollar_signs_in_names_are_not_left_for_mathjax(tmp_path):
    (tmp_path / "t.csv").write_text("act,$1 or $2,<b>\n$x$,1,2\n=A1,3,4")
    html = read.read_payoffs(tmp_path / "t.csv")._repr_html_()
    assert html.count("$") == html.count("<span>$</span>") == 4 and "<b>" not in html
