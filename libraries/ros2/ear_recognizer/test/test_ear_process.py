import signal

import pytest

from ear_recognizer import ear_process
from ear_recognizer.ear_process import EarProcess
from ear_recognizer.settings import UserError

# Only a failing test waits so long.
PATIENCE = 60


def shell(script):
    return EarProcess(["sh", "-c", script])


def test_lines_come_whole_and_then_the_end_with_its_exit_code():
    ear = shell(r"printf 'one\ntw'; printf 'o\n\377\nbroken off'; exit 3")
    lines = [line for block in iter(lambda: ear.read(PATIENCE), None) for line in block]
    assert lines == ["one", "two", "\ufffd"]
    assert ear.close() == 3


def test_half_a_line_is_not_waited_for(tmp_path):
    ear = shell(f"mkfifo '{tmp_path}/gate'; printf half; read -r rest < '{tmp_path}/gate'; echo $rest")
    assert ear.read(PATIENCE) == []
    assert ear.read(0) == []
    (tmp_path / "gate").write_text("way\n")
    assert ear.read(PATIENCE) == ["halfway"]
    ear.close()


@pytest.mark.parametrize("trap, seconds, ending", [
    ("", PATIENCE, signal.SIGTERM), ("trap '' TERM;", 0, signal.SIGKILL)])
def test_ear_is_asked_to_end_and_then_killed(monkeypatch, trap, seconds, ending):
    monkeypatch.setattr(ear_process, "_ENDING_SECONDS", seconds)
    ear = shell(f"{trap} echo ready; exec sleep {PATIENCE}")
    assert ear.read(PATIENCE) == ["ready"]
    assert ear.close() == -ending


def test_a_missing_program_is_explained(tmp_path):
    with pytest.raises(UserError, match="No such file or directory. Install ear"):
        EarProcess([str(tmp_path / "ear")])
