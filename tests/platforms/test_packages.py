"""What `make packages` wrote: names that deken and Pd look for, on binaries
that are what they say."""
import hashlib
import re
import struct
import subprocess
import zipfile

import pytest

import model
from batch import ROOT, record
from measure import null_db
from shipped import SELF_TEST, self_test

CACHE = ROOT / "build/cache"
VERSION = re.search(r'SHEPARD_VERSION "(.*)"',
                    (ROOT / "src/engine/shepard.h").read_text())[1]
# What readelf must say of each CPU's binaries.
LINUX = {"amd64": ["X86-64"], "i386": ["Intel 80386"], "arm64": ["AArch64"],
         "armv7": ["hard-float ABI", "Tag_CPU_arch: v7\n"],
         "armv6": ["hard-float ABI", "Tag_CPU_arch: v6\n"]}
MACOS = ROOT / (f"build/shepard~[v{VERSION}](Darwin-amd64-32)(Darwin-arm64-32)"
                "(Darwin-amd64-64)(Darwin-arm64-64).dek")


def package(system, cpu):
    if system == "Darwin":
        return MACOS
    return ROOT / (f"build/shepard~[v{VERSION}]({system}-{cpu}-32)"
                   f"({system}-{cpu}-64).dek")


def binaries(system, cpu, folder):
    zipfile.ZipFile(package(system, cpu)).extractall(folder)
    assert [path.name for path in folder.iterdir()] == ["shepard~"]
    for name in ("shepard~-help.pd", SELF_TEST.name, "docs/reference.md"):
        assert (folder / "shepard~" / name).exists()
    return sorted(folder.glob("shepard~/shepard~.*"))


def said_by(*command):
    return subprocess.check_output(command, text=True)


def test_there_is_one_for_each_platform_with_its_list_and_checksum():
    wanted = {package("Windows", "amd64"), MACOS,
              *(package("Linux", cpu) for cpu in LINUX),
              ROOT / f"build/shepard~[v{VERSION}](Sources).dek"}
    assert set(ROOT.glob("build/*.dek")) == wanted
    for path in wanted:
        assert path.with_suffix(".dek.txt").read_text().startswith(
            "shepard~\ta Shepard tone")
        assert path.with_suffix(".dek.sha256").read_text() == hashlib.sha256(
            path.read_bytes()).hexdigest()


@pytest.mark.parametrize("cpu", LINUX)
def test_a_linux_binary_is_for_its_cpu_and_for_glibc_2_29(cpu, tmp_path):
    found = binaries("Linux", cpu, tmp_path)
    assert [path.name for path in found] == [f"shepard~.linux-{cpu}-64.so",
                                             "shepard~.pd_linux"]
    for path, setup in zip(found, ("class_new64", "class_new")):
        said = said_by("readelf", "-hAdsW", path)
        assert all(words in said for words in LINUX[cpu])
        assert f"UND {setup}\n" in said and not re.search(r"UND s_", said)
        assert set(re.findall(r"NEEDED.*\[lib(\w+)", said)) == {"c", "m"}
        assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", said))) <= 29


def test_a_windows_binary_imports_the_pd_of_its_precision(tmp_path):
    found = binaries("Windows", "amd64", tmp_path)
    assert [path.name for path in found] == ["shepard~.dll",
                                             "shepard~.windows-amd64-64.dll"]
    for path, pd in zip(found, ("pd.dll", "pd64.dll")):
        said = said_by("x86_64-w64-mingw32-objdump", "-p", path)
        assert "pei-x86-64" in said and "] shepard_tilde_setup" in said
        assert set(re.findall(r"DLL Name: (\S+)", said)) == {
            pd, "KERNEL32.dll", "msvcrt.dll"}


def signed_pages_match(binary):
    """Checks an ad hoc signature: a SHA-256 for each page of the file."""
    directory = binary.rindex(bytes.fromhex("fade0c02"))
    hashes, count, limit = struct.unpack_from(">16xI8xII", binary, directory)
    pages = [binary[at:min(at + 4096, limit)] for at in range(0, limit, 4096)]
    return len(pages) == count > 1 and binary[directory + hashes:].startswith(
        b"".join(hashlib.sha256(page).digest() for page in pages))


@pytest.mark.parametrize("cpu", ["x86_64", "arm64"])
def test_a_macos_binary_is_a_signed_bundle_that_needs_only_pd(cpu, tmp_path):
    found = binaries("Darwin", "fat", tmp_path)
    assert [path.name for path in found] == ["shepard~.d_fat",
                                             "shepard~.darwin-fat-64.so"]
    thin = tmp_path / "thin"
    for path, pd in zip(found, ("puredata", "puredata64")):
        assert set(said_by("llvm-lipo-14", "-archs", path).split()) == {
            "x86_64", "arm64"}
        said_by("llvm-lipo-14", "-thin", cpu, path, "-output", thin)
        assert " BUNDLE " in said_by("llvm-otool-14", "-hv", thin)
        assert signed_pages_match(thin.read_bytes())
        symbols = said_by("llvm-nm-14", "-m", thin)
        assert ") external _shepard_tilde_setup" in symbols
        needed = re.findall(r"undefined\).* _?(\w+) \((.*)\)", symbols)
        pds = said_by("nm", "-Dj", "--defined-only",
                      CACHE / "pd-0.55/usr/bin" / pd).split()
        assert ("gensym", "dynamically looked up") in needed
        assert [name for name, home in needed
                if home != "from libSystem" and name not in pds] == []


def debians_pd(cpu, bits):
    name = "puredata64" if bits == 64 else "puredata"
    if cpu == "amd64":
        return [CACHE / "pd-0.55/usr/bin" / name if bits == 64 else "pd"]
    port, qemu = {"i386": ("i386", "i386"), "arm64": ("arm64", "aarch64")}.get(
        cpu, ("armhf", "arm"))
    root = CACHE / f"pd-on-{port}"
    home = CACHE / f"pd64-on-{port}" if bits == 64 else root
    return [f"qemu-{qemu}", "-L", root, "-E",
            f"LD_LIBRARY_PATH={next(root.glob('lib/*-gnu*'))}",
            home / "usr/bin" / name]


@pytest.mark.parametrize("bits", [32, 64])
@pytest.mark.parametrize("cpu", LINUX)
def test_debians_pd_finds_the_binary_and_plays_the_model(cpu, bits, tmp_path):
    double, _ = binaries("Linux", cpu, tmp_path)
    # Debian has no Pd for ARMv6, and its Pd for ARMv7 tries only that name.
    double.rename(str(double).replace("armv6-64", "armv7-64"))
    options = dict(external=tmp_path / "shepard~", pd=debians_pd(cpu, bits))
    assert null_db(record(**options).sound, model.tone(88200)) < -110
    assert self_test(options["pd"], options["external"] / SELF_TEST.name,
                     tmp_path) == (0, ["shepard~-self-test: PASS"])
    saw = record("-wave saw -steps 5 2", 0.5, **options).sound
    assert null_db(saw, record("-wave saw -steps 5 2", 0.5).sound) < -90
