"""What the installed package gives a user who has no checkout."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from importlib.metadata import files
from pathlib import Path

import irls.spark
import pytest

IRLS = Path(sys.executable).with_name("irls")


def run(folder, *arguments):
    return subprocess.run([IRLS, *arguments], cwd=folder, capture_output=True, text=True)


def test_the_command_runs_jobs_with_and_without_spark(root, tmp_path):
    shutil.copy(root / "data/generated-ratings.csv", tmp_path / "my ratings.csv")
    fit = run(tmp_path, "complete", "my ratings.csv", "--holdout", "0.1", "--output", "model")
    assert fit.returncode == 0, fit.stderr
    assert "warn" not in fit.stderr.lower()
    summary = json.loads((tmp_path / "model/summary.json").read_text())
    assert summary["blas"] == "openblas"
    assert summary["test_rmse"] < summary["test_baseline_rmse"]

    lists = run(tmp_path, "recommend", "model", "--top", "2", "--format", "csv", "--output", "top")
    assert lists.returncode == 0, lists.stderr
    assert len((tmp_path / "top/recommendations.csv").read_text().splitlines()) == 1 + 2 * 400


def test_bad_input_gets_one_line_and_status_2(tmp_path):
    done = run(tmp_path, "complete", "absent.csv", "--output", "model")
    said = [line for line in done.stderr.splitlines() if not line.startswith("Picked up")]
    assert (done.returncode, said) == (2, ["error: absent.csv: no such file or folder"])


@pytest.fixture(scope="module")
def contents():
    with zipfile.ZipFile(irls.spark.jar()) as jar:
        return jar.namelist(), jar.read("META-INF/THIRD-PARTY.md").decode()


@pytest.mark.parametrize("system", ["linux", "macosx"])
@pytest.mark.parametrize("processor", ["x86_64", "arm64"])
def test_the_jar_has_native_blas(contents, system, processor):
    assert any(f"/{system}-{processor}/libopenblas" in name for name in contents[0])


def test_all_that_is_bundled_is_listed_with_its_licence(contents):
    names, listing = contents
    assert Path(irls.__file__).with_name("THIRD-PARTY.md").read_text() == listing
    listed = ("irls/", *re.findall(r"`([^`]+)`", listing.partition("|")[2]))
    classes = [name for name in names if name.endswith(".class")]
    natives = [Path(name).name for name in names if re.search(r"\.(so|dylib)\b", name)]
    assert len(natives) >= 8
    assert [name for name in classes + natives if not name.startswith(listed)] == []


def test_spark_defaults_are_honoured(tmp_path, monkeypatch):
    (tmp_path / "conf").mkdir()
    (tmp_path / "events").mkdir()
    (tmp_path / "conf/spark-defaults.conf").write_text(
        "spark.master local[1]\nspark.ui.enabled false\n"
        f"spark.eventLog.enabled true\nspark.eventLog.dir {tmp_path}/events\n"
    )
    (tmp_path / "r.csv").write_text("1,1,5\n1,2,3\n2,1,4\n2,3,1\n3,2,2\n3,3,5\n")
    monkeypatch.setenv("SPARK_CONF_DIR", str(tmp_path / "conf"))
    done = run(tmp_path, "complete", "r.csv", "--output", "model")
    assert done.returncode == 0, done.stderr
    assert len(list((tmp_path / "events").iterdir())) == 1


def test_the_launcher_of_a_checkout_says_that_it_ignores_them(root, tmp_path):
    (tmp_path / "conf").mkdir()
    command = ["bash", "-c", 'root=$0; source "$root/scripts/launch.sh"', root]
    for text, named in [("# spark.master yarn\n", False), ("spark.master yarn\n", True)]:
        (tmp_path / "conf/spark-defaults.conf").write_text(text)
        settings = os.environ | {"SPARK_HOME": str(tmp_path), "SPARK_CONF_DIR": ""}
        done = subprocess.run(command, env=settings, capture_output=True, text=True, check=True)
        assert ("spark-submit" in done.stderr) == named


@pytest.mark.parametrize(("version", "major"), [("1.8.0_392", 8), ("11.0.21", 11)])
def test_both_launchers_name_an_old_java(root, tmp_path, monkeypatch, version, major):
    java = tmp_path / "bin/java"
    java.parent.mkdir()
    java.write_text(f"#!/bin/sh\necho 'openjdk version \"{version}\" 2023-10-17' >&2\n")
    java.chmod(0o755)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    for launcher in (IRLS, root / "scripts/irls"):
        done = subprocess.run([launcher, "--version"], capture_output=True, text=True)
        said = f"irls: Java 17 or later is needed, and this is Java {major}; set JAVA_HOME\n"
        assert (done.returncode, done.stderr) == (1, said)


@pytest.mark.parametrize(
    ("core", "version", "said"),
    [
        ("2.12-3.5.10", "25.0.1", "Spark 3.5 does not start on Java 25"),
        ("2.13-4.1.4", "23", "Spark 4.1 does not start on Java 23"),
        ("2.13-4.0.5", "22.0.2", None),
        ("2.13-4.2.1", "25.0.1", None),
    ],
)
def test_a_java_that_is_too_new_for_its_spark_is_named(tmp_path, core, version, said):
    (tmp_path / "pyspark/jars").mkdir(parents=True)
    (tmp_path / "pyspark/__init__.py").touch()
    (tmp_path / f"pyspark/jars/spark-core_{core}.jar").touch()
    java = tmp_path / "bin/java"
    java.parent.mkdir()
    java.write_text(f"#!/bin/sh\necho 'openjdk version \"{version}\"' >&2\necho started\n")
    java.chmod(0o755)
    settings = os.environ | {"JAVA_HOME": str(tmp_path), "PYTHONPATH": str(tmp_path)}
    settings["SPARK_CONF_DIR"] = str(tmp_path)
    done = subprocess.run([IRLS, "--version"], env=settings, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "started\n")
    assert done.stderr.startswith(f"warning: {said}") if said else "warning" not in done.stderr
    if said:
        (tmp_path / "spark-defaults.conf").write_text("spark.master yarn\n")
        done = subprocess.run([IRLS, "--version"], env=settings, capture_output=True, text=True)
        assert done.returncode == 1
        assert done.stderr.startswith(f"irls: {said}") and "set JAVA_HOME" in done.stderr


def test_a_wheel_is_built_from_the_sdist_without_maven(root, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-d", tmp_path, "-t"]
    subprocess.run([*build, "sdist"], cwd=root / "python", check=True)
    shutil.unpack_archive(next(tmp_path.glob("*.tar.gz")), tmp_path / "source")
    source = next((tmp_path / "source").iterdir())
    subprocess.run([*build, "wheel"], cwd=source, env={"PATH": ""}, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        built = {name for name in wheel.namelist() if name.startswith("irls/")}
    installed = {str(file) for file in files("irls-spark") if file.parts[0] == "irls"}
    assert built == {name for name in installed if not name.endswith(".pyc")}
