"""What differs on Windows and macOS, as far as it can be simulated here."""

import ast
import errno
import sys
from pathlib import Path, PureWindowsPath

import pytest
from typer.testing import CliRunner

import metric_repair as mr
from metric_repair.cli import app, terminal
from metric_repair.formats import writing

ROOT = Path(__file__).resolve().parents[1]
SOURCES = [*ROOT.glob("metric_repair/**/*.py"), *ROOT.glob("pages/*.py"), ROOT / "app.py"]
TRIANGLE = "Łódź,東京,1\n東京,Zoë,1\nŁódź,Zoë,5\n"


def run(*arguments, charset="utf-8"):
    return CliRunner(charset).invoke(app, list(map(str, arguments)), input=TRIANGLE.encode(), catch_exceptions=False)


def test_no_text_file_is_opened_in_the_systems_code_page():
    calls = [
        (call.func.attr, ast.unparse(call))
        for path in SOURCES
        if "_text(" in (source := path.read_text("utf-8"))
        for call in ast.walk(ast.parse(source))
        if isinstance(call, ast.Call) and getattr(call.func, "attr", "") in ("read_text", "write_text")
    ]
    assert len(calls) > 5
    assert [text for _, text in calls if "utf-8" not in text] == []


def test_every_file_can_be_checked_out():
    folders = ("metric_repair", "pages", "sample_data", "tests", "docs", "benchmarks")
    paths = [path.relative_to(ROOT) for folder in folders for path in (ROOT / folder).rglob("*")]
    names = [path.as_posix().casefold() for path in paths if "__pycache__" not in path.parts]
    assert len(names) == len(set(names)) > 100
    devices = {"con", "prn", "aux", "nul"}
    assert [name for name in names if PureWindowsPath(name).stem in devices or set(name) & set('<>:"|?*\\')] == []


@pytest.mark.parametrize("charset", ["cp1252", "cp437"])
@pytest.mark.parametrize("command", ["check", "repair", "suspects", "nearest", "clean"])
def test_a_narrow_code_page_prints_every_result(command, charset):
    for options in ([], ["--json"], ["--help"]):
        result = run(command, "-", *options, charset=charset)
        assert result.exit_code == (command == "check" and options != ["--help"]) and result.stdout, result.stderr


def test_signs_that_a_code_page_lacks_are_spelt_out():
    assert "Zoë" in (printed := run("check", "-", charset="cp437").stdout) and "\\u2013" not in printed
    assert "\\u6771\\u4eac" in printed


@pytest.mark.parametrize(("system", "code"), [("win32", 141), ("linux", 3)])
def test_a_closed_pipe_is_an_invalid_argument_on_windows(system, code, monkeypatch):
    def closed(*_, **__):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(terminal, "say", closed)
    monkeypatch.setattr("metric_repair.cli.failures.sys", on(system))
    assert run("check", "-").exit_code == code


def on(system):
    """A `sys` for one module alone, as the libraries must not take this for Windows."""
    return type("sys", (), {"platform": system, "__getattr__": lambda _, name: getattr(sys, name)})()


@pytest.fixture
def old_file(tmp_path, monkeypatch):
    monkeypatch.setattr(writing, "sys", on("win32"))
    monkeypatch.setattr(writing, "_WAITS_FOR_SCANNERS", (0, 0, 0))
    (tmp_path / "out.csv").write_bytes(b"old")
    return tmp_path / "out.csv"


def deny(method, path, times, monkeypatch):
    real, denials = getattr(Path, method), iter(range(times))

    def denied(self, *arguments, **options):
        if path in (self, *arguments) and "rb" not in arguments and next(denials, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")
        return real(self, *arguments, **options)

    monkeypatch.setattr(Path, method, denied)


def test_a_file_that_excel_holds_is_refused_before_the_search_and_after_it(old_file, monkeypatch):
    deny("replace", old_file, 99, monkeypatch)
    with monkeypatch.context() as patch:
        deny("open", old_file, 99, patch)
        for write in (
            lambda: writing.check_destination(old_file, overwrite=True),
            lambda: writing.write_file(old_file, b""),
        ):
            with pytest.raises(mr.InputError, match="another program may have it open"):
                write()
    assert [path.read_bytes() for path in old_file.parent.iterdir()] == [b"old"]


def test_a_virus_scanner_is_waited_for(old_file, monkeypatch):
    deny("replace", old_file, 2, monkeypatch)
    writing.write_file(old_file, b"new\n")
    assert [path.read_bytes() for path in old_file.parent.iterdir()] == [b"new\n"]


@pytest.mark.parametrize("system", ["win32", "darwin"])
def test_two_outputs_that_differ_only_in_case_are_one_file(system, tmp_path, monkeypatch):
    monkeypatch.setattr("metric_repair.cli.outputs.sys", on(system))
    result = run("repair", "-", "-o", tmp_path / "Out.csv", "--changes", tmp_path / "out.csv")
    assert (result.exit_code, result.stderr) == (2, "Error: Two outputs name the same file.\n")


@pytest.mark.parametrize(("system", "typed"), [("win32", '"by car"'), ("linux", "'by car'")])
def test_advice_is_quoted_for_the_systems_shell(system, typed, monkeypatch):
    monkeypatch.setattr("metric_repair.formats.options.sys", on(system))
    assert f"--weight {typed}|bike " in str(mr.ChoiceNeeded("Which?", "weight", ["by car", "bike"]))
