"""What holds for every format: recognition, encodings, the rules for pairs, limits and damage."""

import bz2
import gzip
import lzma
import pickle
import random
import re
import subprocess
import sys

import numpy as np
import pytest

import metric_repair as mr
from metric_repair.formats import describe, limits, offers_zeros, write_bytes
from tests.formats.examples import FILES, TEXT_FILES, edges, expected, load, npy
from tests.shared_data import DATA, EXPECTED, needs_data

SPELLINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode("mac_roman"),
    "dos": lambda text: text.encode("cp850") + b"\x1a",
    "stray space": lambda text: ("\n" + text.replace("\n", " \n") + "\n\n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
}


@needs_data
@pytest.mark.parametrize("name", EXPECTED)
def test_reference_files_give_their_counts(name):
    answer = EXPECTED[name]
    flags = answer.get("options", [])
    graph = mr.read(DATA / name, **{flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)})
    found = graph.vertex_count, graph.edge_count, len(mr.check(graph).heavy_edges)
    assert found == (answer["vertices"], answer["edges"], answer["heavy_edges"])
    if flags:
        with pytest.raises(mr.ChoiceNeeded):
            mr.read(DATA / name)
    assert mr.check(load(write_bytes(mr.repair(graph, algorithm="dmr").graph))).is_metric


@pytest.mark.parametrize("kind", FILES)
@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_each_format_is_recognised_by_content(kind, pack):
    data, labels = FILES[kind]
    graph = load(pack(data), name="misleading.gml")
    assert edges(graph) == expected(labels)
    assert describe(graph).startswith("4 vertices and 6 edges (")


@pytest.mark.parametrize("kind", TEXT_FILES)
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_encodings_and_line_ends_change_nothing(kind, spelling):
    text, labels = TEXT_FILES[kind]
    graph = load(SPELLINGS[spelling](text))
    assert edges(graph) == expected(labels)
    changed = graph.with_weights(graph.weights + 0.25)
    assert edges(load(write_bytes(changed))) == edges(changed)


@pytest.mark.parametrize(
    ("encoding", "labels"),
    [
        ("cp1252", ["São Paulo", "Besançon", "Århus"]),
        ("cp1250", ["Łódź", "Gdańsk", "Białystok"]),
        ("cp1251", ["Москва", "Санкт-Петербург", "Новосибирск"]),
        ("cp932", ["東京", "さいたま", "名古屋"]),
        ("euc_jp", ["東京", "さいたま", "名古屋"]),
        ("gbk", ["哈尔滨", "乌鲁木齐", "西安"]),
        ("gbk", ["仓库", "门店A", "门店B"]),
        ("gbk", ["哈尔滨", "Zürich", "c"]),
        ("big5", ["臺北市", "新竹", "花蓮"]),
        ("cp949", ["서울", "부산", "대구"]),
        ("koi8_r", ["Москва", "Омск", "Казань"]),
        ("cp1255", ["ירושלים", "חיפה", "אילת"]),
    ],
)
@pytest.mark.parametrize(
    "shape", ["{0},{1},1\n{1},{2},2\n{0},{2},9\n", '{{"labels":["{0}","{1}","{2}"],"distances":[[],[1],[9,2]]}}']
)
def test_legacy_code_pages_are_read_with_a_note(encoding, labels, shape):
    graph = load(shape.format(*labels).encode(encoding))
    assert list(graph.labels) == labels
    assert "not UTF-8" in graph.notes[0]


@pytest.mark.parametrize(
    "text", [",a,b,c\na,0,0.1,5\nb,0.2,0,4\nc,8,4,0\n", "a b 0.1\na c 5\nb c 4\nb a 0.2\nc a 8\nc b 4\n"]
)
def test_real_disagreement_needs_a_choice(text):
    with pytest.raises(mr.ChoiceNeeded, match=r"2 pairs.*a–c is 5 \(line 2.*c–a is 8.*--symmetrize mean") as asked:
        load(text)
    error = pickle.loads(pickle.dumps(asked.value))
    settled = [load(text, **{error.option: choice}).weights.tolist() for choice in error.choices]
    assert settled == [[0.15, 6.5, 4], [0.1, 5, 4], [0.2, 8, 4]]


def test_one_label_in_several_spellings_is_one_vertex():
    data = "Zürich,São Tomé,1\nZu\u0308rich,Bern,2\nBern, São\xa0Tomé,3\n".encode() + "Zürich,Oslo,4".encode("cp1252")
    assert load(data).labels == ("Zürich", "São Tomé", "Bern", "Oslo")


def test_rounding_is_accepted_and_left_as_it_was():
    text = b"0,0.3,1\n0.30000000000000004,0,1\n1,1,0\n"
    graph = load(text)
    assert graph.weights[0] == 0.3
    assert "rounding" in graph.notes[0]
    assert write_bytes(graph) == text


