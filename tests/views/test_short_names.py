from hypothesis import given
from hypothesis import strategies as st

from metric_repair.views.short_names import short_names


def test_labels_that_begin_alike_keep_what_tells_them_apart():
    labels = ["Asia Pacific (Tokyo) ap-1", "Asia Pacific (Seoul) ap-2", "Africa (Cape Town)", 7]
    assert short_names(labels, 12) == ["…(Tokyo) ap…", "…(Seoul) ap…", "Africa (Cap…", "7"]
    assert short_names(["patient_sample_0017", "patient_sample_0018"], 12) == ["…_0017", "…_0018"]


@given(st.lists(st.text("a b…", max_size=20), max_size=6), st.text("a ", max_size=30))
def test_names_fit_and_short_ones_stay_whole(endings, beginning):
    labels = [beginning + ending for ending in endings]
    names = short_names(labels, 12)
    assert len(names) == len(labels) and all(len(name) <= 12 for name in names)
    assert all(name == label for name, label in zip(names, labels, strict=True) if len(label) < 12)
