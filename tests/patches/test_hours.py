"""[shepard~/hours]. 2027-03-01 is a Monday."""
import pytest

from batch import PD, Patch
from clock import clock_at
from piece import Visit, new_piece
from shipped import EXAMPLES

BERLIN = "Europe/Berlin"


def played(folder, message, times, zone="UTC"):
    """Each time stands for two seconds. The take gains `open`, which says for
    each whether the box was open at its end."""
    patch = Patch()
    hours = patch.obj("shepard~/hours")
    patch.listen(hours)
    patch.send(0, message, hours)
    env = clock_at(patch, folder, zone,
                   {2 * i: f"2027-{time}" for i, time in enumerate(times)})
    take = patch.run(2 * len(times), quiet=False, env=env,
                     pd=[*PD, "-path", EXAMPLES])
    take.open = [1 - [mute for at, (mute, _) in take.heard("mute")
                      if at < (2 * i + 1.9) * 44100][-1]
                 for i in range(len(times))]
    return take


@pytest.mark.parametrize("message, zone, wanted", [
    ("hours tue closed", "UTC",
     {"03-01 23:59": 1, "03-02 00:00": 0, "03-02 23:59": 0, "03-03 00:00": 1}),
    ("hours all 10:00 18:00", BERLIN,
     {"03-01 08:59": 0, "03-01 09:00": 1, "03-01 16:59": 1, "03-01 17:00": 0}),
    ("hours all closed, hours sun 20:00 02:00", "UTC",
     {"03-07 01:00": 0, "03-07 20:00": 1, "03-08 00:00": 1, "03-08 01:59": 1,
      "03-08 02:00": 0, "03-08 20:00": 0}),
    ("hours all 20:00 02:30", BERLIN,
     {"03-28 00:59": 1, "03-28 01:00": 0, "03-28 17:59": 0, "03-28 18:00": 1}),
    ("hours all 20:00 02:30", BERLIN,
     {"10-31 00:29": 1, "10-31 00:30": 0, "10-31 01:10": 0, "10-31 18:59": 0,
      "10-31 19:00": 1}),
    ("hours all 20:00 02:00", "America/New_York",
     {"11-07 05:30": 1, "11-07 06:30": 1, "11-07 07:00": 0}),
    ("hours all 10 18, hours tue closed", "UTC",
     {"03-01 12:00": 1, "03-02 12:00": 0, "03-01 12:01": 1,
      "03-03 12:00": 1})],
    ids=["a closed day", "local time", "past midnight", "spring", "autumn",
         "autumn in New York", "leaps of a day"])
def test_it_is_open_in_its_hours(tmp_path, message, zone, wanted):
    take = played(tmp_path, message, wanted, zone)
    assert take.open == list(wanted.values()) and take.console == []


@pytest.mark.parametrize("hour, said", [
    (12, [[0, 10000], [1, 10000]]), (8, [[1, 0]])])
def test_it_fades_at_each_change_but_not_if_it_opens_closed(tmp_path, hour,
                                                            said):
    take = played(tmp_path, "hours all 10:00 18:00", [
        f"03-01 {hour:02}:00", f"03-01 {hour:02}:30", "03-01 19:00"])
    assert [values for _, values in take.heard("mute")] == said


@pytest.mark.parametrize("words, before, at", [
    ("mon 9:00 17:00", "08:59", "09:00"),
    ("mon 09.00 17.00", "08:59", "09:00"),
    ("Monday 9.30 17", "09:29", "09:30"), ("MON 0:05 24:00", "00:04", "00:05"),
    ("all 19.05 0", "19:04", "19:05")])
def test_times_are_read_as_people_type_them(tmp_path, words, before, at):
    take = played(tmp_path, f"hours sun closed, hours {words}",
                  [f"03-01 {before}", f"03-01 {at}"])
    assert take.open == [0, 1] and take.console == []


@pytest.mark.parametrize("message", [
    *(f"hours mon {times}" for times in (
        "25:70 26:00", "9:00 9:60", "1:00 24:01", "24:00 2:00", "9.75 10", "",
        "1:00", "1:00 2:00 3:00", "-1 2", "9:5 10", "100 200", "nan 2",
        "1:00-2:00", "one two", "closed 3")),
    "hours", "hours 3 1:00 2:00", "hours someday closed", "mon closed"])
def test_a_bad_message_gives_one_error_and_changes_nothing(tmp_path, message):
    take = played(tmp_path, message, ["03-01 12:00"])
    error, = take.console
    assert error.startswith("error: shepard~/hours: ") and take.open == [1]
    assert "25:70 26:00 is refused" in error or "25:70" not in message


@pytest.mark.parametrize("hour, sounds", [(12, True), (20, False)])
def test_a_piece_that_starts_outside_its_hours_makes_no_sound(tmp_path, hour,
                                                              sounds):
    path = new_piece(tmp_path / "desk")
    first = Visit(path, tmp_path)
    first.send(0.1, "; to-hours hours all 10:00 18:00; pd-stairs.pd menusave")
    first.run(0.2)
    visit = Visit(path, tmp_path, speakers=4)
    env = clock_at(visit.patch, tmp_path, "UTC", {0: f"2027-03-01 {hour}:00"})
    assert visit.run(1, env=env).channels.any() == sounds
