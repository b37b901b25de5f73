"""Each recipe gets a tiny download in the form of its original."""

import gzip
import json
import runpy

import numpy as np
import pandas as pd
import pytest
import scipy.io


@pytest.fixture
def convert(root, tmp_path):
    script = runpy.run_path(str(root / "scripts/public_data.py"))

    def run(name, files):
        for file, text in files.items():
            data = text.encode("latin-1")
            (tmp_path / file).write_bytes(gzip.compress(data) if file.endswith(".gz") else data)
        for path, content in script["RECIPES"][name](tmp_path):
            script["save"](content, tmp_path / "data" / path)
        return lambda path: pd.read_csv(tmp_path / "data" / path)

    return run


def test_ratings_are_split_and_none_is_lost(convert):
    lines = "".join(f"{i}::00{i % 7}::{i % 10}::99\n" for i in range(1000))
    read = convert("movietweetings", {"ratings.dat": lines})
    train, test = read("movietweetings/train.csv.gz"), read("movietweetings/test.csv.gz")
    assert sorted([*train.user, *test.user]) == list(range(1000))
    assert 70 < len(test) < 130
    assert (train.rating == train.user % 10).all()

    read = convert("jester", {"jester-data-1.csv.gz": "1,99,0\n2,-3.5,4\n"})
    both = pd.concat([read("jester/train.csv.gz"), read("jester/test.csv.gz")])
    assert sorted(both.values.tolist()) == [[1, 2, 0], [2, 1, -3.5], [2, 2, 4]]


def test_films_keep_their_genres(convert):
    read = convert(
        "movielens-100k",
        {
            "u.genre": "unknown|0\nAction|1\n\n",
            "u.item": "1|Café (1995)|01-Jan-1995||http://x|0|1\n",
            "u.user": "1|24|M|writer|05711\n",
            "u2.base": "1\t1\t4\t9\n",
            "u2.test": "1\t2\t3\t9\n",
        },
    )
    films = read("movielens-100k/item_features.csv")
    assert films.values.tolist() == [[1, "Café (1995)", "01-Jan-1995", 0, 1]]


def test_lists_of_items_become_pairs(convert):
    read = convert("gowalla", {"train.txt": "0 5 6\n1 7\n", "test.txt": "0 7\n"})
    assert read("gowalla/train.csv.gz").values.tolist() == [[0, 5], [0, 6], [1, 7]]

    read = convert("lastfm", {"data1.txt": "1\t2\t30\n", "test1.txt": "1\t3\t4\n"})
    assert read("lastfm/test.csv.gz").values.tolist() == [[1, 3, 4]]

    read = convert("citeulike", {"users.dat": f"13 {' '.join(map(str, range(13)))}\n2 4 5\n"})
    assert read("citeulike/train.csv.gz").user.value_counts().to_dict() == {0: 10, 1: 2}

    files = {"train.csv": "uid,iid\n0,0\n", "test.csv": "uid,iid\n0,1\n1,1\n"}
    read = convert("citeulike-cold", files | {"tags.dat": "a\nb\n", "item-tag.dat": "1 1\n2 0 1\n"})
    assert list(read("citeulike-cold/items.csv.gz").tags) == ["b", "a|b"]
    assert list(read("citeulike-cold/new-items.csv.gz")["item"]) == [1]


def test_logs_are_tested_on_their_latest_events(convert, tmp_path):
    pd.DataFrame(
        {
            "InvoiceNo": [1, 2, 2, 3, 3, 4, 5],
            "StockCode": ["1A", 2, 2, 2, "POST", 2, 2],
            "Description": "mug",
            "Quantity": [1, 1, 1, 1, 1, -1, 1],
            "InvoiceDate": pd.to_datetime(["2011-11-01", *["2011-01-01"] * 6]),
            "UnitPrice": 2.5,
            "CustomerID": [7, 7, 7, 7, 7, 7, None],
        }
    ).to_excel(tmp_path / "Online Retail.xlsx")
    read = convert("retail", {})
    assert read("timed/retail/test.csv.gz").values.tolist() == [[7, "1A", 1320105600]]
    assert read("online-retail/train.csv.gz").values.tolist() == [[7, 2, 2, 1293840000]]

    reviews = [{"reviewerID": "u", "asin": i, "unixReviewTime": t} for t, i in ((9, "a"), (1, "b"))]
    read = convert(
        "beauty",
        {
            "reviews_Beauty_5.json.gz": "\n".join(map(json.dumps, reviews)),
            "meta_Beauty.json.gz": "{'asin': 'a', 'brand': 'X', 'categories': [['Beauty', 'Eye']]}",
        },
    )
    assert read("timed/beauty/next-test.csv.gz").values.tolist() == [["u", "a"]]
    assert list(read("timed/beauty/items.csv.gz").attributes.dropna()) == ["Eye|X"]


