from itertools import count

from workbench.bench.classification import measure, write_classes


def test_all_that_follows_parsing_counts(tmp_path):
    write_classes(file := tmp_path / "small.ofn", 30)
    classes, stages = measure(file, "sqlite", clock=count().__next__)
    assert (classes, stages.ratio) == (31, 3)
