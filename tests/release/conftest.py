"""A test holds for every release, unless `since` or `until` names the first
or the last release that it holds for."""
from release import VERSION


def numbers_of(version):
    return [int(number) for number in version.split(".")]


def holds(item):
    release = numbers_of(VERSION)
    return (all(numbers_of(*mark.args) <= release
                for mark in item.iter_markers("since"))
            and all(release <= numbers_of(*mark.args)
                    for mark in item.iter_markers("until")))


def pytest_collection_modifyitems(config, items):
    config.hook.pytest_deselected(
        items=[item for item in items if not holds(item)])
    items[:] = filter(holds, items)
