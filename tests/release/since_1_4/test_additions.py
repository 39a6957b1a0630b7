"""What release 1.4.0 added plays as it did."""
import pytest

import recordings
from notes import vowel
from release import compare, compare_files


@pytest.mark.parametrize("points", [
    recordings.read(recordings.VOICE), vowel("e", 130, glide=-1)],
    ids=["speech", "a gliding vowel"])
def test_formants_of_speech(points):
    compare("", 0.7, [(0, "freeze -formants a")], tables={"a": points})


@pytest.mark.parametrize("options", ["", "--formants --octaves 5",
                                     "--formants --ch 4 --spread 0.25"])
def test_own_pitch_writes_the_same_files(tmp_path, options):
    compare_files(tmp_path,
                  f"--freeze {recordings.VOICE} --own-pitch {options}")