def test_series_lose_whole_hours_and_days(convert, tmp_path):
    counts = np.arange(1.0, 1 + 4 * 25 * 108).reshape(4, 25, 108)
    scipy.io.savemat(tmp_path / "tensor.mat", {"tensor": counts})
    read = convert("hangzhou", {})
    assert list(read("series/hangzhou-truth.csv.gz").iloc[108, :2]) == ["2019-01-02T06:00:00", 109]
    for name, shape, axes in (("blackouts", (450, 6, 4), (1, 2)), ("days", (25, 108, 4), 1)):
        lost = read(f"series/hangzhou-{name}.csv.gz").iloc[:, 1:].isna().to_numpy()
        assert set(lost.reshape(shape).mean(axis=axes).flat) == {0, 1}
    assert read("tables/hangzhou.csv").iloc[:, 1:].isna().mean().between(0.35, 0.45).all()

    rows = "datetime,001\n2014/05/01 01:00:00,{}\n2014/06/01 01:00:00,{}\n"
    files = {"pm25_ground.txt": rows.format(1, 2), "pm25_missing.txt": rows.format("", "")}
    assert list(convert("aqi36", files)("series/aqi36-truth.csv.gz").s001.fillna(0)) == [0, 2]

    files = {"tsNH4.csv": ",x\n1,3\n2,NA\n", "tsNH4Complete.csv": ",x\n1,3\n2,4\n"}
    assert list(convert("nh4", files)("series/nh4.csv.gz").nh4.fillna(0)) == [3, 0]


def assert_same_cells(made, measured):
    """The names of the columns may differ."""
    made = made.set_axis(measured.columns, axis=1)
    pd.testing.assert_frame_equal(made, measured, check_dtype=False)


@pytest.mark.parametrize(
    ("name", "steps", "files"),
    [
        ("birmingham", 18, ["series/birmingham.csv.gz"]),
        (
            "hangzhou",
            108,
            [
                "series/hangzhou-blackouts.csv.gz",
                "series/hangzhou-days.csv.gz",
                "tables/hangzhou.csv",
                "tables/hangzhou-truth.csv",
            ],
        ),
    ],
)
@pytest.mark.release
def test_counts_get_the_gaps_of_our_figures(convert, public_data, tmp_path, name, steps, files):
    counts = pd.read_csv(public_data(f"series/{name}-truth.csv.gz"), index_col=0).fillna(0)
    tensor = counts.to_numpy().T.reshape(counts.shape[1], -1, steps)
    scipy.io.savemat(tmp_path / "tensor.mat", {"tensor": tensor})
    read = convert(name, {})
    for file in files:
        assert_same_cells(read(file), pd.read_csv(public_data(file)))


ORIGINALS = {
    "concrete": lambda cells, at: cells.assign(strength=1).to_excel(
        at / "Concrete_Data.xls", index=False, engine="openpyxl"
    ),
    "wine-red": lambda cells, at: cells.assign(quality=5).to_csv(
        at / "winequality-red.csv", sep=";", index=False
    ),
    "penguins": lambda cells, at: cells.to_csv(at / "penguins.csv", index=False),
    "german-credit": lambda cells, at: cells.to_csv(at / "credit.csv", index=False),
    "wdbc": lambda cells, at: cells.to_csv(at / "wdbc.data", header=False),
}


@pytest.mark.release
@pytest.mark.parametrize("name", ORIGINALS)
def test_tables_get_the_gaps_of_our_figures(convert, public_data, tmp_path, name):
    ORIGINALS[name](pd.read_csv(public_data(f"tables/{name}-truth.csv")), tmp_path)
    file = f"tables/{name}.csv"
    assert_same_cells(convert(name, {})(file), pd.read_csv(public_data(file)))


def test_a_matrix_keeps_only_what_was_seen(convert, tmp_path):
    for name in ("dino_trimmed", "giraffe", "face_trimmed"):
        scipy.io.savemat(tmp_path / f"{name}.mat", {"M": [[1.5, 9], [9, 2]], "W": np.eye(2)})
    convert("vision", {})
    matrix = scipy.io.mmread(tmp_path / "data/vision/giraffe.mtx", spmatrix=False)
    assert matrix.toarray().tolist() == [[1.5, 0], [0, 2]]