@pytest.mark.parametrize("pair", [("10000000", "10000001"), ("1e-20", "2e-20"), ("1.001", "1.002")])
def test_small_but_real_differences_are_not_rounding(pair):
    with pytest.raises(mr.ChoiceNeeded):
        load("a,b,{}\nb,a,{}\n".format(*pair))


def test_zeros_are_distances_until_told_otherwise():
    text = "0,0,2\n0,0,3\n2,3,0\n"
    assert load(text).weights.tolist() == [0, 2, 3]
    assert "--zeros missing" in load(text).notes[0]
    assert not load(text, zeros="distance").notes
    assert load(text, zeros="missing").weights.tolist() == [2, 3]
    assert offers_zeros(load(text)) and offers_zeros(load(text, zeros="missing"))


def test_filler_and_diagonal_are_ignored_with_a_note():
    graph = load(",a,b,c\na,7,1,2\nb,0,7,3\nc,0,0,7\n")
    assert graph.weights.tolist() == [1, 2, 3]
    assert "diagonal" in graph.notes[0] and "filler" in graph.notes[1]
    assert not offers_zeros(graph)
    assert "similarities" in load(",a,b,c\na,1,.5,.2\nb,.5,1,.3\nc,.2,.3,1\n").notes[1]


@pytest.mark.parametrize(
    "content",
    [
        "p sp 9000000000 3\n",
        "p sp 3 9000000000\n",
        "*Vertices 9000000000\n*Edges\n",
        "*Vertices 90000\n*Matrix\n0\n",
        "%%MatrixMarket matrix coordinate real general\n9000000000 9000000000 1\n1 2 3\n",
        "%%MatrixMarket matrix array real general\n90000 90000\n1\n",
        "DIMENSION: 90000\nEDGE_WEIGHT_TYPE: EUC_2D\n",
        "90000\nOslo 0 1\nRome 1 0\n",
        npy(np.zeros((2, 2))).replace(b"(2, 2), }        ", b"(90000, 90000), }"),
    ],
)
def test_a_header_that_claims_too_much_is_refused_at_once(content):
    with pytest.raises(mr.InputError, match="the limit is"):
        load(content)


def test_limits_on_bytes(monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 8000)
    with pytest.raises(mr.InputError, match="unpacked workbook is larger"):
        load(FILES["xlsx"][0])
    monkeypatch.setattr(limits, "MOST_BYTES", 1000)
    (tmp_path / "big").write_text("a,b,1\n" * 200)
    with pytest.raises(mr.InputError, match="The file is larger"):
        mr.read(tmp_path / "big")
    with pytest.raises(mr.InputError, match="unpacked file is larger"):
        load(gzip.compress(b"a,b,1\n" * 200))


def test_bad_paths_and_options(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path, "nul\0", 7):
        with pytest.raises(mr.InputError):
            mr.read(path)
    for option in ("format", "symmetrize", "zeros"):
        with pytest.raises(mr.InputError, match="Choose one of"):
            load("a,b,1", **{option: "other"})


def mutated(data, rng):
    start = rng.randrange(len(data))
    end = start + rng.choice([0, 1, 1, 2, 5, 30])
    lines = data.split(b"\n")
    numbers = list(re.finditer(rb"\d+", data)) or [re.match(b"", data)]
    number = rng.choice(numbers)
    odd = rng.choice(b'-1 0 nan inf 1e308 1e999 99999999999999999999 " , ; [] {} null true \xff \0 \xc2\xb2 x'.split())
    return rng.choice(
        [
            data[:start],
            data[:start] + data[end:],
            data[:start] + odd + data[end:],
            data[:start] + rng.choice([b"\n", b"\r", b"\t", b" ", rng.randbytes(1)]) + data[end:],
            data[: number.start()] + odd + data[number.end() :],
            b"\n".join(rng.choices(lines, k=len(lines))),
        ]
    )


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", FILES)
def test_damage_gives_a_graph_or_a_message(kind):
    rng, refused = random.Random(kind), 0
    for _ in range(100):
        data = FILES[kind][0]
        for _ in range(rng.choice([1, 1, 3])):
            data = mutated(data, rng) or b" "
        try:
            graph = load(data, symmetrize=rng.choice([None, "mean"]), zeros=rng.choice([None, "missing"]))
            write_bytes(graph.with_weights(graph.weights / 2))
        except mr.MetricRepairError:
            refused += 1
    assert refused


def test_reading_a_table_imports_nothing_heavy():
    code = (
        "import sys, metric_repair; metric_repair.formats.read_bytes(b'a,b,1');"
        "print(*{'pandas', 'scipy', 'networkx', 'numba', 'openpyxl', 'streamlit', 'plotly'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == []
